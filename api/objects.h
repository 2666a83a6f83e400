/* The kinds of name that a call can take or return. All static. */
#pragma once

#include "api/types.h"

typedef struct Call Call;

typedef enum ObjectKind {
    OBJECT_NONE,
    OBJECT_TEXTURE,
    OBJECT_BUFFER,
    OBJECT_RENDERBUFFER,
    OBJECT_FRAMEBUFFER,
    OBJECT_SAMPLER,
    OBJECT_SHADER,
    OBJECT_PROGRAM, /* also a handle of ARB_shader_objects that may be either */
    OBJECT_PROGRAM_PIPELINE,
    OBJECT_VERTEX_ARRAY,
    OBJECT_QUERY,
    OBJECT_TRANSFORM_FEEDBACK,
    OBJECT_SYNC,
    OBJECT_DISPLAY_LIST,
    OBJECT_ASSEMBLY_PROGRAM,    /* ARB_vertex_program and its kin */
    OBJECT_FRAGMENT_SHADER_ATI, /* ATI_fragment_shader */
    OBJECT_FENCE,               /* NV_fence, APPLE_fence */
    OBJECT_MEMORY,
    OBJECT_SEMAPHORE,
    OBJECT_PERFORMANCE_MONITOR,
    OBJECT_TEXTURE_HANDLE, /* ARB_bindless_texture; 64 bits */
    OBJECT_KIND_COUNT
} ObjectKind;

/* "vertex array" */
const char *object_kind_name(ObjectKind kind);

/* Whether the contexts of a share group have these objects in common. GL 4.6 core §5. */
bool object_is_shared(ObjectKind kind);

/* Whether glBind* takes a target for these objects that can have only one value. */
static inline bool object_has_one_target(ObjectKind kind)
{
    return kind == OBJECT_RENDERBUFFER || kind == OBJECT_TRANSFORM_FEEDBACK;
}

/* The kind of bound object in which a glBind* call keeps its binding; none for the context itself. */
ObjectKind binding_owner(const Call *call);

/* Shaders and programs draw their names from one pool. GL 4.6 core §7.1. */
static inline ObjectKind object_name_pool(ObjectKind kind)
{
    return kind == OBJECT_SHADER ? OBJECT_PROGRAM : kind;
}

/* What argument `index` names, or the result. This is Parameter.object, but for the arguments whose kind
 * another argument gives, as in glObjectLabel and glCopyImageSubData. */
ObjectKind argument_object(const Call *call, int index);
bool parameter_object_varies(FunctionId function, int index);

/* The numbers that a link gives to the parts of a program. */
typedef enum SlotKind {
    SLOT_NONE,
    SLOT_UNIFORM, /* a location */
    SLOT_UNIFORM_BLOCK,
    SLOT_STORAGE_BLOCK,
    SLOT_SUBROUTINE,
    SLOT_SUBROUTINE_UNIFORM,
} SlotKind;
