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

/* WebGL 2.0 "Disallowed variants of GLSL ES 3.00 operators", for an operand that is a variable or a call. */
static void check_operand(Unit *unit, Token *sign, const Token *operand)
{
    bool is_barred =
        operand->reads && holds_array(operand->declaration) && !is_one_of(spelling(operand + 1), ". [ == !=");
    if (operand->name->is_function && is(operand + 1, "(") && operand[1].partner->kind &&
        is_one_of(spelling(operand[1].partner + 1), ": , ) ;")) {
        is_barred = true;
        FOR_DECLARATIONS (function, unit)
            if (function->kind == DECLARED_FUNCTION && function->name->name == operand->name)
                is_barred &= holds_array(function) || is(function->type, "void");
    }
    if (is_barred)
        remark(unit, REMARK_WEBGL, sign, "write separate statements, with `if` for a choice",
               "WebGL does not allow the operator `%s` on `%s`, which is void or holds an array",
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
        /* WebGL 2.0 "Only std140 layout supported in uniform blocks". */
        if (token->outer && is(token->outer - 1, "layout") && is_one_of(text, "shared packed"))
            remark(unit, REMARK_WEBGL, token, "write std140", "WebGL has no layout `%s`", text);
        if (is(token, "?") || (unit->target->webgl == 2 && is_sequence(token)))
            check_operand(unit, token, token + 1);
    }
    /* WebGL 1.0 "Maximum Nesting of Structures in GLSL Shaders". */
    FOR_DECLARATIONS (structure, unit)
        if (structure->kind == DECLARED_STRUCT && nesting(structure, MAX_NESTING) > MAX_NESTING)
            remark(unit, REMARK_WEBGL, structure->name, "flatten it",
                   "`%s` nests structures deeper than the %d levels that WebGL allows",
                   spelling(structure->name), MAX_NESTING);
}
