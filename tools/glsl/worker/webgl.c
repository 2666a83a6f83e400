/* What WebGL forbids in a shader. Appendix A's loops and indices are left to glslang's limits (glslang.c). */
#include "tools/glsl/worker/steps.h"

enum { MAX_NESTING = 4 };

static int nesting(const Declaration *structure, int most)
{
    int deepest = 0;
    FOR_MEMBERS (member, structure) {
        int depth = member->structure && most ? nesting(member->structure, most - 1) : 0;
        deepest = depth > deepest ? depth : deepest;
    }
    return 1 + deepest;
}

static bool holds_array(const Declaration *variable)
{
    if (variable->structure)
        FOR_MEMBERS (member, variable->structure)
            if (holds_array(member))
                return true;
    return variable->dimensions;
}

static bool is_void_or_array(const Unit *unit, const Token *operand)
{
    if (operand->declaration)
        return operand->reads && holds_array(operand->declaration);
    FOR_DECLARATIONS (function, unit)
        if (function->kind == DECLARED_FUNCTION && function->name->name == operand->name &&
            !holds_array(function) && !is(function->type, "void"))
            return false;
    return operand->name->is_function;
}

/* WebGL 2.0 "Disallowed variants of GLSL ES 3.00 operators", for an operand that is a variable or a call. */
static void check_operand(Unit *unit, Token *operand)
{
    Token *before = operand - 1, *after = operand + 1;
    if (is(after, "(") && after->partner->kind)
        after = after->partner + 1;
    bool is_whole = is_one_of(spelling(before), "? , ( ; { }") && is_one_of(spelling(after), ": , ) ;");
    Token *sign = is(before, "?") || is_sequence(before) ? before : is_sequence(after) ? after : NULL;
    if (!is_whole || !sign)
        return;
    /* Browsers also refuse to choose between structures, and in WebGL 1 check only that and arrays. */
    const Declaration *variable = operand->reads ? operand->declaration : NULL;
    if ((is(sign, "?") && variable && (variable->structure || variable->dimensions)) ||
        (unit->target->webgl == 2 && is_void_or_array(unit, operand)))
        remark(unit, REMARK_WEBGL, sign, "write separate statements, with `if` for a choice",
               "WebGL does not allow the operator `%s` on `%s`, which is void, an array or a structure",
               spelling(sign), spelling(operand));
}

void check_webgl(Unit *unit)
{
    /* WebGL 1.0 and 2.0, "Maximum GLSL Token Size". */
    size_t longest = unit->target->webgl == 1 ? 256 : 1024;
    FOR_TOKENS (token, unit) {
        const char *text = spelling(token);
        if (strlen(text) > longest)
            remark(unit, REMARK_WEBGL, token, "shorten it",
                   "`%.20s...` has %zu characters, and WebGL allows %zu", text, strlen(text), longest);
        /* WebGL 1.0 "Supported GLSL Constructs". */
        if (token->declares && (starts_with(text, "webgl_") || starts_with(text, "_webgl_")))
            remark(unit, REMARK_WEBGL, token, "choose another name", "`%s` has a prefix that WebGL reserves",
                   text);
        /* GLSL ES 3.00 §3.9 reserves these, and browsers refuse them. */
        if (token->declares && strstr(text, "__"))
            remark(unit, REMARK_WEBGL, token, "choose another name",
                   "`%s` has two underscores in a row, which is reserved", text);
        /* WebGL 2.0 "Only std140 layout supported in uniform blocks". */
        if (is_in_layout(token) && is_one_of(text, "shared packed"))
            remark(unit, REMARK_WEBGL, token, "write std140", "WebGL has no layout `%s`", text);
        if (token->kind == TOKEN_WORD)
            check_operand(unit, token);
    }
    /* WebGL 1.0 "Maximum Nesting of Structures in GLSL Shaders". */
    FOR_DECLARATIONS (structure, unit)
        if (structure->kind == DECLARED_STRUCT && nesting(structure, MAX_NESTING) > MAX_NESTING)
            remark(unit, REMARK_WEBGL, structure->name, "flatten it",
                   "`%s` nests structures deeper than the %d levels that WebGL allows",
                   spelling(structure->name), MAX_NESTING);
}
