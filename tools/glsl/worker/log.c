/* Turns glslang's messages into remarks. */
#include <stdio.h>

#include "tools/glsl/worker/steps.h"

/* A message's kind and advice, and our words for it where glslang's are obscure. The first match holds. */
typedef struct Meaning {
    const char *fragments;
    RemarkKind kind;
    const char *fix, *message;
} Meaning;

// clang-format off
static const Meaning meanings[] = {
    {"'float' : type requires declaration of default precision", REMARK_NO_PRECISION,
     "write `precision mediump float;` before the first declaration, between #ifdef GL_ES and #endif",
     "float has no default precision in a fragment shader"},
    {"type requires declaration of default precision", REMARK_NO_PRECISION,
     "write a precision before the type, such as `mediump`", "this type of sampler or image has no default precision"},
    {"required extension not requested", REMARK_EXTENSION,
     "enable the extension with #extension, if the target has it"},
    {"glvet_include", REMARK_LANGUAGE, "paste the file in before glShaderSource", "GLSL has no #include"},
    {"must occur first in shader", REMARK_VERSION, "put it before everything but comments, and only once",
     "#version is not the first thing in the shader"},
    {"while loops not available|do-while loops not available", REMARK_WEBGL,
     "write a `for` loop with constant bounds, and leave it with `break`", "WebGL has no `while` loops in GLSL ES 1.00"},
    {"Non-constant-index-expression", REMARK_WEBGL, "loop over the elements, and pick one with `if`",
     "in GLSL ES 1.00, WebGL needs this index to be made of constants and loop indices"},
    {"inductive", REMARK_WEBGL, "write `for (int i = 0; i < CONSTANT; i++)`, and leave it early with `break`"},
    {"type conversion on return values", REMARK_LANGUAGE, "convert the value with a constructor",
     "the value does not have the function's return type"},
    {"redeclar", REMARK_REDECLARED},
    {"cannot convert from|wrong operand types", REMARK_LANGUAGE,
     "give both sides one type: write 1.0 for 1, or convert with a constructor such as float(i)"},
    {"no matching overloaded function", REMARK_LANGUAGE,
     "check that this version has the function, and give each argument its exact type, such as 1.0 for 1"},
    {"floating-point suffix", REMARK_LANGUAGE, "leave out the f"},
    {"Reserved word", REMARK_LANGUAGE, "choose another name, or do without that feature"},
    {"non-constant global initializer", REMARK_LANGUAGE, "assign it at the start of main()",
     "a global variable's initializer must be constant"},
    {"Missing entry point", REMARK_LINK, "define `void main()`", "there is no main()"},
    {"", REMARK_LANGUAGE},
};

/* From the compiler's names for things to those of the language. */
static const char *const plainer[][2] = {
    {"2-component vector of float", "vec2"}, {"3-component vector of float", "vec3"},
    {"4-component vector of float", "vec4"}, {"2-component vector of int", "ivec2"},
    {"3-component vector of int", "ivec3"},  {"4-component vector of int", "ivec4"},
    {"2X2 matrix of float", "mat2"},         {"3X3 matrix of float", "mat3"},
    {"4X4 matrix of float", "mat4"},         {"' temp ", "'"}, {"' global ", "'"}, {"' const ", "'const "},
    {"' uniform ", "'uniform "},             {"' smooth ", "'"}, {"' in ", "'in "}, {"'' : ", ""}, {"' :  ", "': "}, {"' : ", "': "},
    {"'limitations' : ", ""},                {" (or there is no acceptable conversion)", ""},
    {ABSENT_PREFIX, "GL_"},                  {RENAMED_SUFFIX, ""},
};
// clang-format on

static const Meaning *meaning_of(const char *message)
{
    const Meaning *meaning = meanings;
    while (!has_fragment(message, meaning->fragments))
        meaning++;
    return meaning;
}

/* The caller frees it. */
static char *reword(const Meaning *meaning, const char *message)
{
    if (meaning->message)
        return copy_string(meaning->message);
    Text text = {0};
    while (*message) {
        size_t i = 0;
        while (i < COUNT_OF(plainer) && !starts_with(message, plainer[i][0]))
            i++;
        if (i < COUNT_OF(plainer)) {
            text_add(&text, plainer[i][1]);
            message += strlen(plainer[i][0]);
            continue;
        }
        if (*message != ' ' || (message[1] && message[1] != ' '))
            text_add_bytes(&text, message, 1);
        message++;
    }
    text_add(&text, "");
    return text.bytes;
}

typedef struct Entry {
    Place place;
    char *message;
} Entry;

/* Takes the next error, which goes on over indented lines, in place of the last. One of glslang's warnings is
 * an error by GLSL 4.10 §6.1. */
static bool next_error(const char **log, Entry *entry)
{
    while (**log) {
        free(entry->message);
        const char *start = *log, *end = strchrnul(start, '\n');
        while (*end && end[1] == ' ')
            end = strchrnul(end + 1, '\n');
        *log = end + (*end != '\0');
        int skipped = 0;
        *entry = (Entry){0};
        sscanf(start, "%*[A-Z]: %n%u:%u: %n", &skipped, &entry->place.string, &entry->place.line, &skipped);
        entry->message = copy_text(start + skipped, end - start > skipped ? end - start - skipped : 0);
        for (char *at = entry->message; (at = strchr(at, '\n'));)
            *at = ' ';
        if (starts_with(start, "ERROR: ")
                ? !has_fragment(entry->message, "compilation errors.|compilation terminated")
                : has_fragment(entry->message, "type conversion on return values"))
            return true;
    }
    free(entry->message);
    entry->message = NULL;
    return false;
}

/* Returns whether it was believed. */
static bool take_error(Unit *unit, const char *message, Token *token, uint32_t row)
{
    Outcome outcome = weigh_error(unit, message, token);
    const Meaning *meaning = meaning_of(message);
    char *words = reword(meaning, message);
    if (outcome == DOUBT)
        doubt(&unit->judgement, unit->hazard);
    else if (outcome == WARN)
        remark_on_row(unit, REMARK_UNPORTABLE, row, meaning->fix, "strict drivers refuse this: %s", words);
    else if (outcome == BELIEVE && starts_with(words, "syntax error"))
        remark_on_row(unit, meaning->kind, row, NULL,
                      token->kind ? "syntax error at `%s`" : "the source ends too soon%s", spelling(token));
    else if (outcome == BELIEVE)
        remark_on_row(unit, meaning->kind, row, meaning->fix, "%s", words);
    free(words);
    return outcome == BELIEVE;
}

void read_preprocessor_log(Unit *unit, const char *log, const char *preprocessed)
{
    uint32_t last_row = 0;
    for (Entry entry = {0}; next_error(&log, &entry);) {
        uint32_t row = row_of_place(unit, preprocessed, entry.place);
        if (row != last_row)
            take_error(unit, entry.message, unit->tokens, row);
        last_row = row;
    }
}

static bool is_echo(const Token *statement)
{
    for (const Token *token = statement; token <= statement->last; token++)
        if (token->name->is_at_fault)
            return true;
    return statement->is_faulty;
}

Token *read_compiler_log(Unit *unit, const char *log, size_t first_line, bool *has_errors)
{
    Token *stop = NULL;
    *has_errors = false;
    for (Entry entry = {0}; next_error(&log, &entry);) {
        size_t index = entry.place.line > first_line ? entry.place.line - first_line : 1;
        Token *token = unit->tokens + (index <= unit->token_count ? index : unit->token_count + 1);
        *has_errors = true;
        if (strstr(entry.message, "syntax error"))
            stop = token;
        /* glslang says this only once, so it is no echo, and has none. */
        if (starts_with(entry.message, "'float' : type requires"))
            take_error(unit, entry.message, token, token->row);
        else if (!is_echo(token->statement))
            token->statement->is_faulty = take_error(unit, entry.message, token, token->row);
        if (strstr(entry.message, "undeclared identifier") && token->kind == TOKEN_WORD)
            token->name->is_at_fault = true;
    }
    return stop;
}

void read_link_log(Judgement *judgement, const Unit *unit, size_t shader, const char *log)
{
    const char *kind = shader_kind(unit->stage);
    for (Entry entry = {0}; next_error(&log, &entry);) {
        const char *stage = strstr(entry.message, " stage: ");
        const Meaning *meaning = meaning_of(entry.message);
        char *words = reword(meaning, stage ? stage + strlen(" stage: ") : entry.message);
        if (unit->hazard)
            doubt(judgement, unit->hazard);
        else if (judgement->verdict != VERDICT_REFUSED)
            add_remark(judgement, judgement == &unit->judgement ? REMARK_LANGUAGE : REMARK_LINK, shader,
                       (Place){0}, meaning->fix, "in the %.*s stage: %s", (int)(strrchr(kind, ' ') - kind),
                       kind, words);
        free(words);
    }
}
