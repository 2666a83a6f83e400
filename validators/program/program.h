/* What is known of a linked program, and which programs a draw runs. Results are borrowed. */
#pragma once

#include "validators/check.h"
#include "validators/program/accesses.h"
#include "validators/program/glsl_types.h"
#include "validators/program/stages.h"
#include "validators/shader/source.h"

enum { UNIT_UNKNOWN = -1 };

/* How a program is sure to read a sampler or an image: see validators/contents/branches.h. */
typedef enum Lookups {
    LOOKUPS_NOT_WORKED_OUT,
    LOOKUPS_UNSURE,
    LOOKUPS_AT_SOME_LEVEL,
    LOOKUPS_FILTERED, /* at the levels that the min filter chooses */
} Lookups;

/* One active sampler or image, or one element of an array of them. */
typedef struct SamplerUniform {
    GLint location;
    GLint unit; /* or UNIT_UNKNOWN, as for a bindless handle */
    const GlslType *type;
    TextureKind kind;
    NumberType number;    /* NUMBER_FLOAT, NUMBER_INT or NUMBER_UINT */
    Access access;        /* of an image */
    GLenum format;        /* that an image's layout declares, or 0 */
    bool continues_array; /* it is the element after the previous one */
    uint64_t set_at;      /* the call that last changed `unit`, or 0 */
    char *name;           /* safe for a terminal */
    Lookups lookups;
} SamplerUniform;

/* An active variable or block, as api/facts.h describes it. */
typedef struct Resource {
    char *name;           /* safe for a terminal */
    const GlslType *type; /* never null */
    GLint location, size;
    GLuint binding;                 /* a block's follows glUniformBlockBinding, */
    uint64_t bound_at;              /* which was last called here, or 0 */
    int64_t data_size, members_end; /* each is 0 when unknown */
    Access access;                  /* of a block or a counter */
    UsedMembers members;            /* of a block */

    /* Of a uniform, and the first of an attribute too. Each call is 0 when there is none. */
    uint64_t asked_at; /* the last query that gave its location */
    uint64_t set_at;
    uint64_t lost_value_at; /* the last call that set it before the link, which has undone that */
    bool needs_value;       /* it is known to have no initializer, and is no sampler or image */
} Resource;

typedef struct Resources {
    Resource *items;
    size_t count;
} Resources;

typedef struct Shader {
    Object object;
    Stage stage;        /* or STAGE_COUNT for one of an extension */
    uint64_t doomed_at; /* the call that flagged it for deletion, or 0 */
    uint64_t spir_v_at; /* the call that gave it the SPIR-V module that it has, or 0 */
    uint64_t specialized_at;
    uint64_t unlinked_at; /* its last compile, unless a link has taken that; else 0 */
    ShaderSources sources;
} Shader;

typedef enum LinkStatus { LINK_NEVER, LINK_UNKNOWN, LINK_FAILED, LINK_DONE } LinkStatus;

typedef enum LinkSettingKind { LINK_ATTRIBUTE, LINK_OUTPUT, LINK_VARYINGS } LinkSettingKind;

/* Something that the program has given for the next link. */
typedef struct LinkSetting {
    LinkSettingKind kind;
    char *name;     /* of the attribute or the output */
    uint64_t value; /* its location, or a hash of the varyings */
    FunctionId function;
    uint64_t set_at; /* the last call that changed it */
} LinkSetting;

typedef struct LinkSettings {
    LinkSetting *items;
    size_t count, capacity;
    uint64_t changed_at, attached_at; /* the last calls that changed one, and that attached a shader */
} LinkSettings;

struct Program {
    Object object;
    uint64_t doomed_at; /* the call that flagged it for deletion, or 0 */
    Shader **shaders;   /* the attached ones, held */
    size_t shader_count, shader_capacity;
    bool has_unseen_shaders;
    bool next_is_separable;
    LinkedSources linked;
    /* How many buffers glTransformFeedbackVaryings asked for at the last link, and for the next. */
    GLsizei feedback_buffers, next_feedback_buffers;

    LinkSettings link_settings;
    LinkStatus link;
    uint64_t linked_at;     /* the last link, whatever came of it, or 0 */
    unsigned linked_stages; /* what that gives if it succeeds; ALL_STAGES for unknown */
    unsigned stages;        /* a bit for each Stage that its executable may have, */
    bool stages_known;      /* and it has just those */
    uint64_t changes;       /* counts its links, and the changes of its samplers' units */
    uint64_t valid_after;   /* the count when a draw last found no fault with it */

    bool known;                /* it is linked, and the members below describe it */
    Outline outline;           /* without its names */
    uint64_t arrays;           /* a bit for each ArraySlot that its active attributes come from */
    Resources uniforms;        /* in the order of their locations */
    Resources former_uniforms; /* those of before, while a link's outcome is awaited */
    bool awaits_values;        /* a draw may still find a uniform that is not set */
    bool was_listed;           /* glGetProgramResourceiv may have told any location */
    bool lists_outputs;        /* `outputs` is known */
    uint32_t unwritten_colors; /* a bit for each location whose output is known never to be assigned */
    Resources attributes, outputs, blocks, varyings, feedback_outputs;
    Resources storage_blocks, counters, stage_inputs, stage_outputs;
    List properties;          /* see program_property */
    List subroutines;         /* SubroutineChoice */
    SamplerUniform *samplers; /* and after them the images */
    size_t sampler_count, image_count;
    uint64_t sampler_locations; /* bit `location % 64` of each, to pass over other uniforms quickly */
};

struct Pipeline {
    Object object;
    Program *stages[STAGE_COUNT];
    Program *active;      /* the one that glUniform* sets */
    uint64_t valid_after; /* the sum of its programs' changes when a draw last found no fault with it, or 0 */
};

/* Points a binding at a program or at none, and deletes the former one if that was waiting for it. */
void program_assign(Check *check, Program **binding, Program *program);

/* Replaces what is known of a program; with null, forgets it. */
void program_learn(Program *program, const ProgramFact *fact);

/* One of ProgramFact.properties, or PROPERTY_UNKNOWN. */
static inline GLint program_property(const Program *program, GLenum name)
{
    return property_in(program->properties, name);
}

/* Null when there is none. An array is found without its "[0]" too. */
const Resource *resource_named(Resources resources, const char *name);

/* The one that has this location, or of which an element has; or null. */
Resource *resource_at(Resources sorted, GLint location);

static inline Resource *program_uniform_at(const Program *program, GLint location)
{
    return resource_at(program->uniforms, location);
}

/* Whether it may write to memory other than the framebuffer and that of transform feedback. */
static inline bool program_has_side_effects(const Program *program)
{
    return program->storage_blocks.count || program->counters.count || program->image_count;
}

typedef struct SamplerRun {
    SamplerUniform *first;
    size_t count;
} SamplerRun;

/* Up to `count` samplers or images from a location on, as far as their array goes. None for a null program.
 */
SamplerRun program_samplers_at(Program *program, GLint location, int64_t count);

/* The program that has a stage, or may have it unless `stages_known`. Null when none has. */
static inline const Program *program_of_stage(const ProgramState *state, Stage stage)
{
    const Program *program =
        state->program || !state->pipeline ? state->program : state->pipeline->stages[stage];
    return program && program->stages >> stage & 1 ? program : NULL;
}

/* A bit for each ArraySlot that a draw is known to read, if the array is enabled. */
uint64_t arrays_read(const Context *context);

/* GL_POINTS, GL_LINES or GL_TRIANGLES: what a stage after the vertex shader emits. GL_PATCHES for unknown. */
GLenum primitive_emitted(const Program *program, Stage stage);
