#include "tools/check/needs.h"

#include "api/hash.h"
#include "api/memory.h"
#include "validators/porting/offers.h"

/* A search makes about ten for each extension that it finds. */
enum { MOST_TRIALS = 8192 };

/* It never changes, since rules remember their verdicts by a target's address. */
typedef struct Trial {
    Target target;
    UT_hash_handle hh;
} Trial;

struct Needs {
    const Target *target;
    Trial *trials;
    size_t count, common_count;
    ExtensionId candidates[EXTENSION_COUNT]; /* the best first */
    ExtensionSet first[EXTENSION_COUNT + 1]; /* for each number, the target's own and so many candidates */
};

Needs *needs_create(const Target *target)
{
    Needs *needs = allocate(1, sizeof *needs);
    needs->target = target;
    needs->first[0] = target->extensions;
    for (const Offer *offer = offers; offer->extension; offer++) {
        if (!offer_suits(offer, target) || target_has_extension(target, offer->extension))
            continue;
        needs->candidates[needs->count++] = offer->extension;
        needs->common_count += offer->is_common;
        needs->first[needs->count] = needs->first[needs->count - 1];
        extension_set_add(&needs->first[needs->count], offer->extension);
    }
    return needs;
}

void needs_destroy(Needs *needs)
{
    HASH_FREE(needs->trials, free);
    free(needs);
}

/* Whether the call is legal with the chosen extensions and the first `count` candidates. */
static bool clears(Needs *needs, const Breach *breach, ExtensionSet chosen, size_t count)
{
    extension_set_join(&chosen, &needs->first[count]);
    Trial *trial = NULL;
    HASH_FIND(hh, needs->trials, &chosen, sizeof chosen, trial);
    if (!trial && HASH_COUNT(needs->trials) == MOST_TRIALS)
        return false;
    if (!trial) {
        trial = allocate(1, sizeof *trial);
        trial->target = *needs->target;
        trial->target.extensions = chosen;
        HASH_ADD(hh, needs->trials, target.extensions, sizeof chosen, trial);
    }
    return breach_is_legal_under(breach, &trial->target);
}

/* Given that `enough` candidates clear the call and that none do not, finds how few of the best do. */
static size_t fewest_that_clear(Needs *needs, const Breach *breach, const ExtensionSet *chosen, size_t enough)
{
    for (size_t too_few = 0; too_few + 1 < enough;) {
        size_t middle = (too_few + enough) / 2;
        if (clears(needs, breach, *chosen, middle))
            enough = middle;
        else
            too_few = middle;
    }
    return enough;
}

bool needs_find(Needs *needs, const Breach *breach, const ExtensionSet *taken, ExtensionSet *cure)
{
    *cure = *taken;
    if (clears(needs, breach, *cure, 0))
        return true;
    /* The common ones are tried alone too, as an extension can also bring an error. */
    size_t enough = clears(needs, breach, *cure, needs->common_count) ? needs->common_count
                    : clears(needs, breach, *cure, needs->count)      ? needs->count
                                                                      : 0;
    /* The last of the fewest is needed, and whatever else is comes before it. */
    while (enough) {
        enough = fewest_that_clear(needs, breach, cure, enough) - 1;
        extension_set_add(cure, needs->candidates[enough]);
        if (clears(needs, breach, *cure, 0))
            return true;
    }
    return false;
}
