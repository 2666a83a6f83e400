#include "tools/glsl/worker/unit.h"

#include "tools/glsl/wire.h"

enum { MAX_REMARKS = 100, MAX_MESSAGE = 400 };

bool is_one_of(const char *text, const char *list)
{
    size_t length = strlen(text);
    for (const char *at = list; length && (at = strstr(at, text)); at++)
        if ((at == list || at[-1] == ' ') && (!at[length] || at[length] == ' '))
            return true;
    return false;
}

bool has_fragment(const char *text, const char *fragments)
{
    size_t length = strcspn(fragments, "|");
    return memmem(text, strlen(text), fragments, length) ||
           (fragments[length] && has_fragment(text, fragments + length + 1));
}

Name *unit_intern(Unit *unit, const char *text, size_t length)
{
    Name *name = NULL;
    HASH_FIND(hh, unit->names, text, length, name);
    if (!name) {
        name = allocate(1, sizeof *name);
        name->text = copy_text(text, length);
        name->word = glsl_word(text, length);
        HASH_ADD_KEYPTR(hh, unit->names, name->text, length, name);
    }
    return name;
}

const Name *unit_name(const Unit *unit, const char *text)
{
    Name *name = NULL;
    HASH_FIND_STR(unit->names, text, name);
    return name;
}

const Declaration *unit_built_in(const Unit *unit, const char *text)
{
    const Name *name = unit_name(unit, text);
    return name ? name->built_in : NULL;
}

Token *unit_writes(const Unit *unit, const char *built_in)
{
    const Declaration *variable = unit_built_in(unit, built_in);
    return variable ? variable->written : NULL;
}

static void free_name(Name *name)
{
    free(name->built_in);
    free(name->text);
    free(name);
}

void unit_free(Unit *unit)
{
    while (unit->declarations) {
        Declaration *next = unit->declarations->next;
        free(unit->declarations);
        unit->declarations = next;
    }
    HASH_FREE(unit->names, free_name);
    free(unit->places);
    free(unit->tokens);
    free(unit->hazard);
    free(unit->compiled);
    free(unit->link_log);
    judgement_free(&unit->judgement);
}

static char *printable(const char *text)
{
    Text safe = {0};
    text_add_printable(&safe, text, strnlen(text, MAX_MESSAGE));
    text_add(&safe, strlen(text) > MAX_MESSAGE ? "..." : "");
    return safe.bytes;
}

/* Keeps the remarks in the order of their places, and each only once. */
static void add(Judgement *judgement, Remark added, const char *fix, const char *format, va_list arguments)
{
    bool is_first_refusal = remark_refuses(added.kind) && judgement->verdict != VERDICT_REFUSED;
    if (is_first_refusal)
        judgement->verdict = VERDICT_REFUSED;
    else if (judgement->remark_count >= MAX_REMARKS)
        return;
    Text message = {0};
    text_vprintf(&message, format, arguments);
    added.message = printable(text_string(&message));
    text_free(&message);

    size_t index = 0;
    for (; index < judgement->remark_count; index++) {
        const Remark *old = &judgement->remarks[index];
        if (old->shader > added.shader || (old->shader == added.shader && old->place.row > added.place.row))
            break;
        if (old->place.row == added.place.row && strcmp(old->message, added.message) == 0) {
            free(added.message);
            return;
        }
    }
    added.fix = fix ? printable(fix) : NULL;
    size_t capacity = judgement->remark_count++;
    judgement->remarks = grow_array(judgement->remarks, &capacity, judgement->remark_count, sizeof added);
    memmove(judgement->remarks + index + 1, judgement->remarks + index,
            (judgement->remark_count - 1 - index) * sizeof added);
    judgement->remarks[index] = added;
}

void add_remark(Judgement *judgement, RemarkKind kind, size_t shader, Place place, const char *fix,
                const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(judgement, (Remark){kind, shader, place}, fix, format, arguments);
    va_end(arguments);
}

void remark(Unit *unit, RemarkKind kind, Token *token, const char *fix, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(&unit->judgement, (Remark){kind, .place = {token->row}}, fix, format, arguments);
    va_end(arguments);
    token->statement->is_faulty |= remark_refuses(kind);
}

Place place_of_row(const Unit *unit, uint32_t row)
{
    return unit->places ? unit->places[row < unit->row_count ? row : unit->row_count] : (Place){0};
}

void doubt(Judgement *judgement, const char *reason)
{
    if (judgement->verdict != VERDICT_VALID)
        return;
    judgement->verdict = VERDICT_NOT_CHECKED;
    judgement->reason = printable(reason);
}

void distrust(Unit *unit, const char *reason, const char *subject)
{
    if (unit->hazard)
        return;
    Text text = {0};
    text_printf(&text, "%s %s", reason, subject);
    unit->hazard = text.bytes;
}
