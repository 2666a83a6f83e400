#include "validators/subject.h"

#include "validators/program/program.h"

void *object_bound(const Context *context, ObjectKind kind, GLenum target)
{
    const ProgramState *programs = &context->programs;
    switch (kind) {
    case OBJECT_TEXTURE:
        return texture_on_unit(context, context->texture.active_unit, target);
    case OBJECT_BUFFER:
        return buffer_bound(context, target);
    case OBJECT_RENDERBUFFER:
        return target == GL_RENDERBUFFER ? context->framebuffer.renderbuffer : NULL;
    case OBJECT_FRAMEBUFFER:
        if (target == GL_READ_FRAMEBUFFER)
            return context->framebuffer.read;
        return target == GL_FRAMEBUFFER || target == GL_DRAW_FRAMEBUFFER ? context->framebuffer.draw : NULL;
    case OBJECT_PROGRAM:
        return programs->program || !programs->pipeline ? programs->program : programs->pipeline->active;
    case OBJECT_PROGRAM_PIPELINE:
        return programs->pipeline;
    case OBJECT_VERTEX_ARRAY:
        return context->arrays.bound;
    case OBJECT_TRANSFORM_FEEDBACK:
        return context->feedback.bound;
    default:
        return NULL;
    }
}

void *object_named(const Context *context, ObjectKind kind, GLuint name)
{
    if (!name && kind == OBJECT_FRAMEBUFFER)
        return context->framebuffer.window;
    if (!name && kind == OBJECT_VERTEX_ARRAY)
        return context->arrays.initial;
    if (!name && kind == OBJECT_TRANSFORM_FEEDBACK)
        return context->feedback.initial;
    return object_find(context, kind, name);
}

void *call_subject(const Context *context, const Call *call)
{
    const Semantics *does = &semantics[call->function];
    if (does->subject >= 0) {
        ObjectKind kind = does->object ? does->object : argument_object(call, does->subject);
        GLuint name = (GLuint)call->args[does->subject].u;
        const TextureTarget *shape =
            !name && kind == OBJECT_TEXTURE ? texture_target_of_image(call_target(call)) : NULL;
        return shape ? context->texture.defaults[shape->kind] : object_named(context, kind, name);
    }
    ObjectKind kind = function_bound_kind(call->function);
    if (kind == OBJECT_TEXTURE && does->addressing == ADDRESSED_BY_UNIT)
        return texture_on_unit(context, (GLuint)call_argument(call, ARG_texunit, 0) - GL_TEXTURE0,
                               call_target(call));
    return object_bound(context, kind, call_target(call));
}
