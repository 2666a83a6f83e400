/* The text of a shader. It is counted, since a link keeps it after the shader is given another, or deleted.
 */
#pragma once

#include "api/call.h"
#include "validators/object.h"

typedef struct Source {
    int references;
    GLenum type;   /* GL_VERTEX_SHADER and the like, or 0 for a stage that glvet does not know */
    Object shader; /* only its kind, name and label; the name is 0 for glCreateShaderProgramv */
    char *text;    /* the strings, joined and terminated; null when they were not captured, or are too long */
    size_t length;
    size_t *string_lengths;
    size_t string_count;
    uint32_t hash;    /* of the text */
    Call *unanswered; /* its last compile, until the driver has said how that went; or null */
} Source;

/* The caller holds it. `strings` may be null. */
Source *source_create(GLenum type, const Data *strings, size_t count);

/* Copies a shader's name and label, for findings that are made when it may be gone. */
void source_name(Source *source, const Object *shader);

/* Each takes null. source_hold returns its argument. */
Source *source_hold(Source *source);
void source_drop(Source *source);

/* A shader's. Either may be null. */
typedef struct ShaderSources {
    Source *given;    /* by the last glShaderSource */
    Source *compiled; /* by the last compile */
} ShaderSources;

/* What a program's last link was made from. */
typedef struct LinkedSources {
    Source **sources;
    size_t count;
    bool is_partial; /* it had more than these: a binary, or a shader with no compiled source */
    bool is_separable, has_feedback;
    bool has_drawn_points;
    Call *unanswered; /* that link, until the driver has said how it went; or null */
} LinkedSources;

/* Each leaves its argument empty. */
void shader_sources_free(ShaderSources *sources);
void linked_sources_free(LinkedSources *linked);
