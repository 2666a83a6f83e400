/* What is known of a linked program, and which programs a draw runs. Results are borrowed. */
#pragma once

#include "validators/check.h"
#include "validators/program/glsl_types.h"
#include "validators/program/stages.h"

enum { UNIT_UNKNOWN = -1 };

/* One active sampler, or one element of an array of them. */
typedef struct SamplerUniform {
    GLint location;
    GLint unit; /* or UNIT_UNKNOWN, as for a bindless handle */
    TextureKind kind;
    NumberType number;    /* NUMBER_FLOAT, NUMBER_INT or NUMBER_UINT */
    bool continues_array; /* it is the element after the previous one */
    uint64_t set_at;      /* the call that last changed `unit`, or 0 */
    char *name;           /* safe for a terminal */
} SamplerUniform;

/* An active variable or block, as api/facts.h describes it. */
typedef struct Resource {
    char *name;           /* safe for a terminal */
    const GlslType *type; /* never null */
    GLint location, size;
    GLuint binding;    /* a block's follows glUniformBlockBinding, */
    uint64_t bound_at; /* which was last called here, or 0 */
    int64_t data_size; /* 0 when unknown */
} Resource;

typedef struct Resources {
    Resource *items;
    size_t count;
} Resources;

typedef struct Shader {
    Object object;
    Stage stage; /* or STAGE_COUNT for one of an extension */
} Shader;

struct Program {
    Object object;
    Shader **shaders; /* the attached ones, held */
    size_t shader_count, shader_capacity;
    bool has_unseen_shaders;
    uint64_t linked_at; /* the last link, whatever came of it, or 0 */

    unsigned stages;        /* a bit for each Stage that its executable may have, */
    bool stages_known;      /* and it has just those */
    unsigned linked_stages; /* what the last link gives if it succeeds; ALL_STAGES for unknown */

    bool known;      /* it is linked, and the members below describe it */
    uint64_t arrays; /* a bit for each ArraySlot that its active attributes come from */
    Resources attributes, outputs, blocks, varyings, feedback_outputs;
    List properties; /* see program_property */
    SamplerUniform *samplers;
    size_t sampler_count;
    uint64_t sampler_locations; /* bit `location % 64` of each, to pass over other uniforms quickly */
    /* How many buffers glTransformFeedbackVaryings asked for at the last link, and for the next. */
    GLsizei feedback_buffers, next_feedback_buffers;
};

struct Pipeline {
    Object object;
    Program *stages[STAGE_COUNT];
    Program *active; /* the one that glUniform* sets */
};

/* Replaces what is known of a program; with null, forgets it. */
void program_learn(Program *program, const ProgramFact *fact);

/* One of ProgramFact.properties, or PROPERTY_UNKNOWN. `outputs` is known when GL_PROGRAM_OUTPUT is. */
static inline GLint program_property(const Program *program, GLenum name)
{
    return property_in(program->properties, name);
}

typedef struct SamplerRun {
    SamplerUniform *first;
    size_t count;
} SamplerRun;

/* Up to `count` samplers from a location on, as far as their array goes. None for a null program. */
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

/* One that was made out of glvet's sight gets an object, with nothing known. */
Program *program_for_name(Check *check, GLuint name);

extern const Handler program_use_handlers[];
