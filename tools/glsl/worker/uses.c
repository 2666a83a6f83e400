/* What each name in an expression refers to, and whether it is read or written there (GLSL 4.50 §3.8.1). */
#include "tools/glsl/worker/steps.h"

static bool is_call(const Token *open)
{
    return open && is(open, "(") && (is(open - 1, "]") || open[-1].kind == TOKEN_WORD) &&
           !is_one_of(spelling(open - 1), "return if for while switch case else do");
}

bool is_sequence(const Token *token)
{
    const Token *open = token->outer;
    if (!is(token, ",") || !open || token[1].declares)
        return false;
    /* The brace of a list of initializers is in the middle of a statement. */
    return is(open, "{") ? open->statement == open : !is_call(open) && !is_in_layout(token);
}

void resolve_names(Token *first, const Token *end)
{
    for (Token *token = first; token < end; token++) {
        Name *name = token->name;
        if (token->kind != TOKEN_WORD)
            continue;
        if (starts_with(name->text, "gl_")) {
            if (!name->built_in) {
                name->built_in = allocate(1, sizeof(Declaration));
                *name->built_in = (Declaration){DECLARED_BUILT_IN, token, token, .value = UNKNOWN};
            }
            token->declaration = name->built_in;
        } else if (is(token - 1, ".")) {
            continue;
        } else if (!is(token + 1, "(") || (name->visible && name->visible->kind == DECLARED_STRUCT)) {
            token->declaration = name->visible;
        } else {
            name->is_called = true;
        }
        token->reads = token->declaration;
    }
}

static bool may_write_argument(const Token *argument)
{
    const Token *open = argument->outer;
    if (!is_call(open))
        return false;
    int position = 0;
    for (const Token *token = open + 1; token < argument; token++)
        position += token->outer == open && is(token, ",");
    const Name *callee = open[-1].name;
    if (callee->is_function)
        return callee->out_parameters >> (position % 64) & 1;
    /* A variable that is called is a subroutine. */
    return callee->visible || starts_with(callee->text, "atomic") || starts_with(callee->text, "sparse") ||
           (position && is_one_of(callee->text, "modf frexp uaddCarry usubBorrow umulExtended imulExtended"));
}

static void classify(Token *token)
{
    const Token *first = token, *after = token + 1;
    for (;;) {
        if (is(after, "[") && after->partner->kind)
            after = after->partner + 1;
        else if (is(after, ".") && after[1].kind && !is(after + 2, "("))
            after += 2;
        else if (is(after, ")") && is(first - 1, "(") && !is_call(first - 1) && first[-2].kind != TOKEN_WORD)
            first--, after++;
        else
            break;
    }
    bool is_argument = is_one_of(spelling(first - 1), "( ,") && is_one_of(spelling(after), ") ,");
    token->writes = is_one_of(spelling(after), "= += -= *= /= %= <<= >>= &= |= ^= ++ --") ||
                    is_one_of(spelling(first - 1), "++ --") || (is_argument && may_write_argument(first));
    /* What is left after a dot is length(). */
    token->reads = !is(after, "=") && !is(after, ".");
}

static void reach(Unit *unit, Name *name)
{
    if (name->is_reached || !name->is_defined)
        return;
    name->is_reached = true;
    FOR_DECLARATIONS (function, unit)
        if (function->kind == DECLARED_FUNCTION && function->name->name == name && function->initializer)
            for (Token *token = function->initializer; token < function->initializer->partner; token++)
                if (is(token + 1, "("))
                    reach(unit, token->name);
}

void find_uses(Unit *unit)
{
    Name *entry = unit_intern(unit, "main", strlen("main"));
    reach(unit, entry);
    FOR_TOKENS (token, unit) {
        if (!token->reads)
            continue;
        classify(token);
        Declaration *used = token->declaration;
        bool is_reached = !token->function || token->function->name->name->is_reached || !entry->is_defined;
        if (token->reads && !used->read)
            used->read = token;
        if (token->reads && is_reached && !used->reached_read)
            used->reached_read = token;
        if (token->writes && !used->written)
            used->written = token;
    }
}

bool is_block_read(const Unit *unit, const Declaration *block, bool from_main)
{
    FOR_DECLARATIONS (each, unit)
        if ((each->owner == block || each->structure == block) &&
            (from_main ? each->reached_read : each->read))
            return true;
    return false;
}

/* A global on the desktop may be written by another shader of the stage, if this one is not all of it. */
static bool is_whole_stage(const Unit *unit)
{
    FOR_DECLARATIONS (function, unit)
        if (function->kind == DECLARED_FUNCTION && !function->name->name->is_defined)
            return unit->language.es;
    return unit_name(unit, "main")->is_defined;
}

/* GLSL 4.50 §4.3 leaves its value undefined. WebGL makes it zero. */
void check_unwritten_variables(Unit *unit)
{
    if (unit->target->webgl || unit->hazard)
        return;
    bool is_whole = is_whole_stage(unit);
    FOR_DECLARATIONS (variable, unit) {
        bool is_candidate = variable->kind == DECLARED_VARIABLE && !variable->initializer &&
                            !(variable->qualifiers & STORAGE & ~IS_OUT) && (!variable->is_global || is_whole);
        /* An array without a size may be declared twice. */
        bool is_redeclared = variable->dimensions && (variable->sizes[0] == UNKNOWN || variable->hidden);
        if (is_candidate && !is_redeclared && variable->reached_read && !variable->written)
            remark(unit, REMARK_NEVER_WRITTEN, variable->reached_read, "give it a value where it is declared",
                   "`%s` is read and never written, so its value is undefined", spelling(variable->name));
    }
}
