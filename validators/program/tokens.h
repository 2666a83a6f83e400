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
