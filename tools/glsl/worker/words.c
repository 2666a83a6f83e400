/* Keywords and built-ins that the shader's version lacks or has deprecated. glslang misses some, and stops at
 * the first of others. */
#include "tools/glsl/worker/steps.h"

enum { FIRST_CORE = 140 };

/* The word in its own meaning, and not as a name that the shader chose. */
static bool is_built_in_use(const Token *token)
{
    if (token->declaration)
        return token->declaration->kind == DECLARED_BUILT_IN;
    if (token->name->is_function || is(token - 1, ".") || is_in_layout(token))
        return false;
    if (is_one_of(spelling(token), "in out"))
        return !token->outer;
    /* Alone it is an undeclared variable. */
    return token[1].kind == TOKEN_WORD || is_one_of(spelling(token + 1), "( [");
}

static bool has_word(const Unit *unit, const GlslWord *word)
{
    GlslVersions versions = word->versions;
    if (unit->language.compatibility)
        versions.gl_until = 0;
    return language_in(unit->language, versions) || extension_set_has(&unit->enabled, word->extension);
}

/* Without such a qualifier, glslang can go on to the rest of the statement and of the shader. */
static void leave_out_qualifier(Token *token)
{
    Token *last = token;
    if (is(token, "precision"))
        last = token->statement->last;
    else if (is(token, "layout") && is(token + 1, "("))
        last = token[1].partner;
    else if (!is_one_of(spelling(token),
                        "in out attribute varying flat smooth noperspective centroid lowp mediump highp"))
        return;
    for (; token <= last; token++)
        token->rewritten = "";
}

static void report_missing(Unit *unit, Token *token)
{
    const GlslWord *word = token->name->word;
    const char *extension = extension_names[word->extension];
    LanguageName language = language_name(unit->language);
    bool is_removed = word->versions.gl_until && (!unit->language.es || unit->language.version > 100);
    if (word->extension && !is_removed && has_glsl_extension(unit, word->extension)) {
        Text fix = {0};
        text_printf(&fix, "write `#extension %s : require` before the first declaration", extension);
        remark(unit, REMARK_EXTENSION, token, fix.bytes,
               "`%s` needs %s in %s, and the shader does not enable it", spelling(token), extension,
               language.text);
        text_free(&fix);
    } else if (word->extension && !word->versions.gl_until) {
        remark(unit, REMARK_EXTENSION, token, word->replacement,
               "%s has no `%s` without %s, which is not supported", language.text, spelling(token),
               extension);
    } else {
        remark(unit, REMARK_REMOVED, token, word->replacement, "%s has no `%s`%s", language.text,
               spelling(token), is_one_of(spelling(token), "in out") ? " outside a list of parameters" : "");
    }
}

/* GLSL 1.10 §3.6 reserves the type. */
static void check_rectangle(Unit *unit, Token *token)
{
    if (starts_with(spelling(token), "sampler2DRect") && !token->declares && !unit->language.es &&
        !has_glsl_extension(unit, EXTENSION_ARB_texture_rectangle))
        remark(unit, REMARK_UNPORTABLE, token, "use a sampler2D, with coordinates from 0 to 1",
               "`%s` needs GL_ARB_texture_rectangle, which is not promised", spelling(token));
}

/* Each word is reported at its first use. */
void check_words(Unit *unit)
{
    Language language = unit->language;
    /* GLSL 1.40 §4.3.5.1 and GLSL ES 3.00 §4.3.7. */
    FOR_DECLARATIONS (block, unit)
        if (block->kind == DECLARED_BLOCK && !unit->hazard &&
            !language_in(language, (GlslVersions){.gl = 140, .es = 300}))
            remark(unit, REMARK_REMOVED, block->name, "declare each member on its own",
                   "%s has no interface blocks, such as `%s`", language_name(language).text,
                   spelling(block->name));
    FOR_TOKENS (token, unit) {
        Name *name = token->name;
        check_rectangle(unit, token);
        if (!name->word || !is_built_in_use(token) || is_left_out(token))
            continue;
        bool is_old = name->word->versions.gl_until;
        if (has_word(unit, name->word)) {
            if (is_old && !language.es && !language.compatibility && language.version >= FIRST_CORE &&
                !name->is_warned_of)
                remark(unit, REMARK_UNPORTABLE, token, name->word->replacement,
                       "`%s` is deprecated in %s, and strict drivers refuse it", name->text,
                       language_name(language).text);
            name->is_warned_of = true;
        } else if (!unit->hazard || is_old) {
            if (!name->is_at_fault)
                report_missing(unit, token);
            name->is_at_fault = token->statement->is_faulty = true;
            leave_out_qualifier(token);
        }
    }
}
