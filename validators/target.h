/* Targets: whose rules apply. A target is a plain value. */
#pragma once

#include "api/facts.h"
#include "api/text.h"

enum { MAX_TARGETS = 16, TARGET_NAME_SIZE = 160 };

typedef struct Target {
    char name[TARGET_NAME_SIZE]; /* for messages: "gl1.1", or for `auto` such as "this GL 4.5 core context" */
    bool live;                   /* `auto` */
    bool es;                     /* WebGL too */
    bool core;                   /* desktop GL without what 3.1 removed */
    uint8_t version;             /* 46 is 4.6. WebGL 1 and 2 have those of ES 2.0 and 3.0. */
    uint8_t webgl;               /* 1, 2, or 0 for neither */
    ExtensionSet extensions;
} Target;

typedef struct TargetList {
    Target targets[MAX_TARGETS];
    size_t count;
} TargetList;

enum { NO_WEBGL = 0xFF };

/* Something that only some targets have. A difference between versions is one of these, never a condition in
 * a rule: {.gl = 20, .es = 20, .extensions = {EXTENSION_ARB_texture_non_power_of_two}}. */
typedef struct Feature {
    uint8_t gl;       /* the first desktop version, or 0 for none */
    uint8_t gl_until; /* the last one, or 0 for all later ones */
    uint8_t es;       /* the first ES version: 11, 20, 30, 31 or 32 */
    uint8_t es_until;
    uint8_t webgl;          /* the first WebGL version, NO_WEBGL, or 0 to follow ES */
    bool legacy;            /* the core profile lacks it, whatever its extensions */
    bool core_only;         /* of desktop targets, only the core profile has it */
    uint16_t extensions[6]; /* any one of these provides it too */
} Feature;

static inline bool target_has_extension(const Target *target, ExtensionId extension)
{
    return extension_set_has(&target->extensions, extension);
}

bool target_has(const Target *target, const Feature *feature);

/* By the registry. A value is defined when any of its names is. */
bool target_provides(const Target *target, const Availability *availability);
bool target_has_function(const Target *target, FunctionId function);
bool target_has_enum(const Target *target, GLenum value);

/* Whether only extensions define an enum, and the target has one of them: it may then have a use that glvet's
 * tables lack. */
bool is_extension_enum(const Target *target, GLenum value);

/* What `auto` means for a context. */
Target target_of_context(const ContextFact *context);

/* Reads "gl1.1,gles3.0+GL_EXT_color_buffer_float" in any letter case; "all" is every named target. On failure
 * `error` gets one line with the nearest valid name, and the list is `auto` alone. */
bool target_list_parse(TargetList *list, const char *text, Text *error);

/* "gl1.1, gles2.0 and webgl1" for the targets whose bits are set. */
void target_list_describe(const TargetList *list, uint32_t chosen, Text *text);

/* The names that target_list_parse knows, beginning with "auto"; null past the last. */
const char *target_name(size_t index);
