/* The way of one shader through glslang and our own rules. */
#include "tools/glsl/worker/steps.h"

enum { MAX_PARSES = 16 };

/* Each token gets a line of its own, so that the line of an error names a token. */
static size_t write_tokens(Text *text, const Unit *unit)
{
    text_clear(text);
    add_version_directive(text, unit->language);
    add_extension_directives(text, unit);
    size_t lines = 0;
    for (size_t i = 0; i < text->length; i++)
        lines += text->bytes[i] == '\n';
    FOR_TOKENS (token, unit) {
        text_add(text, token->rewritten ? token->rewritten : spelling(token));
        text_add(text, "\n");
    }
    /* A shader with no declaration is valid, but not to glslang's grammar. */
    if (!unit->token_count)
        text_add(text, "void glvet_nothing();\n");
    return lines;
}

/* A syntax error ends glslang's parse. If its cause is known, the rest can be checked without that statement.
 */
static bool leave_out(Token *statement)
{
    if (!statement->is_faulty || !is(statement->last, ";") || is_left_out(statement->last))
        return false;
    for (Token *token = statement; token <= statement->last; token++) {
        token->rewritten = "";
        token->name->is_at_fault |= token->declares;
    }
    return true;
}

static void compile_tokens(Unit *unit)
{
    Text text = {0};
    bool has_errors = false;
    Token *stop = NULL;
    int parses = 0;
    do {
        size_t first_line = write_tokens(&text, unit);
        free(unit->link_log);
        char *log = compile(unit, text.bytes, &unit->link_log);
        stop = read_compiler_log(unit, log, first_line, &has_errors);
        free(log);
    } while (stop && ++parses < MAX_PARSES && leave_out(stop->statement));
    if (!has_errors && !unit->language.es)
        unit->compiled = copy_string(text.bytes);
    text_free(&text);
}

/* False when the tokens that come out are not to be relied on. */
static bool run_preprocessor(Unit *unit, const ShaderSource *source)
{
    char *prepared = prepare_source(unit, source);
    char *log = NULL;
    char *preprocessed = preprocess(prepared, &log);

    read_tokens(unit, source, preprocessed);
    read_preprocessor_log(unit, log, preprocessed);
    bool is_whole = !strstr(log, "ERROR: ");
    free(preprocessed);
    free(log);
    free(prepared);
    return is_whole;
}

/* Programs often count the terminator in a length, and drivers stop there. They differ about any more text.
 */
static bool has_text_after_null(const ShaderSource *source)
{
    for (size_t i = strlen(source->text); i < source->length; i++)
        if (source->text[i])
            return true;
    return false;
}

void check_shader(Unit *unit, const Target *target, const ShaderSource *source)
{
    unit->target = target;
    unit->stage = stage_of_type(source->stage);
    if (unit->stage == STAGE_COUNT) {
        doubt(&unit->judgement, "glvet does not know that stage");
    } else if (has_text_after_null(source)) {
        doubt(&unit->judgement, "a source has text after a null character");
    } else if (run_preprocessor(unit, source)) {
        make_outline(unit);
        find_uses(unit);
        adapt_to_glslang(unit);
        check_words(unit);
        check_declarations(unit);
        if (target->webgl)
            check_webgl(unit);
        compile_tokens(unit);
        /* With one shader to a stage, browsers do not wait for the link. */
        if (target->webgl && unit->link_log)
            read_link_log(&unit->judgement, unit, 0, unit->link_log);
        if (unit->judgement.verdict == VERDICT_VALID)
            check_unwritten_variables(unit);
    }
    for (size_t i = 0; i < unit->judgement.remark_count; i++)
        unit->judgement.remarks[i].place = place_of_row(unit, unit->judgement.remarks[i].place.row);
    unit->target = NULL;
}
