/* What is known of a linked program, and which programs a draw runs. Results are borrowed. */
#pragma once

#include "api/formats.h"
#include "validators/check.h"

/* In the order of GL_VERTEX_SHADER_BIT and its fellows. */
typedef enum Stage {
    STAGE_VERTEX,
    STAGE_FRAGMENT,
    STAGE_GEOMETRY,
    STAGE_TESS_CONTROL,
    STAGE_TESS_EVALUATION,
    STAGE_COMPUTE,
    STAGE_COUNT
} Stage;

enum { ALL_STAGES = (1 << STAGE_COUNT) - 1, UNIT_UNKNOWN = -1 };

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

struct Program {
    Object object;
    bool known;      /* it is linked, and the members below describe it */
    unsigned stages; /* a bit for each Stage that it may have */
    uint64_t arrays; /* a bit for each ArraySlot that its active attributes come from */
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

typedef struct SamplerRun {
    SamplerUniform *first;
    size_t count;
} SamplerRun;

/* Up to `count` samplers from a location on, as far as their array goes. None for a null program. */
SamplerRun program_samplers_at(Program *program, GLint location, int64_t count);

/* The program that has a stage, or null for the fixed pipeline. */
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
