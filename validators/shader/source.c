#include "validators/shader/source.h"

#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "api/memory.h"

/* Well past what is checked, so that the driver's log still gets its excerpt. */
enum { LONGEST_KEPT = 16 << 20 };

static void join_strings(Source *source, const Data *strings, size_t count)
{
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        if (strings[i].state != DATA_PRESENT || strings[i].size > LONGEST_KEPT - length)
            return;
        length += strings[i].size;
    }
    source->string_lengths = allocate(count + 1, sizeof *source->string_lengths);
    source->text = malloc(length + 1);
    if (!source->text)
        return;
    for (size_t i = 0; i < count; i++) {
        memcpy(source->text + source->length, strings[i].bytes, strings[i].size);
        source->length += source->string_lengths[i] = strings[i].size;
    }
    source->text[length] = '\0';
    source->string_count = count;
    source->hash = (uint32_t)XXH3_64bits(source->text, length);
}

Source *source_create(GLenum type, const Data *strings, size_t count)
{
    Source *source = allocate(1, sizeof *source);
    *source = (Source){.references = 1, .type = type, .shader.kind = OBJECT_SHADER};
    if (strings)
        join_strings(source, strings, count);
    return source;
}

void source_name(Source *source, const Object *shader)
{
    char *label = shader->label ? copy_string(shader->label) : NULL;
    free(source->shader.label);
    source->shader.label = label;
    source->shader.name = shader->name;
}

Source *source_hold(Source *source)
{
    if (source)
        source->references++;
    return source;
}

void source_drop(Source *source)
{
    if (!source || --source->references > 0)
        return;
    free(source->shader.label);
    free(source->text);
    free(source->string_lengths);
    free(source->unanswered);
    free(source);
}

void shader_sources_free(ShaderSources *sources)
{
    source_drop(sources->given);
    source_drop(sources->compiled);
    *sources = (ShaderSources){0};
}

void linked_sources_free(LinkedSources *linked)
{
    for (size_t i = 0; i < linked->count; i++)
        source_drop(linked->sources[i]);
    free(linked->sources);
    free(linked->unanswered);
    *linked = (LinkedSources){0};
}
