#include "findings/settings.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "api/memory.h"
#include "api/names.h"
#include "findings/suppressions.h"

#define PREFIX "GLVET_"

typedef enum Kind { KIND_TARGETS, KIND_RULES, KIND_PATH, KIND_TEXT, KIND_SWITCH, KIND_STATUS } Kind;

typedef struct Setting {
    const char *option;
    const char *variable; /* after PREFIX */
    Kind kind;
    size_t offset;
} Setting;

static const Setting table[] = {
    {"target", "TARGET", KIND_TARGETS, offsetof(Settings, target_text)},
    {"trace", "TRACE", KIND_PATH, offsetof(Settings, trace)},
    {"findings", "FINDINGS", KIND_PATH, offsetof(Settings, findings)},
    {"driver-errors", "DRIVER_ERRORS", KIND_SWITCH, offsetof(Settings, driver_errors)},
    {"repeat", "REPEAT", KIND_SWITCH, offsetof(Settings, repeat)},
    {"backtrace", "BACKTRACE", KIND_SWITCH, offsetof(Settings, backtrace)},
    {"break", "BREAK", KIND_SWITCH, offsetof(Settings, stop_in_debugger)},
    {"error-exitcode", "ERROR_EXITCODE", KIND_STATUS, offsetof(Settings, error_exitcode)},
    {"enable", "ENABLE", KIND_RULES, offsetof(Settings, enable)},
    {"disable", "DISABLE", KIND_RULES, offsetof(Settings, disable)},
    {"suppress", "SUPPRESS", KIND_PATH, offsetof(Settings, suppress)},
    {"write-suppressions", "WRITE_SUPPRESSIONS", KIND_PATH, offsetof(Settings, write_suppressions)},
    {"shared-counts", "LEDGER", KIND_TEXT, offsetof(Settings, shared_counts)},
};

void settings_defaults(Settings *settings)
{
    *settings = (Settings){.target_text = "auto", .driver_errors = true};
    target_list_parse(&settings->targets, settings->target_text, NULL);
}

static const char *absolute_path(const char *path)
{
    Text whole = {0};
    char *folder = path[0] == '/' ? NULL : getcwd(NULL, 0);
    if (folder)
        text_printf(&whole, "%s/", strcmp(folder, "/") == 0 ? "" : folder);
    text_add(&whole, path);
    free(folder);
    return whole.bytes;
}

static const char *trimmed(const char *value, size_t *length)
{
    value += strspn(value, " \t");
    *length = strlen(value);
    while (*length && strchr(" \t\r\n", value[*length - 1]))
        --*length;
    return value;
}

static void read_switch(bool *member, const char *value, Text *error)
{
    static const char *const words[] = {"off", "on", "0", "1", "no", "yes", "false", "true"};
    size_t length = 0;
    const char *word = trimmed(value, &length);
    Nearest nearest = {.typed = value};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (name_compare(word, length, words[i]) == 0) {
            *member = i % 2;
            return;
        }
    }
    nearest_offer(&nearest, "on");
    nearest_offer(&nearest, "off");
    text_add_quoted(error, value, strlen(value));
    text_printf(error, " is neither on nor off; the nearest is %s", nearest.name);
}

static void read_status(int *member, const char *value, Text *error)
{
    size_t length = 0;
    const char *digits = trimmed(value, &length);
    long status = strtol(digits, NULL, 10);
    if (length && strspn(digits, "0123456789") == length && status <= 255) {
        *member = (int)status;
        return;
    }
    text_add_quoted(error, value, strlen(value));
    text_add(error, " is not an exit status from 0 to 255");
}

static void read_value(Settings *settings, const Setting *setting, const char *value, Text *error)
{
    void *member = (char *)settings + setting->offset;
    switch (setting->kind) {
    case KIND_TARGETS:
        settings->target_text =
            target_list_parse(&settings->targets, value, error) ? copy_string(value) : "auto";
        break;
    case KIND_RULES:
        *(RuleList *)member = (RuleList){copy_string(value)};
        rule_set_parse(&((RuleList *)member)->rules, value, error);
        break;
    case KIND_PATH:
        *(const char **)member = absolute_path(value);
        break;
    case KIND_TEXT:
        *(const char **)member = copy_string(value);
        break;
    case KIND_SWITCH:
        read_switch(member, value, error);
        break;
    case KIND_STATUS:
        read_status(member, value, error);
        break;
    }
}

static void apply(Settings *settings, const Setting *setting, const char *value, bool is_variable,
                  Text *complaints)
{
    Text error = {0};
    read_value(settings, setting, value, &error);
    if (error.length)
        text_printf(complaints, "glvet: %s%s: %s\n", is_variable ? PREFIX : "--",
                    is_variable ? setting->variable : setting->option, error.bytes);
    text_free(&error);
}

static const Setting *find_option(const char *option)
{
    for (size_t i = 0; i < COUNT_OF(table); i++)
        if (strcmp(option, table[i].option) == 0)
            return &table[i];
    return NULL;
}

bool setting_exists(const char *option)
{
    return find_option(option) != NULL;
}

void settings_set(Settings *settings, const char *option, const char *value, Text *complaints)
{
    apply(settings, find_option(option), *value ? value : "on", false, complaints);
}

/* What follows PREFIX in an entry of the environment, or null. */
static const char *after_prefix(const char *entry)
{
    return name_compare(entry, strnlen(entry, strlen(PREFIX)), PREFIX) == 0 ? entry + strlen(PREFIX) : NULL;
}

static const Setting *find_variable(const char *entry)
{
    const char *name = after_prefix(entry);
    for (size_t i = 0; name && i < COUNT_OF(table); i++)
        if (name_compare(name, strcspn(name, "="), table[i].variable) == 0)
            return &table[i];
    return NULL;
}

/* Scripts have variables of their own, such as GLVET_HOME, so only a name close to a setting's is a slip. */
static void complain_if_misspelt(const char *name, Text *complaints)
{
    char *typed = copy_text(name, strcspn(name, "="));
    Nearest nearest = {.typed = typed};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        nearest_offer(&nearest, table[i].variable);
    bool begins_alike = name_compare(typed, strnlen(typed, strlen(nearest.name)), nearest.name) == 0;
    if (nearest.distance <= strlen(typed) || begins_alike) {
        text_add(complaints, "glvet: unknown variable " PREFIX);
        text_add_printable(complaints, typed, strlen(typed));
        text_printf(complaints, "; the nearest is " PREFIX "%s\n", nearest.name);
    }
    free(typed);
}

void settings_from_environment(Settings *settings, Text *complaints)
{
    settings_defaults(settings);
    for (char **entry = environ; entry && *entry; entry++) {
        const char *equals = strchr(*entry, '=');
        if (!after_prefix(*entry) || !equals || !equals[1])
            continue;
        const Setting *setting = find_variable(*entry);
        if (setting)
            apply(settings, setting, equals + 1, true, complaints);
        else
            complain_if_misspelt(after_prefix(*entry), complaints);
    }
}

void setting_unset_variable(const char *option)
{
    const Setting *setting = find_option(option);
    for (size_t i = 0; environ && environ[i];) {
        if (find_variable(environ[i]) != setting || !strchr(environ[i], '=')) {
            i++;
            continue;
        }
        char *name = copy_text(environ[i], strcspn(environ[i], "="));
        unsetenv(name);
        free(name);
    }
}

static void write_value(Text *text, const Settings *settings, const Setting *setting)
{
    const void *member = (const char *)settings + setting->offset;
    if (setting->kind == KIND_SWITCH)
        text_add(text, *(const bool *)member ? "on" : "off");
    else if (setting->kind == KIND_STATUS)
        text_printf(text, "%d", *(const int *)member);
    else if (*(const char *const *)member)
        text_add(text, *(const char *const *)member);
}

void settings_export(const Settings *settings)
{
    Settings defaults;
    settings_defaults(&defaults);
    for (const Setting *setting = table; setting < table + COUNT_OF(table); setting++) {
        Text name = {0};
        Text value = {0};
        Text usual = {0};
        text_printf(&name, PREFIX "%s", setting->variable);
        write_value(&value, settings, setting);
        write_value(&usual, &defaults, setting);
        setting_unset_variable(setting->option);
        if (strcmp(text_string(&value), text_string(&usual)) != 0)
            setenv(name.bytes, text_string(&value), 1);
        text_free(&name);
        text_free(&value);
        text_free(&usual);
    }
}
