/* The life of the vertex arrays, and the client attribute stack's part in it. GL 4.6 compatibility §21.6. */
#include "validators/vertex_array/handlers.h"

typedef struct Saved {
    Buffer *pack, *unpack, *array_buffer;
    VertexArray *bound; /* with its content in `content` */
    VertexArray content;
    ArrayState switches; /* for the members that are not objects */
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
    ArrayState *state = &check->context->arrays;
    if (arg_uint(check, ARG_mask) & GL_CLIENT_PIXEL_STORE_BIT) {
        rebind(check, GL_PIXEL_PACK_BUFFER, NULL);
        rebind(check, GL_PIXEL_UNPACK_BUFFER, NULL);
    }
    if (arg_uint(check, ARG_mask) & GL_CLIENT_VERTEX_ARRAY_BIT) {
        rebind(check, GL_ARRAY_BUFFER, NULL);
        vertex_array_reset(state->bound);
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
    if (arg_uint(check, ARG_mask) & GL_CLIENT_VERTEX_ARRAY_BIT) {
        saved->array_buffer = object_hold(buffer_bound(context, GL_ARRAY_BUFFER));
        saved->bound = object_hold(context->arrays.bound);
        vertex_array_copy(&saved->content, saved->bound);
        saved->switches = context->arrays;
    }
    if (check->call->function == FN_glPushClientAttribDefaultEXT)
        apply_default(check);
}

static void apply_pop(Check *check)
{
    ArrayState *state = &check->context->arrays;
    GLbitfield mask = 0;
    const Saved *saved = attrib_saved(check, ATTRIB_BUFFER, &mask);
    if (saved && mask & GL_CLIENT_PIXEL_STORE_BIT) {
        rebind(check, GL_PIXEL_PACK_BUFFER, saved->pack);
        rebind(check, GL_PIXEL_UNPACK_BUFFER, saved->unpack);
    }
    if (!saved || !saved->bound || saved->bound->object.deleted_at)
        return;
    object_assign(&state->bound, saved->bound);
    vertex_array_copy(state->bound, &saved->content);
    rebind(check, GL_ARRAY_BUFFER, saved->array_buffer);
    state->client_active_texture = saved->switches.client_active_texture;
    state->primitive_restart = saved->switches.primitive_restart;
    state->fixed_index_restart = saved->switches.fixed_index_restart;
    state->restart_index = saved->switches.restart_index;
}

static const Handler attrib_handlers[] = {
    {FOR(FN_glPushClientAttrib, FN_glPushClientAttribDefaultEXT), NULL, apply_push},
    {FOR(FN_glClientAttribDefaultEXT), NULL, apply_default},
    {FOR(FN_glPopClientAttrib), NULL, apply_pop},
    {0},
};

static void create(Context *context)
{
    ArrayState *state = &context->arrays;
    state->initial = object_create_default(OBJECT_VERTEX_ARRAY, sizeof(VertexArray), vertex_array_release);
    vertex_array_reset(state->initial);
    state->bound = object_hold(state->initial);
}

static void destroy(Context *context)
{
    ArrayState *state = &context->arrays;
    object_drop(state->bound);
    object_drop(state->initial);
}

const Family vertex_array_family = {(const Handler *const[]){vertex_array_handlers, named_array_handlers,
                                                             vertex_buffer_handlers, pointer_handlers,
                                                             array_draw_handlers, indirect_draw_handlers,
                                                             attrib_handlers, NULL},
                                    create, destroy};
