#include "validators/porting/advice.h"

#include "validators/porting/advice_tables.h"
#include "validators/porting/offers.h"

static bool lists_function(const uint16_t *list, FunctionId function)
{
    while (*list != FUNCTION_COUNT && *list != function)
        list++;
    return *list == function;
}

static bool lists_enum(const GLenum *list, GLenum value)
{
    while (*list && *list != value)
        list++;
    return *list;
}

static bool fits(const Advice *advice, const Target *target)
{
    for (const uint16_t *function = advice->functions; *function != FUNCTION_COUNT; function++)
        if (!target_has_function(target, *function))
            return false;
    for (const GLenum *value = advice->enums; *value; value++)
        if (!target_has_enum(target, *value))
            return false;
    return !advice->feature || target_has(target, advice->feature);
}

/* A target may define an enum and still refuse it in this call, so advice that names it is none. */
static const char *first_that_fits(const Topic *topic, const Target *target, GLenum refused)
{
    const Advice *advice = topic->rows;
    while (advice->text && (lists_enum(advice->enums, refused) || !fits(advice, target)))
        advice++;
    return advice->text;
}

const char *function_advice(const Target *target, FunctionId function)
{
    const char *text = NULL;
    for (const Topic *topic = topics; topic->rows && !text; topic++)
        if (lists_function(topic->functions, functions[function].canonical))
            text = first_that_fits(topic, target, GL_NONE);
    return text;
}

const char *enum_advice(const Target *target, FunctionId function, GLenum value)
{
    const char *text = NULL;
    for (const Topic *topic = topics; topic->rows && !text; topic++)
        if (lists_enum(topic->enums, value) && (!topic->within || lists_function(topic->within, function)))
            text = first_that_fits(topic, target, value);
    return text;
}

/* The ring is in the order of names, so a core function comes before the same with a suffix. */
FunctionId other_spelling(const Target *target, FunctionId function)
{
    FunctionId best = FUNCTION_COUNT;
    for (FunctionId other = next_spellings[function]; other != function; other = next_spellings[other])
        if (other < best && target_has_function(target, other))
            best = other;
    return best;
}

static bool is_provided_by(const Availability *where, const Offer *offer)
{
    const uint16_t *extension = where->extensions;
    while (*extension && *extension != offer->extension)
        extension++;
    return *extension;
}

/* The spelling that an extension has, or FUNCTION_COUNT. Where it has two, as KHR_debug does, ES takes the
 * one with a suffix. */
static FunctionId spelling_in(const Offer *offer, const Target *target, FunctionId function)
{
    FunctionId found = FUNCTION_COUNT;
    FunctionId other = function;
    do {
        if (is_provided_by(&functions[other].availability, offer) &&
            (found == FUNCTION_COUNT || (other > found) == target->es))
            found = other;
        other = next_spellings[other];
    } while (other != function);
    return found;
}

static void add_extension_for(Text *fix, const Target *target, FunctionId function)
{
    for (const Offer *offer = offers; offer->extension; offer++) {
        FunctionId spelling =
            offer_suits(offer, target) ? spelling_in(offer, target, function) : FUNCTION_COUNT;
        if (spelling == FUNCTION_COUNT)
            continue;
        text_add(fix, fix->length ? "; or " : "");
        if (spelling == function)
            text_printf(fix, "call it only where the driver has %s", extension_names[offer->extension]);
        else
            text_printf(fix, "call %s where the driver has %s", functions[spelling].name,
                        extension_names[offer->extension]);
        return;
    }
}

void advise_function(Check *check)
{
    FunctionId function = check->call->function;
    FunctionId other = other_spelling(check->target, function);
    if (other != FUNCTION_COUNT) {
        bool is_alias = functions[other].canonical == functions[function].canonical;
        advise(check, "call %s, which is %s", functions[other].name,
               is_alias ? "the same function" : "the target's form of it");
        return;
    }
    Text fix = {0};
    const char *instead = function_advice(check->target, function);
    text_add(&fix, instead ? instead : "");
    add_extension_for(&fix, check->target, function);
    if (fix.length)
        advise(check, "%s", fix.bytes);
    text_free(&fix);
}

void advise_enum(Check *check, GLenum value)
{
    const char *instead = enum_advice(check->target, check->call->function, value);
    if (instead)
        advise(check, "%s", instead);
}

static const char *extension_with_enum(const Target *target, GLenum value)
{
    size_t count = 0;
    const Enum *names = enum_entries(API_GL, value, &count);
    for (const Offer *offer = offers; offer->extension; offer++)
        for (size_t i = 0; i < count; i++)
            if (offer_suits(offer, target) && is_provided_by(&names[i].availability, offer))
                return extension_names[offer->extension];
    return NULL;
}

void advise_missing_enum(Check *check, GLenum value)
{
    advise_enum(check, value);
    const char *extension = extension_with_enum(check->target, value);
    if (extension)
        advise(check, "use it only where the driver has %s", extension);
    else if (check->does->effect == EFFECT_QUERY)
        advise(check,
               "do not ask on this target, or clear the error with glGetError and go on with a default");
}
