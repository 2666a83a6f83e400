/* What a shader's code does at each mention of a block, an image, a counter or an output. */
#include "validators/program/scan.h"

enum { MOST_PASSES = 16, LONGEST_CONDITION = 256 };

/* What the built-in functions do with their first argument, by how their names begin (GLSL 4.50 §8.10 to
 * §8.12). The first row that fits holds. */
static const struct {
    const char *prefix;
    Access access;
} built_ins[] = {
    {"imageLoad", ACCESS_READ_ONLY},
    {"imageStore", ACCESS_WRITE_ONLY},
    {"imageAtomic", ACCESS_UPDATES_ATOMICALLY},
    {"imageS", 0}, /* imageSize and imageSamples */
    {"atomic", ACCESS_UPDATES_ATOMICALLY},
};

/* GLSL 4.50 §8.3 and §8.8. */
static const char *const with_outputs[] = {"modf",       "frexp",        "uaddCarry",
                                           "usubBorrow", "umulExtended", "imulExtended"};

static Access access_as_argument(const Scan *scan, const Symbol *symbol, const Token *open, bool is_first)
{
    const Token *name = open - 1;
    const Symbol *callee = symbol_find(scan, name);
    if (!callee && token_is(name, "atomicCounter"))
        return ACCESS_READ_ONLY;
    for (size_t i = 0; !callee && is_first && i < COUNT_OF(built_ins); i++)
        if (token_starts_with(name, built_ins[i].prefix))
            return built_ins[i].access;
    /* What is called through a uniform is a subroutine. */
    bool may_write = symbol->kind == SYMBOL_OPAQUE ||
                     (callee && (callee->has_outputs || callee->kind == SYMBOL_UNIFORM)) ||
                     name->kind != TOKEN_WORD;
    for (size_t i = 0; i < COUNT_OF(with_outputs); i++)
        may_write |= token_is(name, with_outputs[i]);
    return may_write ? ACCESS_UNKNOWN : ACCESS_READ_ONLY;
}

static Access access_at(const Scan *scan, const Symbol *symbol, const Token *token)
{
    const Token *before = token - 1, *after = token + 1, *open = token - token->inside;
    while (token_selects(after))
        after = token_after_selector(after);
    if (after->kind == '(')
        return 0; /* .length() */
    if (after->kind == '=')
        return ACCESS_WRITE_ONLY;
    if (after->kind == TOKEN_UPDATE || token_is(before, "++") || token_is(before, "--"))
        return ACCESS_UPDATES;
    if (open->kind == '(' && (before == open || before->kind == ',') &&
        (after->kind == ')' || after->kind == ','))
        return access_as_argument(scan, symbol, open, before == open);
    return symbol->kind == SYMBOL_OPAQUE ? ACCESS_UNKNOWN : ACCESS_READ_ONLY;
}

static void record(const Scan *scan, const Symbol *symbol, const Token *token, Access access)
{
    size_t element = 0;
    if (symbol->has_elements && token[1].kind == '[') {
        bool is_plain = token[1].span == 2 && token[2].kind == TOKEN_NUMBER && token[2].length == 1 &&
                        (symbol->kind != SYMBOL_OPAQUE || token[4].kind != '[');
        element = is_plain ? (size_t)(*token[2].text - '0') : FOLLOWED_ELEMENTS;
    } else if (symbol->has_elements && symbol->kind == SYMBOL_VARIABLE) {
        element = FOLLOWED_ELEMENTS;
    }
    Declared *declared = symbol->declared;
    if (access & ACCESS_READS)
        members_add(&declared->members.read, member_path(scan, symbol, token));
    if (access & ACCESS_WRITES)
        members_add(&declared->members.written, member_path(scan, symbol, token));
    if (element < FOLLOWED_ELEMENTS)
        declared->elements[element] = access_join(declared->elements[element], access);
    /* An array of images may be passed on whole. */
    if (element >= FOLLOWED_ELEMENTS || access == ACCESS_UNKNOWN)
        declared->any_element = access_join(declared->any_element, access & ~ACCESS_CERTAIN);
}

/* Whether a local variable or a parameter may be getting this name. */
static bool may_declare(const Token *token)
{
    const Token *before = token - 1;
    if (before->kind == TOKEN_WORD)
        return !token_is(before, "return") && !token_is(before, "else") && !token_is(before, "do");
    return before->kind == ']' || (before->kind == ',' && (token - token->inside)->kind == '{');
}

/* Whether a word has one value throughout a draw, given that what stands before it has. */
static bool is_uniform_word(const Scan *scan, const Token *word)
{
    static const char *const keywords[] = {"true", "false", "bool", "int", "uint", "float"};
    const Symbol *symbol = symbol_find(scan, word);
    bool is_uniform =
        word[-1].kind == '.' || (symbol && (symbol->kind == SYMBOL_UNIFORM || symbol->kind == SYMBOL_MACRO ||
                                            symbol->in_uniform_block));
    for (size_t i = 0; i < COUNT_OF(keywords) && !is_uniform; i++)
        is_uniform = token_is(word, keywords[i]);
    return is_uniform;
}

/* Whether an `if` or a `switch` may depend on uniforms alone, so that a whole draw may go without its code.
 */
static bool is_switched_by_uniforms(const Scan *scan, const Token *keyword)
{
    const Token *open = keyword + 1;
    if (open->kind != '(' || !(token_is(keyword, "if") || token_is(keyword, "switch")))
        return false;
    for (uint32_t i = 1; i < open->span && i < LONGEST_CONDITION; i++)
        if (open[i].kind == TOKEN_WORD && !is_uniform_word(scan, &open[i]))
            return false;
    return true;
}

/* The last token of such a statement, with its `else` branches. */
static const Token *end_of_statement(const Token *token, const Token *limit)
{
    for (; token < limit; token++) {
        bool ends = token->kind == ';' || token->kind == '{';
        token += token->span;
        if (ends && !token_is(token + 1, "else"))
            break;
    }
    return token;
}

static bool is_certain(const Definition *definition)
{
    return definition->function->is_reached && definition->function->definitions == 1;
}

/* Takes in a function's mentions, and notes the functions that it reaches. */
static void scan_definition(Scan *scan, Definition *definition)
{
    bool is_run = is_certain(definition);
    definition->is_scanned = true;
    const Token *macro_end = definition->parameters, *switched_start = macro_end, *switched_end = macro_end;
    for (const Token *token = definition->parameters; token < definition->end; token++) {
        Symbol *symbol = token[-1].kind == '.' ? NULL : symbol_find(scan, token);
        if (token > switched_end && is_switched_by_uniforms(scan, token)) {
            switched_start = token + 1 + token[1].span;
            switched_end = end_of_statement(token, definition->end);
        }
        bool is_switched = token > switched_start && token <= switched_end;
        if (is_switched && token_is(token, "return"))
            switched_end = definition->end;
        bool runs = is_run && !token->is_conditional && !is_switched;
        if (!symbol)
            continue;
        if (symbol->kind == SYMBOL_MACRO && token > macro_end) {
            macro_end = token[1].kind == '(' ? token + 1 + token[1].span : token;
        } else if (symbol->kind == SYMBOL_FUNCTION && runs && token > macro_end && token[1].kind == '(') {
            symbol->is_reached = true;
        } else if (symbol->declared && may_declare(token)) {
            symbol->hidden_in = definition->parameters;
        } else if (symbol->declared) {
            Access access = token < macro_end ? ACCESS_UNKNOWN : access_at(scan, symbol, token);
            record(scan, symbol, token,
                   runs && symbol->hidden_in != definition->parameters ? access : access & ~ACCESS_CERTAIN);
        }
    }
}

/* Of the functions that are left, scans all or the certain ones, and returns whether there were any. A
 * function mostly stands before its callers, so that one pass from the end finds them all. */
static bool scan_definitions(Scan *scan, bool takes_all)
{
    bool has_scanned = false;
    for (size_t i = scan->definition_count; i--;) {
        Definition *definition = &scan->definitions[i];
        if (!definition->is_scanned && (takes_all || is_certain(definition))) {
            scan_definition(scan, definition);
            has_scanned = true;
        }
    }
    return has_scanned;
}

/* The initializer of a global variable may read a block too. */
static void scan_initializers(const Scan *scan, const TokenList *code)
{
    for (const Token *token = code->items; token < code->items + code->count; token += token->span + 1) {
        if (token->kind != '=')
            continue;
        for (; token[1].kind != ';' && token[1].kind != TOKEN_END; token++) {
            const Symbol *symbol = symbol_find(scan, token + 1);
            if (symbol && symbol->declared)
                symbol->declared->any_element = ACCESS_UNKNOWN;
        }
    }
}

void scan_mentions(Scan *scan, const TokenList *code)
{
    Symbol *entry = symbol_find(scan, &(Token){"main", sizeof "main" - 1, .kind = TOKEN_WORD});
    if (entry)
        entry->is_reached = true;
    for (int pass = 0; pass < MOST_PASSES && scan_definitions(scan, false); pass++)
        continue;
    scan_definitions(scan, true);
    scan_initializers(scan, code);
}
