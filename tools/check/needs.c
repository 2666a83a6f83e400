#include "tools/check/needs.h"

#include "api/hash.h"
#include "api/memory.h"
#include "validators/porting/offers.h"

/* A search makes about ten trials for each extension or rival that it finds. */
enum { MOST_TRIALS = 8192, MOST_RIVALS = 64, RIVALS_OF_ONE = 3 };

/* It never changes, since rules remember their verdicts by a target's address. */
typedef struct Trial {
    Target target;
    UT_hash_handle hh;
} Trial;

/* Every call so far would be cleared as well with `other` in place of `chosen`. When a later call needs
 * `other`, as glGenFramebuffersEXT does after a query that either framebuffer extension allows, `chosen` can
 * go. */
typedef struct Rival {
    ExtensionId chosen, other;
} Rival;

struct Needs {
    const Target *target;
    size_t position; /* of that in its list */
    ExtensionSet taken, ever_chosen;
    ExtensionSet barred; /* from the candidates, while rivals are looked for */
    size_t rival_count;
    Rival rivals[MOST_RIVALS];
    Trial *trials;
    size_t count, common_count;
    ExtensionId candidates[EXTENSION_COUNT]; /* the best first */
    ExtensionSet first[EXTENSION_COUNT + 1]; /* for each number, the target's own and so many candidates */
};

Needs *needs_create(const TargetList *targets, size_t position)
{
    const Target *target = &targets->targets[position];
    Needs *needs = allocate(1, sizeof *needs);
    needs->target = target;
    needs->position = position;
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

/* Whether the error goes with the chosen extensions and the first `count` candidates. */
static bool clears(Needs *needs, const Breach *breach, ExtensionSet chosen, size_t count)
{
    for (size_t i = 0; i < COUNT_OF(chosen.words); i++)
        chosen.words[i] |= needs->first[count].words[i] & ~needs->barred.words[i];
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
    return breach_is_cured_by(breach, needs->position, &trial->target);
}

/* Given that `enough` candidates clear the error and that none do not, finds how few of the best do. */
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

static bool add_fewest(Needs *needs, const Breach *breach, ExtensionSet *cure)
{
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

static ExtensionSet exchanged(ExtensionSet set, Rival rival)
{
    extension_set_remove(&set, rival.chosen);
    extension_set_add(&set, rival.other);
    return set;
}

static void find_rivals(Needs *needs, const Breach *breach, ExtensionSet others, ExtensionId chosen)
{
    extension_set_remove(&others, chosen);
    extension_set_add(&needs->barred, chosen);
    for (int i = 0;
         i < RIVALS_OF_ONE && needs->rival_count < MOST_RIVALS && clears(needs, breach, others, needs->count);
         i++) {
        ExtensionId other = needs->candidates[fewest_that_clear(needs, breach, &others, needs->count) - 1];
        needs->rivals[needs->rival_count++] = (Rival){chosen, other};
        extension_set_add(&needs->barred, other);
    }
    needs->barred = (ExtensionSet){0};
}

static void drop_failed_rivals(Needs *needs, const Breach *breach, const ExtensionSet *cure)
{
    size_t kept = 0;
    for (size_t i = 0; i < needs->rival_count; i++)
        if (clears(needs, breach, exchanged(*cure, needs->rivals[i]), 0))
            needs->rivals[kept++] = needs->rivals[i];
    needs->rival_count = kept;
}

bool needs_find(Needs *needs, const Breach *breach, ExtensionSet *cure)
{
    *cure = needs->taken;
    if (!add_fewest(needs, breach, cure))
        return false;
    ExtensionSet known = needs->ever_chosen;
    extension_set_join(&needs->ever_chosen, cure);
    bool is_new = memcmp(&known, &needs->ever_chosen, sizeof known) != 0;
    for (ExtensionId id = EXTENSION_NONE + 1; is_new && id < EXTENSION_COUNT; id++)
        if (extension_set_has(cure, id) && !extension_set_has(&known, id))
            find_rivals(needs, breach, *cure, id);
    drop_failed_rivals(needs, breach, cure);
    return true;
}

/* The other rivals were tried beside the extension that goes, so they are forgotten. */
void needs_take(Needs *needs, const ExtensionSet *cure)
{
    extension_set_join(&needs->taken, cure);
    for (const Rival *rival = needs->rivals; rival < needs->rivals + needs->rival_count; rival++) {
        if (extension_set_has(&needs->taken, rival->chosen) &&
            extension_set_has(&needs->taken, rival->other)) {
            extension_set_remove(&needs->taken, rival->chosen);
            needs->rival_count = 0;
        }
    }
}

const ExtensionSet *needs_taken(const Needs *needs)
{
    return &needs->taken;
}
