/* The life of the buffer state, and the client attribute stack's part in it. GL 4.6 compatibility §21.6. */
#include "validators/buffer/handlers.h"

typedef struct Saved {
    Buffer *pack, *unpack, *array_buffer;
    VertexArray *bound; /* with its content in `content` */
    VertexArray content;
    BufferState switches; /* for the members that are not objects */
} Saved;

static void release_saved(void *memory)
{
    Saved *saved = memory;
    object_drop(saved->pack);
    object_drop(saved->unpack);
    object_drop(saved->array_buffer);
    object_drop(saved->bound);
    vertex_array_release(&saved->content);
}

static void rebind(Check *check, GLenum target, Buffer *buffer)
{
    object_assign(buffer_binding(check->context, target),
                  buffer && !buffer->object.deleted_at ? buffer : NULL);
}

static void apply_default(Check *check)
{
    BufferState *state = &check->context->buffer;
    if (arg_uint(check, 0) & GL_CLIENT_PIXEL_STORE_BIT) {
        rebind(check, GL_PIXEL_PACK_BUFFER, NULL);
        rebind(check, GL_PIXEL_UNPACK_BUFFER, NULL);
    }
    if (arg_uint(check, 0) & GL_CLIENT_VERTEX_ARRAY_BIT) {
        rebind(check, GL_ARRAY_BUFFER, NULL);
        vertex_array_reset(state->vertex_array);
        state->client_active_texture = state->restart_index = 0;
        state->primitive_restart = state->fixed_index_restart = false;
    }
}

static void apply_push(Check *check)
{
    const Context *context = check->context;
    Saved *saved = attrib_save(check, ATTRIB_BUFFER, sizeof *saved, release_saved);
    saved->pack = object_hold(buffer_bound(context, GL_PIXEL_PACK_BUFFER));
    saved->unpack = object_hold(buffer_bound(context, GL_PIXEL_UNPACK_BUFFER));
    if (arg_uint(check, 0) & GL_CLIENT_VERTEX_ARRAY_BIT) {
        saved->array_buffer = object_hold(buffer_bound(context, GL_ARRAY_BUFFER));
        saved->bound = object_hold(context->buffer.vertex_array);
        vertex_array_copy(&saved->content, saved->bound);
        saved->switches = context->buffer;
    }
    if (check->call->function == FN_glPushClientAttribDefaultEXT)
        apply_default(check);
}

static void apply_pop(Check *check)
{
    BufferState *state = &check->context->buffer;
    GLbitfield mask = 0;
    const Saved *saved = attrib_saved(check, ATTRIB_BUFFER, &mask);
    if (saved && mask & GL_CLIENT_PIXEL_STORE_BIT) {
        rebind(check, GL_PIXEL_PACK_BUFFER, saved->pack);
        rebind(check, GL_PIXEL_UNPACK_BUFFER, saved->unpack);
    }
    if (!saved || !saved->bound || saved->bound->object.deleted_at)
        return;
    object_assign(&state->vertex_array, saved->bound);
    vertex_array_copy(state->vertex_array, &saved->content);
    rebind(check, GL_ARRAY_BUFFER, saved->array_buffer);
    state->client_active_texture = saved->switches.client_active_texture;
    state->primitive_restart = saved->switches.primitive_restart;
    state->fixed_index_restart = saved->switches.fixed_index_restart;
    state->restart_index = saved->switches.restart_index;
}

static const Handler attrib_handlers[] = {
    {FN_glPushClientAttrib, NULL, apply_push},
    {FN_glPushClientAttribDefaultEXT, NULL, apply_push},
    {FN_glClientAttribDefaultEXT, NULL, apply_default},
    {FN_glPopClientAttrib, NULL, apply_pop},
    END_OF_HANDLERS,
};

static void create(Context *context)
{
    BufferState *state = &context->buffer;
    state->default_vertex_array =
        object_create_default(OBJECT_VERTEX_ARRAY, sizeof(VertexArray), vertex_array_release);
    vertex_array_reset(state->default_vertex_array);
    state->vertex_array = object_hold(state->default_vertex_array);
}

static void destroy(Context *context)
{
    BufferState *state = &context->buffer;
    for (size_t i = 0; i < BUFFER_TARGET_COUNT; i++)
        object_drop(state->bound[i]);
    object_drop(state->vertex_array);
    object_drop(state->default_vertex_array);
}

const Family buffer_family = {(const Handler *const[]){buffer_handlers, vertex_array_handlers,
                                                       pointer_handlers, array_draw_handlers, attrib_handlers,
                                                       NULL},
                              create, destroy};
