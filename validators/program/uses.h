/* Goes through the buffers and textures that a draw or a dispatch uses. All is borrowed. */
#pragma once

#include "validators/program/program.h"

/* The ways in which it reaches them. */
typedef enum Via {
    VIA_COMMANDS = 1 << 0, /* the arguments of an indirect call, and their count */
    VIA_INDICES = 1 << 1,
    VIA_ATTRIBUTE = 1 << 2, /* an array that is enabled, and known to be read */
    VIA_UNIFORM_BLOCK = 1 << 3,
    VIA_STORAGE_BLOCK = 1 << 4,
    VIA_COUNTER = 1 << 5,
    VIA_SAMPLER = 1 << 6, /* a program's, not the fixed pipeline's */
    VIA_IMAGE = 1 << 7,
    VIA_BLOCKS = VIA_UNIFORM_BLOCK | VIA_STORAGE_BLOCK | VIA_COUNTER,
    VIA_ANY = (1 << 8) - 1,
} Via;

/* The members that do not apply to its way are zero. */
typedef struct DrawUse {
    Via via;
    Access access;
    GLuint index; /* the binding, the unit, the ArraySlot, or the target that holds commands */

    /* Its buffer is null when none is bound, as for a client array. For an attribute, commands and indices,
     * the range is all from the binding's offset on. */
    BufferRange range;
    const Resource *block; /* or counter */

    Texture *texture; /* null on an empty image unit */
    const SamplerUniform *uniform;
    const Sampler *sampler; /* the unit's sampler object, or null */
    const ImageUnit *image; /* null on a unit that was never bound */

    const Program *program; /* that has the block or the uniform */
} DrawUse;

typedef void UseVisitor(Check *check, const DrawUse *use, void *user);

/* Visits the call's uses in the chosen ways, leaving out what is unknown, such as a bindless handle. */
void visit_uses(Check *check, Via ways, UseVisitor *visit, void *user);

/* Whether a function has uses: it draws primitives, begins to, or dispatches. */
bool function_has_uses(FunctionId function);

/* The programs that the call runs, each once. */
typedef struct RunningPrograms {
    const Program *items[STAGE_COUNT];
    size_t count;
} RunningPrograms;

RunningPrograms running_programs(const Check *check);

/* Whether its storage blocks and counters are known. An older trace counts them, but does not list them. */
bool program_lists_stores(const Program *program);

/* Whether any call that runs shaders may write into a buffer now, through them or by transform feedback. */
bool may_write_buffers(const Check *check);

/* For messages: "storage block `Particles`", "attribute 3", "the indices". Use it in place. */
ObjectText use_text(const DrawUse *use);
