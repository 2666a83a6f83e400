/* GLSL text as a list of tokens, without preprocessing. The tokens borrow the text. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Any other token has its first character as its kind. */
typedef enum TokenKind {
    TOKEN_END,
    TOKEN_WORD,
    TOKEN_NUMBER,
    TOKEN_UPDATE, /* +=, ++ and their like */
    TOKEN_COMPARISON,
} TokenKind;

typedef struct Token {
    const char *text;
    uint32_t length;
    uint32_t span;   /* from a bracket that opens to the one that closes it */
    uint32_t inside; /* back to the innermost open bracket, or 0 */
    uint8_t kind;
    bool is_conditional; /* it stands between #if and #endif */
} Token;

typedef struct TokenList {
    Token *items;
    size_t count, capacity;
} TokenList;

enum { TOKEN_MARGIN = 3 };

typedef struct Tokens {
    TokenList code;                     /* with TOKEN_MARGIN of TOKEN_END at each end */
    TokenList macro_names, macro_words; /* what #define defines, and the words that it gives them */
} Tokens;

/* False for text that is not whole: its brackets do not pair, or it includes files or pastes tokens. Free the
 * tokens either way. */
bool tokens_read(Tokens *tokens, const char *text, size_t length);
void tokens_free(Tokens *tokens);

static inline bool token_starts_with(const Token *token, const char *prefix)
{
    return token->length >= strlen(prefix) && memcmp(token->text, prefix, strlen(prefix)) == 0;
}

static inline bool token_is(const Token *token, const char *word)
{
    return token->length == strlen(word) && token_starts_with(token, word);
}

/* The next token that is in no more brackets than this one. */
static inline const Token *token_next(const Token *token)
{
    return token + token->span + 1;
}

/* Whether it is the name that a declaration gives, rather than a type or a qualifier. */
bool token_is_declarator(const Token *token);

/* Whether an index or a member begins here, and where that ends. */
static inline bool token_selects(const Token *token)
{
    return token->kind == '[' || (token->kind == '.' && token[1].kind == TOKEN_WORD);
}

static inline const Token *token_after_selector(const Token *token)
{
    return token + (token->kind == '[' ? token->span + 1 : 2);
}
