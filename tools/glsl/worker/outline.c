/* Finds the statements, the scopes and the declarations. It checks nothing, and gets through any tokens. */
#include "tools/glsl/worker/steps.h"

typedef struct Scope {
    Declaration *declarations;
    const char *float_precision, *int_precision;
    bool is_global;
} Scope;

typedef struct Outliner {
    Unit *unit;
    Scope scope;
    Declaration **tail;
} Outliner;

static const struct {
    const char *words;
    unsigned qualifiers;
} qualifier_words[] = {
    {"const", IS_CONST},
    {"in attribute", IS_IN},
    {"out", IS_OUT},
    {"inout", IS_IN | IS_OUT},
    {"uniform", IS_UNIFORM},
    {"buffer shared", IS_SHARED},
    {"varying", IS_VARYING},
    {"flat", IS_FLAT},
    {"noperspective", IS_NOPERSPECTIVE},
    {"smooth", IS_SMOOTH},
    {"invariant", IS_INVARIANT},
    {"patch", IS_PATCH},
    {"lowp mediump highp centroid sample precise coherent volatile restrict readonly writeonly subroutine "
     "unsigned",
     IS_OTHER},
};

static Token *scan_statement(Outliner *outliner, Token *at);
static Token *scan_declaration(Outliner *outliner, Token *first, Declaration *owner, DeclarationKind kind);

/* Steps over a token, or over a bracket with all in it, but never over the end. */
static Token *step(Token *token)
{
    if (is_opening_bracket(token))
        token = token->partner;
    return token->kind ? token + 1 : token;
}

/* Resolves the names up to one of the signs, or to a closing bracket, and returns that. */
static Token *scan_expression(Token *first, const char *signs)
{
    Token *at = first;
    while (at->kind && !is_closing_bracket(at) && !(at->kind == TOKEN_SIGN && strchr(signs, *spelling(at))))
        at = step(at);
    resolve_names(first, at);
    return at;
}

static Scope enter_scope(Outliner *outliner)
{
    Scope outer = outliner->scope;
    outliner->scope.declarations = NULL;
    outliner->scope.is_global = false;
    return outer;
}

static void leave_scope(Outliner *outliner, Scope outer)
{
    for (Declaration *each = outliner->scope.declarations; each; each = each->next_in_scope)
        each->name->name->visible = each->hidden;
    outliner->scope = outer;
}

static void make_visible(Outliner *outliner, Declaration *declaration)
{
    Name *name = declaration->name->name;
    declaration->hidden = name->visible;
    declaration->next_in_scope = outliner->scope.declarations;
    name->visible = outliner->scope.declarations = declaration;
}

static Declaration *declare(Outliner *outliner, const Declaration *model, DeclarationKind kind, Token *name)
{
    Declaration *declaration = allocate(1, sizeof *declaration);
    *declaration = *model;
    declaration->kind = kind;
    declaration->name = name ? name : model->type;
    declaration->is_global = outliner->scope.is_global;
    if (name) {
        name->declares = true;
        name->declaration = declaration;
    }
    *outliner->tail = declaration;
    outliner->tail = &declaration->next;
    return declaration;
}

static void scan_layout(Token *open, Declaration *model)
{
    for (Token *at = open + 1; at < open->partner; at = step(at)) {
        if (!is(at, "="))
            continue;
        int64_t value = evaluate(at + 1, scan_expression(at + 1, ","));
        if (is(at - 1, "location"))
            model->location = value;
        else if (is(at - 1, "component"))
            model->component = value;
    }
}

/* Older versions have some of these words free, but then no other word follows them. */
static Token *scan_qualifiers(Outliner *outliner, Token *at, Declaration *model)
{
    for (; at->kind == TOKEN_WORD; at = step(at)) {
        unsigned qualifiers = 0;
        if (is_one_of(spelling(at), "layout subroutine") && is(at + 1, "(") && !at->name->visible) {
            scan_layout(++at, model);
            qualifiers = IS_OTHER;
        }
        for (size_t i = 0; !qualifiers && at[1].kind == TOKEN_WORD && i < COUNT_OF(qualifier_words); i++)
            if (is_one_of(spelling(at), qualifier_words[i].words))
                qualifiers = qualifier_words[i].qualifiers;
        if (!qualifiers)
            break;
        if (qualifiers == IS_VARYING && !(model->qualifiers & STORAGE))
            qualifiers |= outliner->unit->stage == STAGE_FRAGMENT ? IS_IN : IS_OUT;
        if (is_one_of(spelling(at), "lowp mediump highp"))
            model->precision_word = at;
        model->qualifiers |= qualifiers;
    }
    return at;
}

/* Those after a name are outside those after its type. */
static Token *scan_dimensions(Token *at, Declaration *declaration)
{
    for (int index = 0; is(at, "["); at = step(at)) {
        resolve_names(at + 1, at->partner);
        if (declaration->dimensions == MAX_DIMENSIONS)
            continue;
        memmove(declaration->sizes + index + 1, declaration->sizes + index,
                (declaration->dimensions++ - index) * sizeof(int64_t));
        declaration->sizes[index++] = evaluate(at + 1, at->partner);
    }
    return at;
}

static void scan_members(Outliner *outliner, Token *open, Declaration *owner, DeclarationKind kind)
{
    for (Token *at = open + 1; at < open->partner;) {
        Token *end = scan_declaration(outliner, at, owner, kind);
        at = step(end ? end : at);
    }
    Declaration **tail = &owner->members;
    for (Declaration *each = owner->next; each; each = each->next) {
        if (each->owner == owner) {
            *tail = each;
            tail = &each->next_member;
        }
    }
}

/* Returns what follows the type, which may define a structure or a block. */
static Token *scan_type(Outliner *outliner, Token *at, Declaration *model)
{
    bool is_struct = is(at, "struct");
    Token *name = !is_struct ? at : at[1].kind == TOKEN_WORD ? ++at : NULL;
    model->type = at;
    if (is(at + 1, "{")) {
        model->structure = declare(outliner, model, is_struct ? DECLARED_STRUCT : DECLARED_BLOCK, name);
        scan_members(outliner, ++at, model->structure, DECLARED_MEMBER);
        if (is_struct && name)
            make_visible(outliner, model->structure);
    } else {
        resolve_names(at, at + 1);
        if (at->declaration && at->declaration->kind == DECLARED_STRUCT)
            model->structure = at->declaration;
    }
    char base = shape_of(model->type).base;
    model->precision = model->precision_word        ? spelling(model->precision_word)
                       : base == 'f'                ? outliner->scope.float_precision
                       : base == 'i' || base == 'u' ? outliner->scope.int_precision
                                                    : NULL;
    return scan_dimensions(step(at), model);
}

/* Returns the semicolon of a prototype, or the bracket that ends the parameters of a definition. */
static Token *scan_function(Outliner *outliner, const Declaration *model, Token *name)
{
    Declaration *function = declare(outliner, model, DECLARED_FUNCTION, name);
    name->name->is_function = true;
    Scope outer = enter_scope(outliner);
    scan_members(outliner, name + 1, function, DECLARED_PARAMETER);
    int position = 0;
    FOR_MEMBERS (parameter, function)
        name->name->out_parameters |= (uint64_t)((parameter->qualifiers & IS_OUT) != 0) << (position++ % 64);
    Token *next = step(name + 1);
    if (is(next, "{")) {
        name->name->is_defined = true;
        function->initializer = next;
        for (Token *token = next; token < next->partner; token++)
            token->function = function;
        scan_statement(outliner, next);
    }
    leave_scope(outliner, outer);
    return function->initializer ? next - 1 : next;
}

static Token *scan_declarators(Outliner *outliner, Token *at, const Declaration *model, DeclarationKind kind)
{
    for (; at->kind == TOKEN_WORD; at++) {
        Declaration *declaration = declare(outliner, model, kind, at);
        at = scan_dimensions(at + 1, declaration);
        if (is(at, "=")) {
            declaration->initializer = at + 1;
            at = scan_expression(at + 1, ",;");
            if ((model->qualifiers & IS_CONST) && !declaration->dimensions)
                declaration->value = evaluate(declaration->initializer, at);
        }
        if (kind != DECLARED_MEMBER)
            make_visible(outliner, declaration);
        if (kind == DECLARED_PARAMETER || !is(at, ","))
            break;
    }
    return at;
}

/* As in `invariant gl_Position;`. */
static Token *scan_requalified(Token *first, unsigned qualifiers)
{
    Token *end = scan_expression(first, ";");
    for (Token *token = first; token < end; token++) {
        token->reads = false;
        if (token->declaration)
            token->declaration->qualifiers |= qualifiers;
    }
    return end;
}

/* Returns the token that ends it, or null when this is no declaration. */
static Token *scan_declaration(Outliner *outliner, Token *first, Declaration *owner, DeclarationKind kind)
{
    Declaration model = {.owner = owner, .location = UNKNOWN, .value = UNKNOWN};
    Token *at = scan_qualifiers(outliner, first, &model);
    if (at->kind != TOKEN_WORD)
        return NULL;
    Token *next = at + 1;
    while (is(next, "["))
        next = step(next);
    bool has_body = is(next, "{") && (at > first || is(at, "struct"));
    if (next->kind != TOKEN_WORD && !has_body && kind != DECLARED_PARAMETER)
        return at > first ? scan_requalified(at, model.qualifiers) : NULL;

    at = scan_type(outliner, at, &model);
    if (at->kind == TOKEN_WORD && is(at + 1, "(") && kind == DECLARED_VARIABLE)
        return scan_function(outliner, &model, at);
    if (at->kind == TOKEN_WORD)
        return scan_declarators(outliner, at, &model, kind);
    if (kind == DECLARED_PARAMETER) {
        declare(outliner, &model, kind, NULL);
    } else if (is_block_instance(&model)) {
        FOR_MEMBERS (member, model.structure)
            make_visible(outliner, member);
    }
    return at;
}

static void mark_statement(Token *first, Token *last)
{
    first->last = last;
    for (Token *token = first; token <= last; token++)
        token->statement = first;
}

static Token *scan_simple_statement(Outliner *outliner, Token *first)
{
    Token *last = NULL;
    if (is(first, "precision") && first[1].kind && is(first + 2, "float"))
        outliner->scope.float_precision = spelling(first + 1);
    else if (is(first, "precision") && first[1].kind && is(first + 2, "int"))
        outliner->scope.int_precision = spelling(first + 1);
    else if (!is_one_of(spelling(first), "precision return case"))
        last = scan_declaration(outliner, first, NULL, DECLARED_VARIABLE);
    if (last && is(last, ")") && is(last + 1, "{") && last[1].function != first->function) {
        mark_statement(first, last);
        return step(last + 1);
    }
    last = scan_expression(last ? last : first, is_one_of(spelling(first), "case default") ? ":;" : ";");
    mark_statement(first, last);
    return step(last);
}

static void scan_statements(Outliner *outliner, Token *at, const Token *end)
{
    while (at < end)
        at = scan_statement(outliner, at);
}

/* Returns what follows it. `else` and `do` are statements of their own here. */
static Token *scan_statement(Outliner *outliner, Token *at)
{
    bool has_header = is_one_of(spelling(at), "if for while switch") && is(at + 1, "(");
    if (!at->kind || is_one_of(spelling(at), "else do"))
        return at->kind ? scan_statement(outliner, at + 1) : at;
    if (!has_header && !is(at, "{"))
        return scan_simple_statement(outliner, at);

    Scope outer = enter_scope(outliner);
    Token *open = at + has_header;
    scan_statements(outliner, open + 1, open->partner);
    Token *next = step(open);
    if (has_header) {
        mark_statement(at, open->partner);
        next = scan_statement(outliner, next);
        if (is(at, "if") && is(next, "else"))
            next = scan_statement(outliner, next);
    }
    leave_scope(outliner, outer);
    return next;
}

void make_outline(Unit *unit)
{
    /* GLSL ES 3.00 §4.5.4. */
    bool is_fragment = unit->stage == STAGE_FRAGMENT;
    Outliner outliner = {unit,
                         {NULL, is_fragment ? NULL : "highp", is_fragment ? "mediump" : "highp", true},
                         &unit->declarations};
    scan_statements(&outliner, unit->tokens + 1, unit->tokens + unit->token_count + 1);
    unit->has_outline = true;
}
