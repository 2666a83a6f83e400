#include "validators/arguments/sets.h"

#include "validators/porting/advice.h"

/* The first member that is no series and has at least this value. */
static const EnumMember *lower_bound(const EnumSet *set, GLenum value)
{
    size_t low = set->series_count;
    for (size_t high = set->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (set->members[middle].value < value)
            low = middle + 1;
        else
            high = middle;
    }
    return &set->members[low];
}

/* A member with the value, which is one that the target has if there is any; or null. */
static const EnumMember *find_member(const Check *check, const EnumSet *set, GLenum value)
{
    enum { LONGEST_SERIES = 256 };
    const EnumMember *found = NULL;
    const EnumMember *end = set->members + set->count;
    for (const EnumMember *member = lower_bound(set, value); member < end && member->value == value; member++)
        if (has(check, (found = member)->feature))
            return member;
    for (const EnumMember *member = set->members; member < set->members + set->series_count; member++) {
        int32_t length = check->context->limits[member->series];
        if (value - member->value < (length == LIMIT_UNKNOWN ? LONGEST_SERIES : (GLenum)length) &&
            has(check, (found = member)->feature))
            return member;
    }
    return found;
}

bool set_has(Check *check, const EnumSet *set, GLenum value)
{
    SetAnswer *answer =
        &check->context->core.set_answers[((uintptr_t)set / sizeof *set * 31 + value) % SET_ANSWERS];
    if (answer->set == set && answer->value == value && check->target == &check->context->live)
        return answer->is_member;
    const EnumMember *member = find_member(check, set, value);
    bool is_member = member && has(check, member->feature);
    if (is_member && member->series != LIMIT_COUNT)
        return within_limit(check, member->series, value - member->value + 1);
    if (check->target == &check->context->live)
        *answer = (SetAnswer){set, value, is_member};
    return is_member;
}

GLbitfield set_bits(const Check *check, const EnumSet *set)
{
    GLbitfield bits = 0;
    for (const EnumMember *member = set->members; member < set->members + set->count; member++)
        if (member->value != UINT32_MAX && has(check, member->feature))
            bits |= member->value;
    return bits;
}

static const EnumMember *next_offered(const Check *check, const EnumSet *set, const EnumMember *previous)
{
    const EnumMember *member = previous ? previous + 1 : set->members;
    for (; member < set->members + set->count; member++)
        if ((!previous || member->value != previous->value) && has(check, member->feature))
            return member;
    return NULL;
}

void set_describe(const Check *check, const EnumSet *set, const char *last, Text *text)
{
    for (const EnumMember *member = next_offered(check, set, NULL), *next; member; member = next) {
        text_add(text, member->name);
        if (member->series != LIMIT_COUNT)
            text_printf(text, " + i, with i below %s", enum_text(limit_names[member->series]).text);
        if (member->series != LIMIT_COUNT && check->context->limits[member->series] != LIMIT_UNKNOWN)
            text_printf(text, " (%d)", check->context->limits[member->series]);
        next = next_offered(check, set, member);
        text_add(text, !next ? "" : next_offered(check, set, next) ? ", " : last);
    }
}

static void advise_members(Check *check, const EnumSet *set)
{
    enum { MOST_LISTED = 16 };
    size_t count = 0;
    for (const EnumMember *member = NULL; (member = next_offered(check, set, member));)
        count++;
    Text members = {0};
    if (count && count <= MOST_LISTED) {
        set_describe(check, set, " or ", &members);
        advise(check, "pass %s", text_string(&members));
    }
    text_free(&members);
}

/* What would bring a member that the target lacks. */
static void note_providers(Check *check, const EnumSet *set, GLenum value)
{
    const Target *target = check->target;
    for (const EnumMember *member = set->members; member < set->members + set->count; member++) {
        const Feature *feature = member->feature;
        uint8_t version = target->es ? feature->es : feature->gl;
        if (member->value != value)
            continue;
        if (target->core && feature->legacy && feature->gl)
            note(check, "the core profile removed it");
        else if (version > target->version && !(feature->core_only && !target->core && !target->es))
            note(check, "it came with %s %d.%d", target->es ? "ES" : "GL", version / 10, version % 10);
    }
}

bool require_member(Check *check, RuleId rule, const char *name, GLenum value, const EnumSet *set)
{
    if (set_has(check, set, value))
        return true;
    const EnumMember *member = find_member(check, set, value);
    if (!check->target->live && !member && is_extension_enum(check->target, value)) {
        check->awaits_driver = false;
        forget_latest(check);
        return false;
    }
    bool was_removed = member && check->target->core && member->feature->legacy;
    if (!was_removed && extension_may_add(check->context, value))
        await_driver(check, FOR_AUTO);
    if (!violate(check, rule))
        return false;
    if (member && member->series == LIMIT_COUNT)
        word(check, "%s does not take %s as %s", check->target->name, member->name, name);
    else
        word(check, "%s %s is not %s", name, enum_text(value).text, *set->noun ? set->noun : "accepted");
    note_providers(check, set, value);
    if (member)
        advise_enum(check, value);
    advise_members(check, set);
    return false;
}
