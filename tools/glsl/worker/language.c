/* The versions of GLSL, and which of them a target takes. */
#include <stdio.h>

#include "tools/glsl/worker/steps.h"

/* GL 4.6 core §1.3.1 and §1.3.3, GLSL 3.30 §3.3 and ES 3.2 §1.6.1. Each language's come in their order. */
static const struct {
    int version;
    bool es;
    Feature feature;
} versions[] = {
    {110, false, {.gl = 10, .legacy = true}},
    {120, false, {.gl = 21, .legacy = true}},
    {130, false, {.gl = 30, .legacy = true}},
    {140, false, {.gl = 31}},
    {150, false, {.gl = 32}},
    {330, false, {.gl = 33}},
    {400, false, {.gl = 40}},
    {410, false, {.gl = 41}},
    {420, false, {.gl = 42}},
    {430, false, {.gl = 43}},
    {440, false, {.gl = 44}},
    {450, false, {.gl = 45}},
    {460, false, {.gl = 46}},
    {100, true, {.gl = 41, .es = 20, .extensions = {EXTENSION_ARB_ES2_compatibility}}},
    {300, true, {.gl = 43, .es = 30, .extensions = {EXTENSION_ARB_ES3_compatibility}}},
    {310, true, {.gl = 45, .es = 31, .extensions = {EXTENSION_ARB_ES3_1_compatibility}}},
    {320, true, {.es = 32, .extensions = {EXTENSION_ARB_ES3_2_compatibility}}},
};

enum { FIRST_WITH_PROFILES = 150 };

bool language_in(Language language, GlslVersions range)
{
    int first = language.es ? range.es : range.gl;
    int last = language.es ? range.es_until : range.gl_until;
    return first && language.version >= first && (!last || language.version <= last);
}

static const char *profile_word(Language language)
{
    if (language.version < FIRST_WITH_PROFILES)
        return "";
    return language.es ? " es" : language.compatibility ? " compatibility" : " core";
}

LanguageName language_name(Language language)
{
    LanguageName name;
    snprintf(name.text, sizeof name.text, "GLSL %s%d.%02d%s", language.es ? "ES " : "",
             language.version / 100 % 10, language.version % 100, language.es ? "" : profile_word(language));
    return name;
}

void add_version_directive(Text *text, Language language)
{
    text_printf(text, "#version %d%s\n", language.version, profile_word(language));
}

static Language own_language(const Target *target)
{
    Language own = {target->es ? 100 : 110, target->es, !target->es && !target->core};
    for (size_t i = 0; i < COUNT_OF(versions); i++)
        if (versions[i].es == target->es && target_has(target, &versions[i].feature))
            own.version = versions[i].version;
    return own;
}

/* GLSL 4.50 §3.3. Returns who has that language, or null when the words name none. */
static const Feature *parse_version(const Target *target, const char *arguments, Language *language)
{
    char number[8] = "", profile[16] = "", more = 0;
    if (sscanf(arguments, " %7[0-9]%*[ ]%15s %c", number, profile, &more) > 2 ||
        (!*profile && sscanf(arguments, " %*[0-9] %c", &more) > 0))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(versions); i++) {
        if (versions[i].version != strtol(number, NULL, 10))
            continue;
        *language = (Language){versions[i].version, versions[i].es};
        if (language->version < FIRST_WITH_PROFILES) {
            language->compatibility = !language->es && (language->version < 140 || !target->core);
            return *profile ? NULL : &versions[i].feature;
        }
        language->compatibility = strcmp(profile, "compatibility") == 0;
        bool fits =
            language->es ? is_one_of(profile, "es") : !*profile || is_one_of(profile, "core compatibility");
        return fits ? &versions[i].feature : NULL;
    }
    return NULL;
}

void choose_language(Unit *unit, const char *arguments, uint32_t row)
{
    const Target *target = unit->target;
    Language *language = &unit->language;
    const Feature *feature = parse_version(target,
                                           arguments    ? arguments
                                           : target->es ? "100"
                                                        : "110",
                                           language);
    if (feature && target_has(target, feature) && !(target->core && language->compatibility))
        return;

    Language own = own_language(target);
    Text fix = {0};
    text_add(&fix, "begin the shader with ");
    add_version_directive(&fix, own);
    fix.bytes[--fix.length] = '\0';
    const char *implied = arguments ? "" : ", which a shader with no #version is,";
    row = row ? row : 1;
    if (feature && target->live) {
        /* The driver took it as the version that it names. A core profile may have the old ones. */
        bool is_optional = target->core && feature->legacy;
        remark_on_row(unit, is_optional ? REMARK_UNPORTABLE : REMARK_VERSION, row, fix.bytes,
                      is_optional ? "%s%s is optional in a core profile, and strict drivers refuse it"
                                  : "%s%s is not a language of this version of GL",
                      language_name(*language).text, implied);
    } else {
        if (feature)
            remark_on_row(unit, REMARK_VERSION, row, fix.bytes,
                          "%s%s is not supported; the rest is checked as %s", language_name(*language).text,
                          implied, language_name(own).text);
        else
            remark_on_row(unit, REMARK_VERSION, row, fix.bytes,
                          "#version%s names no version of GLSL; the rest is checked as %s", arguments,
                          language_name(own).text);
        *language = own;
        unit->is_foreign = true;
    }
    text_free(&fix);
}
