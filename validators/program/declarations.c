/* The global names of a shader (GLSL 4.50 §4.3 and §6.1). */
#include "api/enums.h"
#include "api/formats.h"
#include "validators/program/scan.h"

Symbol *symbol_find(const Scan *scan, const Token *token)
{
    Symbol *symbol = NULL;
    if (token->kind == TOKEN_WORD)
        HASH_FIND(hh, scan->symbols, token->text, token->length, symbol);
    return symbol;
}

/* Branches of an #if may give one name to several things. */
static Symbol *add_symbol(Scan *scan, const Token *name, SymbolKind kind, Declared *declared)
{
    Symbol *symbol = symbol_find(scan, name);
    if (!symbol) {
        symbol = allocate(1, sizeof *symbol);
        *symbol = (Symbol){kind, declared};
        HASH_ADD_KEYPTR(hh, scan->symbols, name->text, name->length, symbol);
    }
    if (symbol->declared != declared && declared)
        declared->any_element = ACCESS_UNKNOWN;
    return symbol;
}

static Declared *declare(Scan *scan, const Token *name)
{
    return outline_declare(scan->outline, name->text, name->length);
}

static void read_block(Scan *scan, const Token *open, bool is_uniform)
{
    Declared *block = declare(scan, open - 1);
    const Token *instance = token_next(open);
    if (instance->kind == TOKEN_WORD) {
        Symbol *symbol = add_symbol(scan, instance, SYMBOL_VARIABLE, block);
        symbol->members = open;
        symbol->has_elements = instance[1].kind == '[';
        symbol->in_uniform_block = is_uniform;
        return;
    }
    for (const Token *token = open + 1; token < open + open->span; token = token_next(token)) {
        const Symbol *known = symbol_find(scan, token);
        if (token_is_declarator(token)) {
            Symbol *symbol = add_symbol(scan, token, SYMBOL_VARIABLE, block);
            symbol->members = open;
            symbol->is_member = true;
            symbol->in_uniform_block = is_uniform;
        }
        if (known && known->kind == SYMBOL_MACRO)
            block->any_element = ACCESS_UNKNOWN;
    }
}

/* GL 4.6 core table 8.26: a qualifier is its format's name in lower case. */
static GLenum format_of_qualifier(const Token *word)
{
    char name[32] = "GL_";
    size_t prefix = strlen(name);
    if (*word->text != 'r' || word->length >= sizeof name - prefix)
        return GL_NONE;
    for (size_t i = 0; i < word->length; i++)
        name[prefix + i] = (char)(word->text[i] >= 'a' ? word->text[i] & ~' ' : word->text[i]);
    const Format *format = NULL;
    for (size_t i = 0; (format = format_at(i)); i++) {
        const char *known = enum_name(API_GL, GROUP_NONE, format->internal_format);
        if (known && strcmp(known, name) == 0)
            return format->internal_format;
    }
    return GL_NONE;
}

/* What the words of a declaration have said so far. */
typedef struct Qualifiers {
    bool is_uniform, is_constant, is_buffer, is_output, is_image, is_counter;
    const Token *layout; /* the `(` of the latest */
    bool has_location;
    GLenum format;
} Qualifiers;

static bool mentions(const Token *tokens, size_t count, const char *word)
{
    for (size_t i = 0; i < count; i++)
        if (token_is(&tokens[i], word))
            return true;
    return false;
}

/* A declaration may have several. */
static void read_layout(Qualifiers *is, const Token *open)
{
    is->layout = open;
    is->has_location |= mentions(open, open->span, "location");
    for (uint32_t i = 1; i < open->span && !is->format; i++)
        is->format = open[i].is_conditional ? GL_NONE : format_of_qualifier(&open[i]);
}

static void read_variable(Scan *scan, const Qualifiers *is, const Token *name)
{
    const Token *after = name + 1;
    while (after->kind == '[')
        after = token_next(after);
    scan->outline->places_uniforms |= is->is_uniform && is->has_location;
    if (is->is_output && scan->is_fragment_shader) {
        add_symbol(scan, name, SYMBOL_VARIABLE, declare(scan, name))->has_elements =
            name[1].kind == '[' || name[-1].kind == ']';
    } else if (is->is_uniform && (is->is_image || is->is_counter)) {
        add_symbol(scan, name, SYMBOL_OPAQUE, declare(scan, name))->has_elements = is->is_image;
        declare(scan, name)->format = is->format;
    } else if (is->is_uniform) {
        add_symbol(scan, name, SYMBOL_UNIFORM, NULL);
        declare(scan, name)->any_element = ACCESS_UNKNOWN;
        declare(scan, name)->has_initializer |= after->kind == '=';
    } else if (is->is_constant) {
        add_symbol(scan, name, SYMBOL_UNIFORM, NULL);
    }
}

/* Returns the last token of the prototype or the definition. */
static const Token *read_function(Scan *scan, const Token *parameters)
{
    Symbol *function = add_symbol(scan, parameters - 1, SYMBOL_FUNCTION, NULL);
    for (uint32_t i = 1; i < parameters->span; i++) {
        const Symbol *known = symbol_find(scan, &parameters[i]);
        function->has_outputs |= token_is(&parameters[i], "out") || token_is(&parameters[i], "inout") ||
                                 (known && known->kind == SYMBOL_MACRO);
    }
    const Token *body = token_next(parameters);
    if (body->kind != '{')
        return body - 1;
    function->definitions++;
    scan->definitions = grow_array(scan->definitions, &scan->definition_capacity, scan->definition_count + 1,
                                   sizeof(Definition));
    scan->definitions[scan->definition_count++] = (Definition){function, parameters, body + body->span};
    return body + body->span;
}

static void read_qualifier(Qualifiers *is, const Token *word)
{
    is->is_uniform |= token_is(word, "uniform");
    is->is_constant |= token_is(word, "const");
    is->is_buffer |= token_is(word, "buffer");
    is->is_output |= token_is(word, "out");
    is->is_counter |= token_is(word, "atomic_uint");
    is->is_image |= token_starts_with(word, "image") || token_starts_with(word, "iimage") ||
                    token_starts_with(word, "uimage");
    if (token_is(word, "layout"))
        read_layout(is, word + 1);
}

/* Returns its last token. */
static const Token *read_declaration(Scan *scan, const Token *token)
{
    Qualifiers is = {0};
    bool in_initializer = false;
    for (; token->kind != ';' && token->kind != TOKEN_END; token = token_next(token)) {
        in_initializer = token->kind == '=' || (in_initializer && token->kind != ',');
        const Symbol *previous = symbol_find(scan, token - 1);
        bool follows_name = token[-1].kind == TOKEN_WORD && token != is.layout;
        if (in_initializer) {
            continue;
        } else if (token->kind == '(' && follows_name &&
                   (token_next(token)->kind == '{' || !previous || previous->kind != SYMBOL_MACRO)) {
            return read_function(scan, token);
        } else if (token->kind == '{' && token_is(token - 2, "struct")) {
            add_symbol(scan, token - 1, SYMBOL_STRUCTURE, NULL)->members = token;
        } else if (token->kind == '{' && follows_name && (is.is_uniform || is.is_buffer)) {
            read_block(scan, token, is.is_uniform);
            is = (Qualifiers){0};
        } else if (token_is_declarator(token)) {
            read_variable(scan, &is, token);
        } else if (token->kind == TOKEN_WORD) {
            read_qualifier(&is, token);
        }
    }
    return token;
}

static bool occurs(const Tokens *tokens, const char *word)
{
    return mentions(tokens->code.items, tokens->code.count, word) ||
           mentions(tokens->macro_words.items, tokens->macro_words.count, word);
}

static void scan_tokens(Scan *scan, const Tokens *tokens)
{
    static const Token colors = {"gl_FragData", sizeof "gl_FragData" - 1, .kind = TOKEN_WORD};
    for (size_t i = 0; i < tokens->macro_names.count; i++)
        add_symbol(scan, &tokens->macro_names.items[i], SYMBOL_MACRO, NULL);
    if (scan->is_fragment_shader)
        add_symbol(scan, &colors, SYMBOL_VARIABLE, declare(scan, &colors))->has_elements = true;
    for (const Token *token = tokens->code.items + TOKEN_MARGIN; token->kind != TOKEN_END; token++)
        token = read_declaration(scan, token);
    scan_mentions(scan, &tokens->code);
    for (size_t i = 0; i < tokens->macro_words.count; i++) {
        const Symbol *symbol = symbol_find(scan, &tokens->macro_words.items[i]);
        if (symbol && symbol->declared)
            symbol->declared->any_element = ACCESS_UNKNOWN;
    }
    scan->outline->gives_locations |= occurs(tokens, "location");
    scan->outline->places_uniforms |=
        mentions(tokens->macro_words.items, tokens->macro_words.count, "location");
    scan->outline->has_vertex_id |= occurs(tokens, "gl_VertexID");
    scan->outline->has_coherent |= occurs(tokens, "coherent") || occurs(tokens, "volatile");
    scan->outline->has_loop |= occurs(tokens, "for") || occurs(tokens, "while");
}

void outline_scan(Outline *outline, const char *text, size_t length, bool is_fragment_shader)
{
    Tokens tokens;
    Scan scan = {outline, is_fragment_shader};
    outline->is_whole &= tokens_read(&tokens, text, length);
    if (outline->is_whole)
        scan_tokens(&scan, &tokens);
    HASH_FREE(scan.symbols, free);
    free(scan.definitions);
    tokens_free(&tokens);
}
