#include "validators/contents/branches.h"

#include "validators/program/tokens.h"

/* These bound the work on any text. */
enum { MOST_STEPS = 1 << 18, DEEPEST_CALL = 8 };

typedef struct Search {
    const Tokens *tokens;
    bool is_fragment_shader;
    long steps;
    Lookups found;
} Search;

static bool is_same_word(const Token *one, const Token *other)
{
    return one->length == other->length && memcmp(one->text, other->text, one->length) == 0;
}

static bool is_one_of(const Token *token, const char *const *words)
{
    while (*words && !token_is(token, *words))
        words++;
    return *words;
}

static bool is_among(Search *search, const Token *token, const Token *first, size_t count)
{
    search->steps += (long)count;
    for (size_t i = 0; i < count; i++)
        if (is_same_word(token, first + i))
            return true;
    return false;
}

static bool contains(const Token *token, const char *text)
{
    return memmem(token->text, token->length, text, strlen(text)) != NULL;
}

static const char *const branches[] = {"if", "else", "for", "while", "switch", NULL};
static const char *const jumps[] = {"return", "discard", "break", "continue", NULL};

/* Whether the argument that begins at a token is just the name, which may be one such as `light.shadow[1]`.
 */
static bool spells(const Token *token, Token name)
{
    for (; name.length && token->kind != TOKEN_END; token++) {
        if (token->length > name.length || memcmp(token->text, name.text, token->length) != 0)
            return false;
        name.text += token->length;
        name.length -= token->length;
    }
    return token->kind == ',' || token->kind == ')';
}

/* GLSL 4.50 §8.9 and §8.12. Only a fragment shader has the derivatives from which a level is chosen. */
static Lookups lookups_by(const Search *search, const Token *function)
{
    if (token_is(function, "imageLoad") ||
        (token_starts_with(function, "imageAtomic") && !contains(function, "Exchange")))
        return LOOKUPS_AT_SOME_LEVEL;
    if ((!token_starts_with(function, "tex") && !token_starts_with(function, "shadow")) ||
        contains(function, "Size") || contains(function, "Query") || contains(function, "Samples"))
        return LOOKUPS_UNSURE;
    bool names_level = contains(function, "Lod") || contains(function, "Grad") ||
                       contains(function, "Fetch") || contains(function, "Gather");
    return search->is_fragment_shader && !names_level ? LOOKUPS_FILTERED : LOOKUPS_AT_SOME_LEVEL;
}

/* How many functions the source defines under a name. `found` gets the `(` of the last one's parameters. */
static int find_definitions(Search *search, const Token *name, const Token **found)
{
    const TokenList *code = &search->tokens->code;
    int count = 0;
    for (const Token *open = code->items + 1; open < code->items + code->count; open += open->span + 1) {
        search->steps++;
        if (open->kind == '(' && open[open->span + 1].kind == '{' && is_same_word(open - 1, name)) {
            *found = open;
            count++;
        }
    }
    return count;
}

/* The `,` or `)` after the argument or parameter that begins at a token. */
static const Token *item_end(const Token *token, const Token *close)
{
    while (token < close && token->kind != ',')
        token += token->span + 1;
    return token;
}

static void search_function(Search *search, const Token *open, Token name, int depth);

/* In the function that is called, the uniform goes by the name of the parameter that takes it, if any. */
static void search_call(Search *search, const Token *function, Token name, int depth)
{
    const Token *open = NULL;
    if (find_definitions(search, function, &open) > 1)
        return;
    if (!open) {
        Lookups lookups = spells(function + 2, name) ? lookups_by(search, function) : LOOKUPS_UNSURE;
        search->found = lookups > search->found ? lookups : search->found;
        return;
    }
    const Token *close = function + 1 + function[1].span;
    const Token *parameter_end = open;
    for (const Token *argument = function + 2; argument < close && parameter_end < open + open->span;
         argument = item_end(argument, close) + 1) {
        parameter_end = item_end(parameter_end + 1, open + open->span);
        if (spells(argument, name)) {
            search_function(search, open, parameter_end[-1], depth + 1);
            return;
        }
    }
    Token base = {name.text, 0};
    while (base.length < name.length && !strchr(".[", name.text[base.length]))
        base.length++;
    if (!is_among(search, &base, open, open->span))
        search_function(search, open, name, depth + 1);
}

/* The last token of what begins at one: a `;`, a `}`, or the one before the bracket that closes around it. */
static const Token *statement_end(const Token *token)
{
    for (; token->kind != ';' && token->kind != '{'; token += token->span + 1)
        if (token->kind == TOKEN_END || token->kind == ')' || token->kind == ']' || token->kind == '}')
            return token - 1;
    return token + token->span;
}

/* As in `for (int i = 0; i < 9; i++)`. */
static bool counts_to_number(const Token *open)
{
    const Token *start_end = statement_end(open + 1);
    const Token *test_end = statement_end(start_end + 1);
    return start_end[-1].kind == TOKEN_NUMBER && test_end == start_end + 4 &&
           test_end[-1].kind == TOKEN_NUMBER && !token_is(test_end - 1, "0");
}

/* The last token of what this one makes conditional, or null when it makes nothing so. */
static const Token *guarded_until(Search *search, const Token *token)
{
    const TokenList *macros = &search->tokens->macro_names;
    if (token->kind == '?' || ((token->kind == '&' || token->kind == '|') && token[1].kind == token->kind))
        return statement_end(token);
    if (token->kind != TOKEN_WORD)
        return NULL;
    if (token[1].kind == '(' && is_among(search, token, macros->items, macros->count))
        return token + 1 + token[1].span;
    bool is_plain_loop = token_is(token, "for") && token[1].kind == '(' && counts_to_number(token + 1);
    return is_one_of(token, branches) && !is_plain_loop ? statement_end(token) : NULL;
}

/* Goes through what always runs, as far as the first jump. */
static void search_function(Search *search, const Token *open, Token name, int depth)
{
    const Token *body = open + open->span + 1;
    const Token *guarded = body;
    for (const Token *token = body, *end = body + body->span;
         token < end && depth < DEEPEST_CALL && search->steps++ < MOST_STEPS; token++) {
        /* What a `return` gives is still worked out. */
        if (token->kind == TOKEN_WORD && is_one_of(token, jumps))
            end = token > guarded && statement_end(token) < end ? statement_end(token) : token;
        if (token <= guarded)
            continue;
        const Token *until = guarded_until(search, token);
        if (until)
            guarded = until;
        else if (token->kind == TOKEN_WORD && token[1].kind == '(' && !token->is_conditional)
            search_call(search, token, name, depth);
    }
}

static bool has_branching_macro(const Tokens *tokens)
{
    for (size_t i = 0; i < tokens->macro_words.count; i++)
        if (is_one_of(&tokens->macro_words.items[i], branches) ||
            is_one_of(&tokens->macro_words.items[i], jumps))
            return true;
    return false;
}

static Lookups lookups_in(const Source *source, const char *name)
{
    Tokens tokens = {0};
    Search search = {&tokens, source->type == GL_FRAGMENT_SHADER, .found = LOOKUPS_UNSURE};
    if (source->text && tokens_read(&tokens, source->text, source->length) && !has_branching_macro(&tokens)) {
        const Token *entry = NULL;
        if (find_definitions(&search, &(Token){"main", sizeof "main" - 1}, &entry) == 1)
            search_function(&search, entry, (Token){name, (uint32_t)strlen(name)}, 0);
    }
    tokens_free(&tokens);
    return search.found;
}

Lookups uniform_lookups(const Program *program, const SamplerUniform *uniform)
{
    if (uniform->lookups != LOOKUPS_NOT_WORKED_OUT)
        return uniform->lookups;
    Lookups most = LOOKUPS_UNSURE;
    for (size_t i = 0; i < program->linked.count; i++) {
        Lookups lookups = lookups_in(program->linked.sources[i], uniform->name);
        most = lookups > most ? lookups : most;
    }
    program->samplers[uniform - program->samplers].lookups = most;
    return most;
}
