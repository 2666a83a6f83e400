/* One shader under one target: its tokens after preprocessing, its declarations, and what is said of it.
 * glslang does the compiling. This outline is only what its C interface does not tell. */
#pragma once

#include "api/hash.h"
#include "tools/glsl/judge.h"
#include "validators/program/stages.h"
#include "validators/shader/replacements.h"

typedef struct Token Token;
typedef struct Declaration Declaration;

typedef struct Language {
    int version; /* as #version has it */
    bool es;
    bool compatibility; /* it has what the core profile removed */
} Language;

/* A spelling, which all its tokens share. */
typedef struct Name {
    char *text;
    const GlslWord *word;  /* or null */
    Declaration *visible;  /* while the outline is made */
    Declaration *built_in; /* for a name that begins with gl_ */
    bool is_called;
    bool is_function, is_defined; /* by the shader */
    bool is_reached;              /* from main() */
    uint64_t out_parameters;      /* a bit for each position at which an overload has one */
    bool is_at_fault;             /* a remark covers each of its uses */
    bool is_warned_of;
    UT_hash_handle hh;
} Name;

typedef enum TokenKind { TOKEN_END, TOKEN_WORD, TOKEN_NUMBER, TOKEN_SIGN } TokenKind;

struct Token {
    Name *name;
    const char *rewritten; /* what glslang gets in its place, or null */
    Token *partner;        /* the closing bracket of an opening one, or the end */
    Token *outer;          /* the bracket that it is in, or null */
    Token *statement;      /* the first token of its statement, which alone has the next two */
    Token *last;
    bool is_faulty;
    bool declares, reads, writes;
    TokenKind kind;
    uint32_t row;
    Declaration *declaration; /* that it declares or refers to, or null */
    Declaration *function;    /* whose body it is in, or null */
};

typedef enum DeclarationKind {
    DECLARED_VARIABLE,
    DECLARED_PARAMETER,
    DECLARED_MEMBER,
    DECLARED_FUNCTION,
    DECLARED_STRUCT,
    DECLARED_BLOCK,
    DECLARED_BUILT_IN,
} DeclarationKind;

enum {
    IS_CONST = 1 << 0,
    IS_IN = 1 << 1, /* `attribute` and `varying` count as this or the next */
    IS_OUT = 1 << 2,
    IS_UNIFORM = 1 << 3,
    IS_SHARED = 1 << 4, /* `buffer` and `shared` */
    IS_VARYING = 1 << 5,
    IS_FLAT = 1 << 6,
    IS_NOPERSPECTIVE = 1 << 7,
    IS_SMOOTH = 1 << 8,
    IS_INVARIANT = 1 << 9,
    IS_PATCH = 1 << 10,
    IS_OTHER = 1 << 11,
    STORAGE = IS_CONST | IS_IN | IS_OUT | IS_UNIFORM | IS_SHARED,
    INTERPOLATION = IS_FLAT | IS_NOPERSPECTIVE | IS_SMOOTH,
};

enum { UNKNOWN = -1, MAX_DIMENSIONS = 4 };

struct Declaration {
    DeclarationKind kind;
    Token *name; /* of an unnamed parameter or structure, its type's */
    Token *type;
    Declaration *structure; /* the structure or block that `type` names, or null */
    unsigned qualifiers;
    Token *precision_word; /* or null */
    const char *precision; /* that, or the default; null when there is none */
    int64_t location, component;
    int dimensions;
    int64_t sizes[MAX_DIMENSIONS]; /* the outermost first */
    Token *initializer;            /* its first token, or a function's body; or null */
    int64_t value;                 /* of a constant integer */
    bool is_global;

    Declaration *owner;                 /* of a member or a parameter */
    Declaration *members, *next_member; /* or parameters */
    Declaration *hidden, *next_in_scope;
    Declaration *next; /* in the unit */

    Token *read, *reached_read; /* the first use that reads it, and the first that main() reaches */
    Token *written;
};

typedef struct Unit {
    const Target *target; /* while it is checked */
    Stage stage;
    Language language;
    bool is_foreign; /* `language` is not the one that its #version names */
    bool is_all_invariant;

    ExtensionSet enabled;
    char *hazard; /* the reason to distrust glslang's errors, such as an extension that it lacks; or null */

    Place *places; /* by row */
    size_t row_count;
    Name *names;
    Token *tokens; /* a TOKEN_END comes before the first, and after the last */
    size_t token_count;
    Declaration *declarations;
    bool has_outline; /* false when the preprocessor failed */

    char *compiled; /* what glslang accepted, or null */
    char *link_log; /* of linking that alone */
    Judgement judgement;
} Unit;

#define FOR_TOKENS(token, unit) for (Token *token = (unit)->tokens + 1; (token)->kind; (token)++)
#define FOR_DECLARATIONS(each, unit)                                                                         \
    for (Declaration *each = (unit)->declarations; each; (each) = (each)->next)
#define FOR_MEMBERS(each, owner)                                                                             \
    for (Declaration *each = (owner)->members; each; (each) = (each)->next_member)

static inline const char *spelling(const Token *token)
{
    return token->name->text;
}

static inline bool is(const Token *token, const char *text)
{
    return strcmp(spelling(token), text) == 0;
}

static inline bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static inline bool is_opening_bracket(const Token *token)
{
    return token->kind == TOKEN_SIGN && strchr("([{", *spelling(token));
}

static inline bool is_closing_bracket(const Token *token)
{
    return token->kind == TOKEN_SIGN && strchr(")]}", *spelling(token));
}

static inline bool is_in_layout(const Token *token)
{
    return token->outer && is(token->outer - 1, "layout");
}

/* glslang does not get it. */
static inline bool is_left_out(const Token *token)
{
    return token->rewritten && !*token->rewritten;
}

static inline bool is_block_instance(const Declaration *declaration)
{
    return declaration->structure && declaration->structure->kind == DECLARED_BLOCK;
}

/* `list` is words with a space between each two. */
bool is_one_of(const char *text, const char *list);

/* `fragments` has | between each two. */
bool has_fragment(const char *text, const char *fragments);

Name *unit_intern(Unit *unit, const char *text, size_t length);

/* Each gives null when the shader never mentions it. */
const Name *unit_name(const Unit *unit, const char *text);
const Declaration *unit_built_in(const Unit *unit, const char *text);

/* The first token that assigns to a built-in variable, or null. */
Token *unit_writes(const Unit *unit, const char *built_in);

void unit_free(Unit *unit);

/* Adds a remark, and refuses if its kind does. `fix` may be null. */
__attribute__((format(printf, 6, 7))) void add_remark(Judgement *judgement, RemarkKind kind, size_t shader,
                                                      Place place, const char *fix, const char *format, ...);

/* The same about a token. After a refusal, glslang's errors in that statement are taken for its echoes. */
__attribute__((format(printf, 5, 6))) void remark(Unit *unit, RemarkKind kind, Token *token, const char *fix,
                                                  const char *format, ...);
#define remark_on_row(unit, kind, row, ...) add_remark(&(unit)->judgement, kind, 0, (Place){row}, __VA_ARGS__)

/* Has its string and line, once the source is preprocessed. */
Place place_of_row(const Unit *unit, uint32_t row);

/* Makes the verdict "not checked", unless a remark refuses. */
void doubt(Judgement *judgement, const char *reason);

/* Sets the hazard, unless there is one. */
void distrust(Unit *unit, const char *reason, const char *subject);
