#include "tools/replay/plan.h"

#include <fnmatch.h>
#include <string.h>

#include "api/draws.h"
#include "tools/replay/pinned.h"
#include "tools/replay/special.h"

typedef struct Pattern {
    const char *name; /* for fnmatch, with its extended syntax */
    Trait trait;
} Pattern;

static const Pattern patterns[] = {
    /* The program's callback is gone, and the rest are hints that lend the driver the program's memory. */
    {"glDebugMessageCallback*", TRAIT_IGNORED},
    {"gl@(Lock|Unlock)ArraysEXT", TRAIT_IGNORED},
    {"gl?(Flush)@(VertexArray|PixelData|Texture)Range@(NV|APPLE)", TRAIT_IGNORED},

    {"gl!(Get*|Is*|Draw*|MultiDraw*|MultiModeDraw*|ArrayElement*)", TRAIT_CHANGES_ARRAYS},
    {"gl?(NamedFramebuffer|Framebuffer)@(Draw|Read)Buffer?(s)?(ARB|ATI|EXT|NV)", TRAIT_CHOOSES_BUFFERS},
    {"gl@(PopAttrib|CallList|CallLists)", TRAIT_CHOOSES_BUFFERS},
    {"glGetProgramResource@(Index|Location)", TRAIT_FINDS_SLOT},
    {"glGetActiveUniformBlockName", TRAIT_FINDS_SLOT},
    {"glGetProgramResourceName", TRAIT_FINDS_SLOT},
    {"gl@(Read?(n)Pixels|Get*Tex*Image|Get*BufferSubData)*", TRAIT_READS_BACK},
};

/* Of the functions that the pattern above lets through, those that can reach vertex array state. */
static const char array_words[] =
    "*@(Array|Pointer|Client|VertexBuffer|Binding|Divisor|Format|DeleteBuffers|VertexAttribAPPLE)*";

static uint16_t traits_by_name(const char *name)
{
    uint16_t traits = 0;
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        if (fnmatch(patterns[i].name, name, FNM_EXTMATCH) == 0)
            traits |= patterns[i].trait;
    if (fnmatch(array_words, name, FNM_EXTMATCH) != 0)
        traits &= ~TRAIT_CHANGES_ARRAYS;
    return traits;
}

static Role role_of(FunctionId function, int index)
{
    const Parameter *parameter = &functions[function].parameters[index];
    if (parameter->object == OBJECT_SYNC) /* glObjectPtrLabel declares one as a pointer */
        return ROLE_NAME;
    if (parameter->indirection)
        return ROLE_POINTER;
    if (strcmp(parameter->declared, "GLeglImageOES") == 0)
        return ROLE_EGL_IMAGE;
    if (parameter->type == TYPE_HANDLE || strcmp(parameter->name, "fd") == 0 ||
        strcmp(parameter->name, "external_sync") == 0)
        return ROLE_FOREIGN_HANDLE;
    if (parameter->object || parameter_object_varies(function, index))
        return ROLE_NAME;
    return parameter_slot(function, index) ? ROLE_SLOT : ROLE_PLAIN;
}

Plan plan_make(FunctionId id)
{
    const Function *function = &functions[id];
    if (function->api != API_GL)
        return (Plan){.made = true, .traits = TRAIT_WINDOW_SYSTEM};
    Plan plan = {
        .address = driver_function(id),
        .invoke = invokers[id],
        .made = true,
        .traits = traits_by_name(function->name),
        .creates = (int8_t)function_creates(id),
        .deletes = (int8_t)function_deletes(id),
    };
    for (int i = 0; i <= function->parameter_count; i++)
        plan.slots[i] = parameter_slot(id, i);
    for (int i = 0; i < function->parameter_count; i++) {
        plan.roles[i] = role_of(id, i);
        if (plan.roles[i] != ROLE_PLAIN)
            plan.traits |= TRAIT_TRANSLATED;
        if (strcasecmp(function->parameters[i].name, "internalformat") == 0 && !strstr(function->name, "Get"))
            plan.traits |= TRAIT_DEFINES_IMAGE;
    }
    if (draw_signature(id)->is_draw)
        plan.traits |= TRAIT_DRAWS;
    if (plan.creates >= 0 || plan.deletes >= 0)
        plan.traits |= TRAIT_CREATES_OR_DELETES;
    if (plan.slots[function->parameter_count])
        plan.traits |= TRAIT_FINDS_SLOT;
    if (function_is_special(id))
        plan.traits |= TRAIT_SPECIAL;
    if (takes_buffer_target(id))
        plan.traits |= TRAIT_BUFFER_TARGET;
    plan.direct = plan.address && !plan.traits && !function_ends_frame(id, true);
    return plan;
}
