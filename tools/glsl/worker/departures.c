/* Where glslang refuses what the specifications allow. docs/glslang.md lists these, and those that the source
 * is changed for before it is preprocessed. */
#include "tools/glsl/worker/steps.h"

static bool needs_other_name(const Unit *unit, const Token *token)
{
    const Name *name = token->name;
    bool is_variable = token->declaration && token->declaration->kind <= DECLARED_PARAMETER;
    /* GLSL 1.10 §4.2 gives functions a name space of their own. */
    if (unit->language.version == 110 && is_variable && (name->is_called || name->is_function))
        return !shape_of(token).base;
    /* These are reserved only from GLSL 1.30 §3.6 and GLSL ES 3.00 §3.8 on. */
    return unit->language.version < 130 && is_one_of(name->text, "active common filter partition");
}

void adapt_to_glslang(Unit *unit)
{
    int version = unit->language.version;
    FOR_TOKENS (token, unit) {
        if (needs_other_name(unit, token)) {
            Text other = {0};
            text_printf(&other, "%s" RENAMED_SUFFIX, spelling(token));
            token->rewritten = unit_intern(unit, other.bytes, other.length)->text;
            text_free(&other);
        }
        /* GLSL 1.40 §8.5 has it, and glslang only from 1.50. This one has the same signatures. */
        if (version == 140 && is(token, "inverse") && is(token + 1, "(") && !token->name->is_function)
            token->rewritten = "transpose";
        /* GLSL 1.10 §4.1.8: a structure's qualifier is for its declarators, and it may have none. */
        if (version == 110 && is_one_of(spelling(token), "attribute varying") && is(token + 1, "struct") &&
            is(token->last - 1, "}"))
            token->rewritten = "";
        /* Appendix A of GLSL ES 1.00 has only i++, but browsers take ++i as well. */
        if (version == 100 && token->reads && is(token->statement, "for") &&
            token + 1 == token->statement->last && is_one_of(spelling(token - 1), "++ --")) {
            token[-1].rewritten = token->rewritten ? token->rewritten : spelling(token);
            token->rewritten = spelling(token - 1);
        }
    }
}

static bool is_built_in_call(const Token *token)
{
    return token->kind == TOKEN_WORD && is(token + 1, "(") && !token->declaration &&
           !token->name->is_function && !shape_of(token).base &&
           !is_one_of(spelling(token), "layout if for while switch return");
}

static bool is_constant(const Token *token)
{
    const Declaration *used = token->declaration;
    if (token->declares || token->kind != TOKEN_WORD)
        return true;
    if (!used)
        return !token->name->is_function && !starts_with(spelling(token), "texture") &&
               !starts_with(spelling(token), "noise") && !is(token, "ftransform");
    return used->kind == DECLARED_STRUCT || starts_with(spelling(token), "gl_Max") ||
           (used->kind == DECLARED_VARIABLE && (used->qualifiers & IS_CONST));
}

/* Whether the statement has only constant operands, and one token that passes the test. */
static bool is_constant_with(const Token *at, bool (*test)(const Token *token))
{
    bool is_found = false;
    for (const Token *token = at->statement; token <= at->statement->last; token++) {
        if (!is_constant(token))
            return false;
        is_found |= test(token);
    }
    return is_found;
}

static bool folds_call(const Unit *unit, const Token *at)
{
    (void)unit;
    return is_constant_with(at, is_built_in_call) && !is_constant_with(at, is_sequence);
}

static bool is_comparison(const Token *token)
{
    return is_one_of(spelling(token), "== !=");
}

static bool folds_comparison(const Unit *unit, const Token *at)
{
    (void)unit;
    return is_constant_with(at, is_comparison);
}

static bool folds_sequence(const Unit *unit, const Token *at)
{
    (void)unit;
    return is_constant_with(at, is_sequence);
}

static bool is_webgl_initializer(const Unit *unit, const Token *at)
{
    for (const Token *token = at->statement; token <= at->statement->last; token++) {
        const Declaration *used = token->declaration;
        if (token->writes || (!is_constant(token) && (!used || used->kind != DECLARED_VARIABLE ||
                                                      (used->qualifiers & (IS_IN | IS_OUT)))))
            return false;
    }
    return unit->target->webgl;
}

static bool is_local_array(const Unit *unit, const Token *at)
{
    const Token *name = at->statement->last - 1;
    return !unit->target->webgl && at->function && name->declares;
}

static bool is_legacy_in_later_stage(const Unit *unit, const Token *at)
{
    return unit->language.compatibility && at->name->word && at->name->word->versions.gl_until &&
           unit->stage != STAGE_VERTEX && unit->stage != STAGE_FRAGMENT;
}

static bool has_whole_structure(const Unit *unit, const Token *at)
{
    (void)unit;
    for (const Token *token = at->statement; token <= at->statement->last; token++)
        if (token->reads && token->declaration->structure && !token->declaration->dimensions &&
            !is(token + 1, "."))
            return true;
    return false;
}

static bool is_outside_webgl(const Unit *unit, const Token *at)
{
    (void)at;
    return !unit->target->webgl;
}

#define NOT_CONSTANT "non-constant|must be constant|must be a constant|constant expression required"

typedef struct Departure {
    const char *fragments; /* of glslang's message, with | between them */
    GlslVersions versions;
    bool (*applies)(const Unit *unit, const Token *at); /* or null for always */
    Outcome outcome;
    const char *subject; /* for DOUBT */
} Departure;

// clang-format off
static const Departure departures[] = {
    /* No extension gives float a default precision. */
    {"'float' : type requires declaration of default precision", {.es = 100}, NULL, BELIEVE},
    /* GLSL 1.10 §4.1.8 has embedded structures. */
    {"cannot nest a structure definition", {110, 110}, NULL, IGNORE},
    /* GLSL 1.50 §7.1 lets gl_PerVertex be declared again. */
    {"'built-in block redeclaration' : not supported", {150}, NULL, IGNORE},
    /* WebGL 1.0 "GLSL ES Global Variable Initialization". */
    {"non-constant global initializer", {.es = 100, .es_until = 100}, is_webgl_initializer, IGNORE},
    /* GLSL 4.60 allows it, and Mesa and piglit do in every version. */
    {"extraneous semicolon", {110, 0, 100}, is_outside_webgl, WARN},
    /* Mesa and piglit have `float[2] x;` of GLSL 1.20 §4.1.9 in GLSL ES 1.00. */
    {"'arrayed type'", {.es = 100, .es_until = 100}, is_local_array, WARN},
    /* GLSL 1.20 §4.3.3 and GLSL ES 1.00 §5.10: any operator, and most built-ins, keep an expression constant. */
    {NOT_CONSTANT, {110, 420, 100, 100}, folds_sequence, DOUBT, "the comma operator in a constant expression"},
    {NOT_CONSTANT, {120, 0, 100}, folds_call, DOUBT, "some built-in functions in a constant expression"},
    /* GLSL 1.30 §5.9. glslang gets some of these wrong. */
    {"must be a positive integer", {110, 0, 100}, folds_comparison, DOUBT, "a comparison in the size of an array"},
    /* GLSL 1.10 §5.8 makes an entire structure an l-value. */
    {"'array assignment'|'array comparison'|'array initializer'", {110, 110}, has_whole_structure, DOUBT,
     "a whole structure that holds an array"},
    /* GLSL 4.00 §6.1.2. */
    {"feature not yet implemented", {400}, NULL, DOUBT, "subroutines"},
    /* GLSL 1.50 §7.1.1 gives the geometry stage the fixed-function outputs. */
    {"undeclared identifier", {150}, is_legacy_in_later_stage, DOUBT, "fixed-function outputs of later stages"},
    /* Only GLSL ES 3.00 §3.9 and WebGL limit the length. */
    {"name too long", {110, 0, 100, 100}, is_outside_webgl, DOUBT, "names of more than 1,024 characters"},
};
// clang-format on

Outcome weigh_error(Unit *unit, const char *message, const Token *token)
{
    for (const Departure *row = departures; row < departures + COUNT_OF(departures); row++) {
        if (!language_in(unit->language, row->versions) || !has_fragment(message, row->fragments) ||
            (row->applies && !row->applies(unit, token)))
            continue;
        if (row->outcome == DOUBT)
            distrust(unit, "glslang cannot judge", row->subject);
        return row->outcome;
    }
    return unit->hazard ? DOUBT : BELIEVE;
}
