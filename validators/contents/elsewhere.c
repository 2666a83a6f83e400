/* The ways in which an image comes to be written by something that glvet does not follow. */
#include "validators/contents/elsewhere.h"

#include "validators/contents/handlers.h"
#include "validators/subject.h"

bool may_be_written_elsewhere(Check *check)
{
    ContentsState *state = &check->context->contents;
    if (!state->has_interop && state->interop_asked_until <= current_frame(check)) {
        state->interop_asked_until = current_frame(check) + 1;
        ask(check, (Question){.kind = QUESTION_INTEROP});
    }
    return state->has_interop;
}

static void expose(const Check *check, ObjectKind kind, GLuint name)
{
    void *object = object_find(check->context, kind, name);
    if (object && kind == OBJECT_TEXTURE)
        ((Texture *)object)->is_exposed = true;
    else if (object && kind == OBJECT_RENDERBUFFER)
        ((Renderbuffer *)object)->is_exposed = true;
}

/* Every image that the call names, or that its target has bound. */
static void apply_expose(Check *check)
{
    const Call *call = check->call;
    const Function *function = &functions[call->function];
    for (int i = 0; i < function->parameter_count; i++) {
        ObjectKind kind = argument_object(call, i);
        if (kind && !function->parameters[i].indirection)
            expose(check, kind, (GLuint)call->args[i].u);
        else if (kind)
            for (size_t element = 0, count = call_length(call, i); element < count; element++)
                expose(check, kind, (GLuint)call_element(call, i, element).u);
    }
    Texture *bound = object_bound(check->context, OBJECT_TEXTURE, call_target(call));
    if (bound && check->does->subject < 0)
        bound->is_exposed = true;
}

static void apply_unknown(Check *check)
{
    apply_expose(check);
    write_draw_framebuffer(check);
}

/* KHR_gl_texture_2D_image and its kin pass a name as the buffer. */
static void apply_create_egl_image(Check *check)
{
    enum { TARGET = 2, BUFFER, EGL_GL_RENDERBUFFER = 0x30B9 };
    const Value *args = check->call->args;
    if (args[BUFFER].u <= UINT32_MAX)
        expose(check, args[TARGET].u == EGL_GL_RENDERBUFFER ? OBJECT_RENDERBUFFER : OBJECT_TEXTURE,
               (GLuint)args[BUFFER].u);
}

static void apply_unseen_writes(Check *check)
{
    check->context->shared->has_unseen_writes = true;
}

static bool is_unknown(FunctionId function)
{
    return semantics[function].effect == EFFECT_UNKNOWN && functions[function].api == API_GL;
}

/* EXT_memory_object. */
static bool imports_storage(FunctionId function)
{
    for (int i = 0; i < functions[function].parameter_count; i++)
        if (functions[function].parameters[i].object == OBJECT_MEMORY)
            return function_is(function, EFFECT_ALLOCATE, OBJECT_TEXTURE);
    return false;
}

const Handler elsewhere_handlers[] = {
    {FOR(FN_glTextureView, FN_glGetImageHandleARB, FN_glGetImageHandleNV, FN_glCopyTextureLevelsAPPLE), NULL,
     apply_expose},
    {.serves = imports_storage, .apply = apply_expose},
    {.serves = is_unknown, .apply = apply_unknown},
    {FOR(FN_eglCreateImage, FN_eglCreateImageKHR), NULL, apply_create_egl_image},
    {FOR(FN_glXCopyImageSubDataNV, FN_glDrawCommandsStatesNV, FN_glDrawCommandsStatesAddressNV,
         FN_glCallCommandListNV),
     NULL, apply_unseen_writes},
    {0},
};
