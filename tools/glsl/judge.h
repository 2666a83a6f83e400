/* The judge: whether a target's shading language takes a shader, or a program of several. It runs glslang in
 * a process of its own, and waits for it. A judge is for one thread, and judges each source only once. */
#pragma once

#include "validators/target.h"

/* A shader past one of these is not checked. The seconds are the processor's. */
enum { MAX_SOURCE_MIB = 4, MAX_SHADER_SECONDS = 2, MAX_SHADER_MEMORY_MIB = 512 };

typedef struct ShaderSource {
    GLenum stage;     /* GL_VERTEX_SHADER and the like */
    const char *text; /* the strings of glShaderSource, joined; any bytes */
    size_t length;
    const size_t *string_lengths; /* may be null for a single string */
    size_t string_count;
} ShaderSource;

typedef enum RemarkKind {
    /* The target must refuse the shader. */
    REMARK_VERSION,        /* it lacks that #version; the rest was checked as the target's own */
    REMARK_EXTENSION,      /* it lacks a required extension, or a feature is used without its #extension */
    REMARK_LATE_EXTENSION, /* #extension after code */
    REMARK_REMOVED,        /* a built-in or a keyword that this version or profile lacks */
    REMARK_REDECLARED,     /* a built-in that cannot be declared again, or not so */
    REMARK_NO_PRECISION,   /* a type with no default precision */
    REMARK_WEBGL,          /* one of WebGL's restrictions */
    REMARK_LANGUAGE,       /* any other rule of the language */

    /* The target must refuse the link. */
    REMARK_UNMATCHED_INPUT, /* an input that the stage before does not have */
    REMARK_STAGE_MISMATCH,  /* a type, interpolation, precision or the like differs between stages */
    REMARK_MIXED_VERSIONS,
    REMARK_LINK, /* any other rule, such as a missing stage or function */

    /* Warnings: the specification does not demand a refusal. */
    REMARK_UNPORTABLE,      /* strict drivers refuse it, as they do a deprecated built-in */
    REMARK_NEVER_WRITTEN,   /* a variable is read and never written */
    REMARK_NO_POSITION,     /* link: the last stage before the rasterizer never writes gl_Position */
    REMARK_UNWRITTEN_INPUT, /* link: the stage before declares an input, and never writes it */
    REMARK_LIMIT,           /* link: more uniforms, varyings or samplers than a named target promises */
    REMARK_KIND_COUNT
} RemarkKind;

static inline bool remark_refuses(RemarkKind kind)
{
    return kind < REMARK_UNPORTABLE;
}

typedef struct Place {
    uint32_t row; /* the line of the joined text, from 1, or 0 for none. A line ends at LF, CR or CRLF. */
    uint32_t string, line; /* what the language calls it, following the strings and #line */
} Place;

/* Its texts are one printable line each. They do not name the target, so that equal remarks can be folded. */
typedef struct Remark {
    RemarkKind kind;
    size_t shader; /* for a link, the index of the shader that `place` is in */
    Place place;
    char *message;
    char *fix; /* what to write instead, or null */
} Remark;

typedef enum JudgeVerdict {
    VERDICT_VALID, /* it may still have warnings */
    VERDICT_REFUSED,
    VERDICT_NOT_CHECKED,
} JudgeVerdict;

typedef struct Judgement {
    JudgeVerdict verdict;
    char *reason;    /* why it was not checked: "glslang does not know GL_EXT_gpu_shader4" */
    Remark *remarks; /* a shader's are in the order of their rows */
    size_t remark_count;
    bool lacks_point_size; /* link: on ES, points drawn with this program have no defined size */
} Judgement;

typedef struct Judge Judge;

/* Starts no process until a shader needs one. */
Judge *judge_create(void);
void judge_destroy(Judge *judge);

/* False for such as gl1.1, whose calls for shaders are errors already. Ask nothing more about those. */
bool has_shading_language(const Target *target);

/* The judge owns both kinds of result, which last until it is next asked. */
const Judgement *judge_shader(Judge *judge, const Target *target, const ShaderSource *source);

/* The remarks are the link's own. If one of the shaders is refused, so is the link, perhaps with no remark.
 */
const Judgement *judge_link(Judge *judge, const Target *target, const ShaderSource *sources, size_t count,
                            bool separable);
