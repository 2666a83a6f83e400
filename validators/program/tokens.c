#include "validators/program/tokens.h"

#include <stdlib.h>
#include <string.h>

#include "api/memory.h"

enum { MAX_TOKENS = 1 << 19 };

typedef struct Lexer {
    const char *at, *end;
    int conditions; /* how many #if are open */
} Lexer;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_of_word(char c)
{
    return is_digit(c) || c == '_' || ((c | ' ') >= 'a' && (c | ' ') <= 'z');
}

static const char *end_of_word(const char *at, const char *end)
{
    while (at < end && is_of_word(*at))
        at++;
    return at;
}

static bool ends_line(char c)
{
    return c == '\n' || c == '\r';
}

static bool take(Lexer *lexer, const char *text)
{
    size_t length = strlen(text);
    bool is_there = (size_t)(lexer->end - lexer->at) >= length && memcmp(lexer->at, text, length) == 0;
    lexer->at += is_there ? length : 0;
    return is_there;
}

static bool take_continuation(Lexer *lexer)
{
    return *lexer->at == '\\' && (take(lexer, "\\\n") || take(lexer, "\\\r\n") || take(lexer, "\\\r"));
}

/* In a directive it stops at the end of the line, and returns false. */
static bool skip_space(Lexer *lexer, bool in_directive)
{
    while (lexer->at < lexer->end && !(in_directive && ends_line(*lexer->at))) {
        if ((unsigned char)*lexer->at <= ' ') {
            lexer->at++;
        } else if (*lexer->at == '/' && take(lexer, "//")) {
            while (lexer->at < lexer->end && !ends_line(*lexer->at))
                lexer->at += !take_continuation(lexer);
        } else if (*lexer->at == '/' && take(lexer, "/*")) {
            const char *close = memmem(lexer->at, (size_t)(lexer->end - lexer->at), "*/", 2);
            lexer->at = close ? close + 2 : lexer->end;
        } else if (!take_continuation(lexer)) {
            return true;
        }
    }
    return false;
}

static bool is_next(const Lexer *lexer, char c)
{
    return lexer->at < lexer->end && *lexer->at == c;
}

static uint8_t take_operator(Lexer *lexer, char first)
{
    bool is_sign = first == '+' || first == '-';
    bool is_doubled = (is_sign || first == '<' || first == '>') && is_next(lexer, first);
    lexer->at += is_doubled;
    if (is_doubled && is_sign)
        return TOKEN_UPDATE;
    if (!is_next(lexer, '=') || !strchr("+-*/%&|^<>=!", first))
        return (uint8_t)first;
    lexer->at++;
    return strchr("<>=!", first) && !is_doubled ? TOKEN_COMPARISON : TOKEN_UPDATE;
}

static Token take_token(Lexer *lexer)
{
    Token token = {lexer->at, .is_conditional = lexer->conditions > 0};
    char first = *lexer->at++;
    if (is_of_word(first)) {
        token.kind = is_digit(first) ? TOKEN_NUMBER : TOKEN_WORD;
        lexer->at = end_of_word(lexer->at, lexer->end);
    } else {
        token.kind = take_operator(lexer, first);
    }
    token.length = (uint32_t)(lexer->at - token.text);
    return token;
}

static bool append(TokenList *list, Token token)
{
    if (list->count == MAX_TOKENS)
        return false;
    list->items = grow_array(list->items, &list->capacity, list->count + 1, sizeof token);
    list->items[list->count++] = token;
    return true;
}

static bool read_directive(Lexer *lexer, Tokens *tokens)
{
    if (!skip_space(lexer, true))
        return true;
    Token name = take_token(lexer);
    lexer->conditions += token_starts_with(&name, "if") - token_is(&name, "endif");
    bool defines = token_is(&name, "define");
    for (TokenList *list = &tokens->macro_names; skip_space(lexer, true); list = &tokens->macro_words) {
        Token token = take_token(lexer);
        if (defines && (token.kind == '#' || (token.kind == TOKEN_WORD && !append(list, token))))
            return false;
    }
    return !token_is(&name, "include");
}

static bool pair_brackets(TokenList *code)
{
    Token *open = NULL;
    for (Token *token = code->items; token < code->items + code->count; token++) {
        token->inside = open ? (uint32_t)(token - open) : 0;
        int opener = token->kind == ')' ? '(' : token->kind == ']' ? '[' : token->kind == '}' ? '{' : 0;
        if (token->kind == '(' || token->kind == '[' || token->kind == '{') {
            open = token;
        } else if (opener) {
            if (!open || open->kind != opener)
                return false;
            open->span = token->inside;
            open = open->inside ? open - open->inside : NULL;
        }
    }
    return !open;
}

static bool append_margin(TokenList *code)
{
    bool fits = true;
    for (int i = 0; i < TOKEN_MARGIN; i++)
        fits &= append(code, (Token){""});
    return fits;
}

bool tokens_read(Tokens *tokens, const char *text, size_t length)
{
    *tokens = (Tokens){0};
    Lexer lexer = {text, text + length};
    bool is_whole = length <= UINT32_MAX && append_margin(&tokens->code);
    while (is_whole && skip_space(&lexer, false)) {
        Token token = take_token(&lexer);
        is_whole = token.kind == '#' ? read_directive(&lexer, tokens) : append(&tokens->code, token);
    }
    return is_whole && append_margin(&tokens->code) && pair_brackets(&tokens->code);
}

void tokens_free(Tokens *tokens)
{
    free(tokens->code.items);
    free(tokens->macro_names.items);
    free(tokens->macro_words.items);
}

bool token_is_declarator(const Token *token)
{
    const Token *after = token + 1;
    while (token->kind == TOKEN_WORD && after->kind == '[')
        after = token_next(after);
    return token->kind == TOKEN_WORD && (after->kind == ';' || after->kind == ',' || after->kind == '=');
}
