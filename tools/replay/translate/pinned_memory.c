#include "tools/replay/translate/pinned_memory.h"

#include <string.h>

bool takes_buffer_target(FunctionId function)
{
    EnumGroup group = functions[functions[function].canonical].parameters[0].group;
    return group == GROUP_BufferTargetARB || group == GROUP_BufferStorageTarget;
}

/* Returns the buffer that was bound. One that has been deleted since must not be made anew. */
static GLuint exchange_array_buffer(GLuint buffer)
{
    GLuint bound = (GLuint)driver_integer(GL_ARRAY_BUFFER_BINDING);
    REAL(glBindBuffer, GL_ARRAY_BUFFER, REAL(glIsBuffer, buffer) ? buffer : 0);
    return bound;
}

void pinned_play(Player *player, const Call *call, const Plan *plan,
                 void (*play)(Player *, const Call *, const Plan *))
{
    enum { STORAGE_FLAGS = 3 };
    if (call->error)
        return;
    PlayedContext *context = player->context;
    FunctionId function = functions[call->function].canonical;
    Value args[MAX_PARAMETERS];
    Call moved = *call;
    moved.args = memcpy(args, call->args, functions[call->function].parameter_count * sizeof(Value));
    args[0].u = GL_ARRAY_BUFFER;
    if (function == FN_glBufferStorage)
        args[STORAGE_FLAGS].u |= GL_DYNAMIC_STORAGE_BIT;

    GLuint array_buffer = exchange_array_buffer(context->pinned_binding);
    play(player, &moved, plan);
    player->call = call;
    context->pinned_binding = exchange_array_buffer(array_buffer);
    context->group->has_pinned = true;
}

bool pinned_write(const PlayedContext *context, GLuint buffer, const BufferWriteFact *write)
{
    if (!context->group->has_pinned)
        return false;
    GLuint array_buffer = exchange_array_buffer(buffer);
    driver_clear_errors();
    REAL(glBufferSubData, GL_ARRAY_BUFFER, write->offset, (intptr_t)write->data.size, write->data.bytes);
    bool written = REAL(glGetError) == GL_NO_ERROR;
    exchange_array_buffer(array_buffer);
    return written;
}
