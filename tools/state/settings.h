/* GL's settings and the functions that set them. All static, and generated from settings.txt. */
#pragma once

#include "api/functions.h"

typedef enum Section {
    SECTION_UNDER_WAY,
    SECTION_FRAMEBUFFER,
    SECTION_PROGRAM,
    SECTION_ARRAYS,
    SECTION_TEXTURES,
    SECTION_BUFFERS,
    SECTION_TRANSFORM,
    SECTION_LIGHTING,
    SECTION_RASTERIZATION,
    SECTION_TESTS,
    SECTION_BLENDING,
    SECTION_PIXELS,
    SECTION_OTHER,
    SECTION_COUNT
} Section;

typedef enum Form {
    FORM_SWITCH,
    FORM_BOOLEAN,
    FORM_ENUM,
    FORM_OPERAND, /* an enum, of which 0 and 1 are GL_ZERO and GL_ONE */
    FORM_CHOICE,  /* an enum, of which they are GL_FALSE and GL_TRUE */
    FORM_INTEGER,
    FORM_MASK,
    FORM_REAL,
    FORM_COLOR,  /* real, and an integer's whole range stands for 1 */
    FORM_DOUBLE, /* of a uniform */
    FORM_OBJECT, /* a binding; its row has the kind of object in place of this */
    FORM_CALL,   /* only the call that set it can tell it */
} Form;

/* What there is one of a setting for. */
typedef enum SettingScope {
    PER_CONTEXT,
    /* A call sets one of these, or every one. */
    PER_BUFFER,
    PER_VIEWPORT,
    PER_FACE,
    PER_MATERIAL,
    /* A call sets one. */
    PER_WORD,
    PER_LIGHT,
    PER_ATTRIBUTE,
    PER_COORDINATES, /* a unit, which is 0 unless the call names one */
    PER_UNIT,        /* a unit, which is the active one unless the call names one */
    PER_GENERATOR,   /* such a unit times four, and one of S, T, R and Q */
    /* An object has it. */
    PER_TEXTURE, /* or sampler */
    PER_ARRAY,
} SettingScope;

static inline bool scope_has_every(SettingScope scope)
{
    return scope >= PER_BUFFER && scope <= PER_MATERIAL;
}

/* The bits of glPushAttrib, and above them those of glPushClientAttrib. */
typedef uint64_t AttribGroups;

enum { CLIENT_GROUPS_SHIFT = 32 };

typedef struct Setting {
    const char *label;
    GLenum name;
    Section section;
    Form form;
    SettingScope scope;
    AttribGroups groups;
    int count;              /* of its numbers */
    const double *defaults; /* NaN where the table does not know */
    int default_count;      /* of such sets; the last serves all higher indices */

    GLenum back; /* glGet's name for the back face's */
    ObjectKind kind;
    GLenum target;
    bool always;                /* it is listed even at its default */
    bool clamped;               /* to between 0 and 1 */
    bool covers_surface;        /* its default is the size of the context's first surface */
    bool eye_vector, eye_plane; /* the modelview matrix transforms it when it is set */
} Setting;

extern const Setting gl_settings[];
extern const size_t gl_setting_count;

/* How a function sets one setting. A position is an argument's, or -1. */
typedef struct Assignment {
    uint16_t setting;
    int8_t selector_at; /* the assignment holds when this argument is `selector` */
    GLenum selector;
    int8_t index_at;
    int8_t count_at;  /* of the indices that it sets, from that one on */
    int8_t values_at; /* the arguments from here on are its values, with arrays spread out, */
    uint8_t skipped;  /* of which so many are another setting's */
    bool is_fixed, is_normalized;
} Assignment;

typedef struct Assignments {
    const Assignment *items;
    uint16_t count;
    bool sets_nothing; /* whatever its Effect says */
} Assignments;

extern const Assignments assignments[FUNCTION_COUNT];

/* The matrix that a function loads, or multiplies by. */
typedef enum MatrixShape {
    SHAPE_IDENTITY,
    SHAPE_GIVEN,
    SHAPE_TRANSPOSED,
    SHAPE_TRANSLATION,
    SHAPE_SCALING,
    SHAPE_ROTATION,
    SHAPE_ORTHO,
    SHAPE_FRUSTUM,
} MatrixShape;

typedef struct MatrixMaker {
    uint8_t shape; /* a MatrixShape */
    bool is_fixed;
} MatrixMaker;

extern const MatrixMaker matrix_makers[FUNCTION_COUNT];
