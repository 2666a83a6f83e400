/* Reads what glslang's preprocessor puts out: tokens, each on its row, and the directives that took effect.
 */
#include <ctype.h>

#include "tools/glsl/worker/steps.h"
#include "validators/shader/lines.h"

typedef struct Lexer {
    Unit *unit;
    size_t capacity;
    int braces;
} Lexer;

static void add_token(Lexer *lexer, TokenKind kind, const char *text, size_t length, uint32_t row)
{
    Unit *unit = lexer->unit;
    unit->tokens = grow_array(unit->tokens, &lexer->capacity, unit->token_count + 3, sizeof(Token));
    unit->tokens[++unit->token_count] = (Token){unit_intern(unit, text, length), .kind = kind, .row = row};
    lexer->braces += (*text == '{') - (*text == '}');
}

static size_t sign_length(const char *at)
{
    if ((at[0] == '<' || at[0] == '>') && at[1] == at[0])
        return 2 + (at[2] == '=');
    return 1 +
           ((strchr("+-&|^", at[0]) && at[1] == at[0]) || (strchr("+-*/%<>=!&|^", at[0]) && at[1] == '='));
}

static size_t word_length(const char *start, bool is_number)
{
    const char *at = start;
    bool is_decimal = is_number && tolower(start[1]) != 'x';
    while (isalnum(*at) || *at == '_' ||
           (is_decimal && (*at == '.' || ((*at == '+' || *at == '-') && tolower(at[-1]) == 'e'))))
        at++;
    return at - start;
}

static void read_code(Lexer *lexer, const char *at, uint32_t row)
{
    while (*(at += strspn(at, " "))) {
        bool is_number = isdigit(at[0]) || (at[0] == '.' && isdigit(at[1]));
        TokenKind kind = is_number ? TOKEN_NUMBER : isalpha(*at) || *at == '_' ? TOKEN_WORD : TOKEN_SIGN;
        size_t length = kind == TOKEN_SIGN ? sign_length(at) : word_length(at, is_number);
        if (strchr("@$`'\"\\#", *at))
            remark_on_row(lexer->unit, REMARK_LANGUAGE, row, "take it out, or put it in a comment",
                          "the line has a character that GLSL does not have");
        else if (starts_with(at, PASTE_MARK))
            remark_on_row(lexer->unit, REMARK_LANGUAGE, row, "write the joined name out",
                          "a macro on this line uses ##, which %s does not have",
                          language_name(lexer->unit->language).text);
        else
            add_token(lexer, kind, at, length, row);
        at += length;
    }
}

/* GLSL 1.10 §3.3 and GLSL ES 3.00 §4.6.1. glslang leaves no spaces in a pragma. */
static void follow_pragma(Lexer *lexer, const char *pragma, uint32_t row)
{
    Unit *unit = lexer->unit;
    if (lexer->braces > 0 && is_one_of(pragma, "optimize(on) optimize(off) debug(on) debug(off)"))
        remark_on_row(unit, REMARK_LANGUAGE, row, "move it out of the function",
                      "#pragma %s cannot stand inside a function", pragma);
    if (strcmp(pragma, "STDGLinvariant(all)") != 0)
        return;
    unit->is_all_invariant = true;
    if (unit->stage == STAGE_FRAGMENT && language_in(unit->language, (GlslVersions){.es = 300}))
        remark_on_row(unit, REMARK_LANGUAGE, row, "keep it in the vertex shader only",
                      "a fragment shader cannot have #pragma STDGL invariant(all)");
}

static void read_line(Lexer *lexer, const SourceLine *line, uint32_t row)
{
    char *text = copy_text(line->text, line->length);
    if (starts_with(text, "#extension "))
        follow_extension_directive(lexer->unit, text + strlen("#extension "), row, lexer->unit->token_count);
    else if (starts_with(text, "#pragma "))
        follow_pragma(lexer, text + strlen("#pragma "), row);
    else if (!starts_with(text, "#line ") && !starts_with(text, "#error ") && !starts_with(text, "#version "))
        read_code(lexer, text, row);
    free(text);
}

static void pair_brackets(Unit *unit)
{
    Token *end = unit->tokens + unit->token_count + 1;
    Token *open = NULL;
    for (Token *token = unit->tokens; token <= end; token++) {
        token->statement = token->last = token;
        token->partner = end;
        if (open && is_closing_bracket(token)) {
            open->partner = token;
            open = open->outer;
        }
        token->outer = open;
        if (is_opening_bracket(token))
            open = token;
    }
}

static LineReader read_past_prologue(const Unit *unit, Source *output, const char *preprocessed)
{
    *output = (Source){.text = (char *)preprocessed, .length = strlen(preprocessed)};
    LineReader reader = line_reader(output, unit->language.es, true);
    SourceLine line;
    for (int i = 0; i < PROLOGUE_ROWS; i++)
        line_read(&reader, &line);
    return reader;
}

/* The source has the strings. Only the output tells which #line took effect, and what its macros were. */
static void number_rows(Unit *unit, const ShaderSource *given, const char *preprocessed)
{
    Source source = {.text = (char *)given->text,
                     .length = given->length,
                     .string_lengths = (size_t *)given->string_lengths,
                     .string_count = given->string_count};
    Source output;
    LineReader written = line_reader(&source, unit->language.es, false);
    LineReader followed = read_past_prologue(unit, &output, preprocessed);
    size_t capacity = 0;
    for (SourceLine line, effect; line_read(&written, &line);) {
        unit->row_count = line.row;
        unit->places = grow_array(unit->places, &capacity, line.row + 1, sizeof(Place));
        unit->places[line.row] = (Place){line.row, line.string, line.line};
        if (line_read(&followed, &effect) && starts_with(effect.text, "#line ")) {
            written.next.line = followed.next.line;
            if (memchr(effect.text + strlen("#line "), ' ', effect.length - strlen("#line ")))
                written.next.string = followed.next.string;
        } else if (memchr(line.text, '#', line.length)) {
            written.next.line = line.line + 1;
            written.next.string = line.string;
        }
    }
}

void read_tokens(Unit *unit, const ShaderSource *source, const char *preprocessed)
{
    number_rows(unit, source, preprocessed);
    Lexer lexer = {unit};
    Source output;
    LineReader reader = read_past_prologue(unit, &output, preprocessed);
    for (SourceLine line; line_read(&reader, &line);)
        read_line(&lexer, &line, line.row - PROLOGUE_ROWS);
    unit->tokens = grow_array(unit->tokens, &lexer.capacity, 2, sizeof(Token));
    Token end = {unit_intern(unit, "", 0), .row = unit->tokens[unit->token_count].row};
    unit->tokens[0] = unit->tokens[unit->token_count + 1] = end;
    pair_brackets(unit);
}

uint32_t row_of_place(const Unit *unit, const char *preprocessed, Place place)
{
    Source output;
    LineReader reader = read_past_prologue(unit, &output, preprocessed);
    for (SourceLine line; line_read(&reader, &line);)
        if (line.string == place.string && line.line == place.line)
            return line.row - PROLOGUE_ROWS;
    /* The output ends with its last token. */
    return reader.next.row - PROLOGUE_ROWS +
           (place.line > reader.next.line ? place.line - reader.next.line : 0);
}
