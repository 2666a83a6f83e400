/* The steps that check a shader, in their order (shader.c), and those of a link. */
#pragma once

#include "tools/glsl/worker/unit.h"

/* Fills in an empty unit. The source's text is terminated. */
void check_shader(Unit *unit, const Target *target, const ShaderSource *source);

/* language.c */
bool language_in(Language language, GlslVersions versions);

typedef struct LanguageName {
    char text[32];
} LanguageName;

/* "GLSL 3.30 core", "GLSL ES 1.00" */
LanguageName language_name(Language language);
void add_version_directive(Text *text, Language language);

/* Sets the unit's language from what follows #version on `row`. Without the directive they are null and 0. */
void choose_language(Unit *unit, const char *arguments, uint32_t row);

/* source.c: the text for glslang's preprocessor, which the caller frees. It has rows of ours in front. */
enum { PROLOGUE_ROWS = 3 };
char *prepare_source(Unit *unit, const ShaderSource *source);

/* What stands for the GL_ of a macro that glslang defines and the target does not. */
#define ABSENT_PREFIX "gL_"

/* What stands for ## where there is none (GLSL ES 3.10 §3.4), so that only a macro that is used counts. */
#define PASTE_MARK "glvet_paste"

/* extensions.c */
bool has_glsl_extension(const Unit *unit, ExtensionId extension);
bool defines_extension(const Unit *unit, ExtensionId extension);
void enable_default_extensions(Unit *unit);
void follow_extension_directive(Unit *unit, const char *arguments, uint32_t row, bool is_late);
void add_extension_directives(Text *text, const Unit *unit);

/* tokens.c */
void read_tokens(Unit *unit, const ShaderSource *source, const char *preprocessed);
uint32_t row_of_place(const Unit *unit, const char *preprocessed, Place place);

/* outline.c, uses.c and constants.c */
void make_outline(Unit *unit);
void resolve_names(Token *first, const Token *end);
void find_uses(Unit *unit);

/* Through its instance or a member, anywhere or only where main() reaches. */
bool is_block_read(const Unit *unit, const Declaration *block, bool from_main);

/* The value of an integer expression of numbers, constants and + - * /, or UNKNOWN. */
int64_t evaluate(const Token *first, const Token *end);

/* A comma that is an operator. */
bool is_sequence(const Token *token);

/* A built-in type of numbers or booleans. A vector is one column, and any other type has none. */
typedef struct Shape {
    char base; /* the first letter of float, double, int, uint or bool */
    int columns, rows;
} Shape;

Shape shape_of(const Token *type);

/* These count elements and members too. A size that is not known counts as 1. */
int64_t element_count(const Declaration *declaration, int first_dimension);
int64_t sampler_count(const Declaration *declaration);

/* words.c, rules.c and webgl.c: what glslang misses. */
void check_words(Unit *unit);
void check_declarations(Unit *unit);
void check_unwritten_variables(Unit *unit);
void check_webgl(Unit *unit);

/* departures.c: where glslang is wrong. */
#define RENAMED_SUFFIX "_glvet"
void adapt_to_glslang(Unit *unit);

typedef enum Outcome { BELIEVE, IGNORE, WARN, DOUBT } Outcome;

/* What to make of an error at a token, or of the preprocessor's at the end. With DOUBT it sets the hazard. */
Outcome weigh_error(Unit *unit, const char *message, const Token *token);

/* glslang.c. The caller frees each text. */
char *preprocess(const char *text, char **log);
char *compile(const Unit *unit, const char *text, char **link_log);
char *link_stage(Unit *const *units, size_t count);

/* log.c */
void read_preprocessor_log(Unit *unit, const char *log, const char *preprocessed);

/* The token with index i was on line `first_line` + i. Returns where a syntax error ended the parse, or null.
 */
Token *read_compiler_log(Unit *unit, const char *log, size_t first_line, bool *has_errors);
void read_link_log(Judgement *judgement, const Unit *unit, size_t shader, const char *log);

/* link.c, interfaces.c and limits.c */
typedef struct Link {
    const Target *target;
    Unit **units;
    size_t count;
    bool is_separable;
    Judgement judgement;
} Link;

void check_link(Link *link);
void check_interface(Link *link, Stage producer, Stage consumer);
void check_uniforms(Link *link);
void check_limits(Link *link);

/* Whether a variable has an outer dimension with an element for each vertex. */
bool is_per_vertex(const Declaration *variable, Stage stage);

#define link_remark(link, kind, shader, token, ...)                                                          \
    add_remark(&(link)->judgement, kind, shader, place_of_row((link)->units[shader], (token)->row),          \
               __VA_ARGS__)
