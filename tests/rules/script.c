#include "tests/rules/script.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/memory.h"
#include "api/text.h"

/* Static, so that its lines stay reachable for the leak checker. */
static Scripts definitions;

const char *after_keyword(const char *line, const char *word)
{
    size_t length = strlen(word);
    return strncmp(line, word, length) == 0 && line[length] == ' ' ? line + length + 1 : NULL;
}

static Script *add_script(Scripts *scripts, const char *title)
{
    scripts->items = grow_array(scripts->items, &scripts->capacity, scripts->count + 1, sizeof(Script));
    scripts->items[scripts->count] = (Script){copy_string(title)};
    return &scripts->items[scripts->count++];
}

static void add_line(Script *script, Line line)
{
    script->lines = grow_array(script->lines, &script->capacity, script->count + 1, sizeof(Line));
    script->lines[script->count++] = line;
}

__attribute__((noreturn)) static void refuse(Line line, const char *why)
{
    fprintf(stderr, "%s:%d: %s: %s\n", line.file, line.number, why, line.text);
    exit(EXIT_FAILURE);
}

/* With `turn` in place of each `$`, unless that is 0. */
static Line line_for_turn(Line line, long turn)
{
    if (!turn || !strchr(line.text, '$'))
        return line;
    Text text = {0};
    for (const char *at = line.text; *at; at++) {
        if (*at == '$')
            text_printf(&text, "%ld", turn);
        else
            text_add_bytes(&text, at, 1);
    }
    line.text = text.bytes;
    return line;
}

static void use_definition(Script *script, size_t first_of_file, Line line, const char *name, long turn)
{
    for (size_t i = definitions.count; i-- > first_of_file;) {
        const Script *definition = &definitions.items[i];
        if (definition != script && strcmp(definition->title, name) == 0) {
            for (size_t j = 0; j < definition->count; j++)
                add_line(script, line_for_turn(definition->lines[j], turn));
            return;
        }
    }
    refuse(line, "nothing is defined by this name");
}

static void repeat_definition(Script *script, size_t first_of_file, Line line)
{
    char *name = NULL;
    long turns = strtol(after_keyword(line.text, "repeat"), &name, 10);
    for (long turn = 1; turn <= turns; turn++)
        use_definition(script, first_of_file, line, name + strspn(name, " "), turn);
}

void scripts_read(Scripts *cases, const char *path)
{
    Line line = {"", path};
    FILE *file = fopen(path, "r");
    if (!file)
        refuse(line, "cannot be opened");
    size_t first_of_file = definitions.count;
    Script *script = NULL;
    char *buffer = NULL;
    for (size_t capacity = 0; getline(&buffer, &capacity, file) >= 0;) {
        buffer[strcspn(buffer, "\n")] = '\0';
        line.text = buffer + strspn(buffer, " ");
        line.number++;
        if (!*line.text || *line.text == '#')
            continue;
        if (after_keyword(line.text, "case"))
            script = add_script(cases, after_keyword(line.text, "case"));
        else if (after_keyword(line.text, "define"))
            script = add_script(&definitions, after_keyword(line.text, "define"));
        else if (!script)
            refuse(line, "belongs to no case");
        else if (after_keyword(line.text, "use"))
            use_definition(script, first_of_file, line, after_keyword(line.text, "use"), 0);
        else if (after_keyword(line.text, "repeat"))
            repeat_definition(script, first_of_file, line);
        else
            add_line(script, (Line){copy_string(line.text), path, line.number});
    }
    free(buffer);
    fclose(file);
}
