/* The keywords and built-ins that only some versions of GLSL have, and what to write without them. Static. */
#pragma once

#include "api/types.h"

/* A range of versions of each language, as #version has them. A first of 0 is none, and a last of 0 no end.
 */
typedef struct GlslVersions {
    uint16_t gl, gl_until, es, es_until;
} GlslVersions;

typedef struct GlslWord {
    const char *name;      /* a final * stands for any rest */
    GlslVersions versions; /* `gl_until` binds only the core profile */
    ExtensionId extension; /* one that adds it to other versions */
    const char *replacement;
} GlslWord;

/* Each gives null for a word that the table lacks. */
const GlslWord *glsl_word(const char *name, size_t length);
const char *glsl_replacement(const char *name, size_t length);
