#include "findings/suppressions.h"

#include <stdlib.h>
#include <string.h>

#include "api/memory.h"
#include "api/names.h"
#include "findings/format.h"
#include "findings/text_file.h"

#define BLANKS " \t"

enum { MOST_COMPLAINTS = 5, LONGEST_QUOTE = 80 };

typedef enum Field { FIELD_RULE, FIELD_FUNCTION, FIELD_MODULE, FIELD_CALLER, FIELD_COUNT } Field;

static const char *const field_names[FIELD_COUNT] = {"rule", "function", "module", "caller"};

struct Suppression {
    char *patterns[FIELD_COUNT]; /* null matches anything */
};

/* In any letter case, where * stands for any run of characters. */
static bool matches(const char *pattern, const char *name)
{
    const char *after_star = NULL;
    const char *retry = NULL;
    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            retry = name;
        } else if (*pattern && name_compare(pattern, 1, (char[]){*name, '\0'}) == 0) {
            pattern++;
            name++;
        } else if (after_star) {
            pattern = after_star;
            name = ++retry;
        } else {
            return false;
        }
    }
    return !pattern[strspn(pattern, "*")];
}

static bool refuse(Text *error, const char *what, const char *typed, const char *nearest)
{
    text_printf(error, "unknown %s ", what);
    text_add_quoted(error, typed, strnlen(typed, LONGEST_QUOTE));
    text_printf(error, "; the nearest is %s", nearest);
    return false;
}

static bool add_rules(RuleSet *set, const char *pattern, Text *error)
{
    bool found = false;
    for (RuleId rule = 0; rule < RULE_COUNT; rule++)
        if (matches(pattern, rules[rule].id))
            found = set->has[rule] = true;
    if (!found && !error->length)
        refuse(error, "rule", pattern, rule_nearest(pattern));
    return found;
}

bool rule_set_parse(RuleSet *set, const char *list, Text *error)
{
    char *copy = copy_string(list);
    bool valid = true;
    for (char *rest = copy; rest;) {
        const char *name = strsep(&rest, ",[]\r\n" BLANKS);
        if (*name && !add_rules(set, name, error))
            valid = false;
    }
    free(copy);
    return valid;
}

static bool check_function(const char *pattern, Text *error)
{
    for (FunctionId function = 0; function < FUNCTION_COUNT; function++)
        if (matches(pattern, functions[function].name))
            return true;
    Nearest nearest = {.typed = pattern};
    for (FunctionId function = 0; function < FUNCTION_COUNT; function++)
        nearest_offer(&nearest, functions[function].name);
    refuse(error, "GL function", pattern, nearest.name);
    text_add(error, matches("*gl*", pattern) ? "" : ", and a function of the program goes after caller=");
    return false;
}

/* Takes the word or the quoted text at `*at`, and the blanks after it. Null when a quote is not closed. */
static char *take_word(const char **at, const char *enders, Text *error)
{
    bool is_quoted = **at == '"' || **at == '\'';
    const char *start = *at + is_quoted;
    const char *end = is_quoted ? strchr(start, **at) : start + strcspn(start, enders);
    if (!end) {
        text_add(error, "a quote is not closed");
        return NULL;
    }
    *at = end + is_quoted + strspn(end + is_quoted, BLANKS);
    return copy_text(start, end - start);
}

static Field find_field(const char *typed, Text *error)
{
    Nearest nearest = {.typed = typed};
    for (Field field = 0; field < FIELD_COUNT; field++) {
        if (name_equals(typed, field_names[field]))
            return field;
        nearest_offer(&nearest, field_names[field]);
    }
    refuse(error, "field", typed, nearest.name);
    return FIELD_COUNT;
}

/* Reads the value after "KEY". */
static bool take_value(Suppression *entry, const char *key, const char **at, Text *error)
{
    Field field = find_field(key, error);
    if (field == FIELD_COUNT)
        return false;
    if (entry->patterns[field]) {
        text_printf(error, "the %s is given twice; use a line for each", field_names[field]);
        return false;
    }
    *at += 1 + strspn(*at + 1, BLANKS);
    char *value = entry->patterns[field] = take_word(at, "#,;" BLANKS, error);
    if (value && !*value)
        text_printf(error, "%s= has no value", field_names[field]);
    return value && *value;
}

/* Reads KEY=VALUE, or a rule by itself, with or without the brackets that it has in a finding. */
static bool take_item(Suppression *entry, const char **at, Text *error)
{
    char *word = take_word(at, "#,;=:]" BLANKS, error);
    if (!word)
        return false;
    bool valid = false;
    if (**at == '=' || **at == ':') {
        valid = take_value(entry, word, at, error);
    } else if (!entry->patterns[FIELD_RULE]) {
        entry->patterns[FIELD_RULE] = copy_string(word + (*word == '['));
        *at += **at == ']';
        valid = true;
    } else {
        text_add(error, "expected function=, module= or caller= before ");
        text_add_quoted(error, word, strnlen(word, LONGEST_QUOTE));
    }
    free(word);
    return valid;
}

static bool check_names(const Suppression *entry, Text *error)
{
    RuleSet named = {0};
    const char *rule = entry->patterns[FIELD_RULE];
    const char *function = entry->patterns[FIELD_FUNCTION];
    return (!rule || add_rules(&named, rule, error)) && (!function || check_function(function, error));
}

static void free_entry(Suppression *entry)
{
    for (Field field = 0; field < FIELD_COUNT; field++)
        free(entry->patterns[field]);
}

bool suppressions_add(Suppressions *suppressions, const char *line, Text *error)
{
    Suppression entry = {0};
    bool valid = true;
    bool is_empty = true;
    while (valid && *(line += strspn(line, ",;" BLANKS)) && *line != '#') {
        valid = take_item(&entry, &line, error);
        is_empty = false;
    }
    valid = valid && check_names(&entry, error);
    if (!valid || is_empty) {
        free_entry(&entry);
        return valid;
    }
    suppressions->entries =
        grow_array(suppressions->entries, &suppressions->capacity, suppressions->count + 1, sizeof entry);
    suppressions->entries[suppressions->count++] = entry;
    return true;
}

bool suppressions_load(Suppressions *suppressions, const char *path, Text *complaints)
{
    Text content = {0};
    Text error = {0};
    Text name = {0};
    size_t mistakes = 0;
    text_add_printable(&name, path, strlen(path));
    if (!text_file_read(path, &content, &suppressions->is_utf16, &error)) {
        text_printf(complaints, "glvet: cannot read the suppressions in %s: %s\n", name.bytes, error.bytes);
        mistakes++;
    }
    suppressions->lacks_newline = content.length && content.bytes[content.length - 1] != '\n';
    char *rest = content.bytes;
    for (size_t line = 1; rest; line++) {
        text_clear(&error);
        if (!suppressions_add(suppressions, strsep(&rest, "\n"), &error) && ++mistakes <= MOST_COMPLAINTS)
            text_printf(complaints, "glvet: %s:%zu: %s\n", name.bytes, line, error.bytes);
    }
    text_free(&content);
    text_free(&error);
    text_free(&name);
    return !mistakes;
}

void suppressions_free(Suppressions *suppressions)
{
    for (size_t i = 0; i < suppressions->count; i++)
        free_entry(&suppressions->entries[i]);
    free(suppressions->entries);
    *suppressions = (Suppressions){0};
}

static bool field_matches(const Suppression *entry, Field field, const char *name)
{
    return !entry->patterns[field] || matches(entry->patterns[field], name);
}

bool suppressions_match(const Suppressions *suppressions, RuleId rule, FunctionId function,
                        const SiteFact *site)
{
    const char *module = site ? site->module : "";
    for (size_t i = 0; i < suppressions->count; i++) {
        const Suppression *entry = &suppressions->entries[i];
        if (field_matches(entry, FIELD_RULE, rules[rule].id) &&
            field_matches(entry, FIELD_FUNCTION, functions[function].name) &&
            field_matches(entry, FIELD_CALLER, site ? site->function : "") &&
            (field_matches(entry, FIELD_MODULE, path_base(module)) ||
             field_matches(entry, FIELD_MODULE, module)))
            return true;
    }
    return false;
}

/* The format has no escapes: a star stands in for each byte that would not be read back as it is. */
static void add_field(Text *line, Field field, const char *name)
{
    if (!*name)
        return;
    const char *quote = strpbrk(name, "#,;' ") ? "\"" : "";
    text_printf(line, " %s=%s", field_names[field], quote);
    for (const char *at = name; *at; at++)
        text_add_bytes(line, *at >= ' ' && *at <= '~' && *at != '"' ? at : "*", 1);
    text_add(line, quote);
}

void suppression_format(Text *line, RuleId rule, FunctionId function, const SiteFact *site)
{
    text_add(line, rules[rule].id);
    add_field(line, FIELD_FUNCTION, functions[function].name);
    if (!site)
        return;
    /* A library's file name ends in its full version, which every update changes. */
    const char *module = path_base(site->module);
    const char *version = strstr(module, ".so.");
    Text pattern = {0};
    text_printf(&pattern, "%.*s%s", (int)(version ? (size_t)(version - module) : strlen(module)), module,
                version ? ".so*" : "");
    add_field(line, FIELD_MODULE, text_string(&pattern));
    add_field(line, FIELD_CALLER, site->function);
    text_free(&pattern);
}
