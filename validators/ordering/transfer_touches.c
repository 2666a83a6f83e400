/* What the calls that move pixels and bytes touch, with the barrier for each (GL 4.6 core §7.13.2). */
#include "api/formats.h"
#include "api/payload.h"
#include "validators/buffer/bindings.h"
#include "validators/image/calls.h"
#include "validators/ordering/touches.h"
#include "validators/subject.h"

/* No bit is listed for glGenerateMipmap or glCopyImageSubData, so any that a driver could need will do. */
static const GLbitfield mipmap_barriers =
    GL_TEXTURE_FETCH_BARRIER_BIT | GL_TEXTURE_UPDATE_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT;
static const GLbitfield copy_barriers = GL_TEXTURE_UPDATE_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT;

enum { COLOR_SLOTS = (1 << MAX_COLOR_ATTACHMENTS) - 1, WIDEST_RESULT = sizeof(uint64_t) };

static bool never_bound(void *user, GLenum target)
{
    (void)user;
    (void)target;
    return false;
}

static PixelStore pixel_store(void *context, bool pack)
{
    const PixelState *pixel = &((const Context *)context)->pixel;
    return pack ? pixel->pack.store : pixel->unpack.store;
}

/* GL_PIXEL_UNPACK_BUFFER and the like, when that binding makes the argument an offset; else 0. */
static GLenum transfer_binding(FunctionId function, int index)
{
    GLenum target = payload_buffer(function, index);
    return target == GL_PIXEL_UNPACK_BUFFER || target == GL_PIXEL_PACK_BUFFER || target == GL_QUERY_BUFFER
               ? target
               : 0;
}

static void touch_pointer(Check *check, int index, TouchVisitor *visit)
{
    GLenum target = transfer_binding(check->call->function, index);
    Buffer *buffer = target ? buffer_bound(check->context, target) : NULL;
    if (!buffer)
        return;
    /* Measured as if it were in the program's memory. */
    Payload payload =
        payload_of(check->call, index, &(PayloadState){check->context, never_bound, pixel_store});
    Touch touch = {.access = target == GL_PIXEL_UNPACK_BUFFER ? ACCESS_READ_ONLY : ACCESS_WRITE_ONLY,
                   .barriers =
                       target == GL_QUERY_BUFFER ? GL_QUERY_BUFFER_BARRIER_BIT : GL_PIXEL_BUFFER_BARRIER_BIT,
                   .is_open_ended = payload.kind == PAYLOAD_UNKNOWN,
                   .grain = INT64_MAX,
                   .point = target};
    touch_buffer(check, buffer,
                 (Span){check->call->args[index].i, touch.is_open_ended ? INT64_MAX : payload.size}, touch,
                 visit);
}

/* What the program does with a mapping that lasts, or that it orders itself, is not seen here. */
static Touch mapping_touch(const Check *check)
{
    GLbitfield access = read_map_access(check);
    if (access & (GL_MAP_PERSISTENT_BIT | GL_MAP_UNSYNCHRONIZED_BIT))
        return (Touch){0};
    return (Touch){.access = (access & GL_MAP_READ_BIT ? ACCESS_READ_ONLY : 0) |
                             (access & GL_MAP_WRITE_BIT ? ACCESS_WRITE_ONLY : 0),
                   .barriers = access & (GL_MAP_INVALIDATE_BUFFER_BIT | GL_MAP_INVALIDATE_RANGE_BIT)
                                   ? 0
                                   : GL_BUFFER_UPDATE_BARRIER_BIT,
                   .grain = INT64_MAX};
}

static void touch_subject_buffer(Check *check, Buffer *buffer, TouchVisitor *visit)
{
    Effect effect = check->does->effect;
    Span span = read_span(check, buffer);
    Touch read = {.access = ACCESS_READ_ONLY, .barriers = GL_BUFFER_UPDATE_BARRIER_BIT, .grain = INT64_MAX};
    Touch touch = {.access = ACCESS_WRITE_ONLY, .barriers = effect == EFFECT_STORE ? read.barriers : 0};
    if (effect == EFFECT_MAP) {
        touch = mapping_touch(check);
    } else if (effect == EFFECT_QUERY) {
        touch = read;
    } else if (has_arg(check, ARG_id)) {
        span.size = WIDEST_RESULT;
        touch = (Touch){.access = ACCESS_WRITE_ONLY,
                        .barriers = GL_QUERY_BUFFER_BARRIER_BIT,
                        .is_open_ended = true,
                        .point = GL_QUERY_BUFFER};
    } else if (has_arg(check, ARG_readOffset)) {
        span.offset = arg(check, ARG_writeOffset).i;
        /* A buffer that grows has all of the old one copied in, whatever that holds. */
        if (spans_widest_gap(&buffer->history.written, span).size == span.size)
            read.grain = 0;
        touch_buffer(check,
                     has_arg(check, ARG_readBuffer)
                         ? object_find(check->context, OBJECT_BUFFER, arg_uint(check, ARG_readBuffer))
                         : buffer_bound(check->context, arg_uint(check, ARG_readTarget)),
                     (Span){arg(check, ARG_readOffset).i, span.size}, read, visit);
    }
    if (touch.access)
        touch_buffer(check, buffer, span, touch, visit);
}

/* For a call that stores a region. */
static bool is_less_than_level(const Check *check, const Texture *texture, int level)
{
    const Image *image = texture_image(texture, 0, level);
    Region region = read_region(check);
    return region.width < image->width || region.height < image->height || region.depth < image->depth;
}

static void touch_subject_texture(Check *check, Texture *texture, TouchVisitor *visit)
{
    Effect effect = check->does->effect;
    GLenum target = call_target(check->call);
    Portion portion = {has_arg(check, ARG_level) ? (Span){arg_int(check, ARG_level), 1} : WHOLE_SPAN,
                       has_arg(check, ARG_zoffset)
                           ? (Span){arg_int(check, ARG_zoffset), arg_or(check, ARG_depth, 1)}
                       : is_cube_face(target) ? (Span){cube_face_index(target), 1}
                                              : WHOLE_SPAN};
    if (effect == EFFECT_MIPMAP) {
        int64_t base = texture_base_level(texture);
        touch_texture(check, texture, (Portion){{base, 1}, WHOLE_SPAN},
                      (Touch){.access = ACCESS_READ_ONLY, .barriers = mipmap_barriers}, visit);
        portion.span.offset = base + 1;
    }
    touch_texture(check, texture, portion,
                  (Touch){.access = effect == EFFECT_QUERY ? ACCESS_READ_ONLY : ACCESS_WRITE_ONLY,
                          .barriers = effect == EFFECT_QUERY || effect == EFFECT_STORE
                                          ? GL_TEXTURE_UPDATE_BARRIER_BIT
                                          : 0,
                          .is_patch = has_arg(check, ARG_xoffset) &&
                                      is_less_than_level(check, texture, arg_int(check, ARG_level))},
                  visit);
}

static void touch_copied_image(Check *check, ArgumentRole name, ArgumentRole level, ArgumentRole z,
                               Access access, TouchVisitor *visit)
{
    ObjectKind kind = argument_object(check->call, role_position(check->call->function, name));
    Object *object = kind ? object_find(check->context, kind, arg_uint(check, name)) : NULL;
    Touch touch = {object, WHOLE_PORTION, access, copy_barriers};
    if (object && kind == OBJECT_TEXTURE) {
        touch.is_patch = is_less_than_level(check, (Texture *)object, arg_int(check, level));
        touch_texture(check, (Texture *)object,
                      (Portion){{arg_int(check, level), 1}, {arg_int(check, z), arg_int(check, ARG_depth)}},
                      touch, visit);
    } else if (object) {
        visit(check, &touch);
    }
}

/* The slots that a clear, a blit or a read is about. `colors` are those that colour would mean. */
static uint32_t chosen_slots(const Check *check, uint32_t colors)
{
    GLenum buffer = arg_uint(check, ARG_buffer);
    GLbitfield mask = arg_uint(check, ARG_mask);
    if (has_arg(check, ARG_drawbuffer))
        return buffer == GL_COLOR ? colors : buffer == GL_STENCIL ? 1U << SLOT_STENCIL : 1U << SLOT_DEPTH;
    if (has_arg(check, ARG_mask))
        return (mask & GL_COLOR_BUFFER_BIT ? colors : 0) |
               (mask & GL_DEPTH_BUFFER_BIT ? 1U << SLOT_DEPTH : 0) |
               (mask & GL_STENCIL_BUFFER_BIT ? 1U << SLOT_STENCIL : 0);
    Channels channels = base_format_channels(arg_uint(check, ARG_format));
    return channels & CHANNEL_DEPTH     ? 1U << SLOT_DEPTH
           : channels & CHANNEL_STENCIL ? 1U << SLOT_STENCIL
                                        : colors;
}

static uint32_t color_slot(GLenum buffer)
{
    return buffer - GL_COLOR_ATTACHMENT0 < MAX_COLOR_ATTACHMENTS ? 1U << (buffer - GL_COLOR_ATTACHMENT0) : 0;
}

static void touch_source_framebuffer(Check *check, TouchVisitor *visit)
{
    const Framebuffer *framebuffer =
        has_arg(check, ARG_readFramebuffer)
            ? object_named(check->context, OBJECT_FRAMEBUFFER, arg_uint(check, ARG_readFramebuffer))
            : check->context->framebuffer.read;
    if (framebuffer)
        touch_attachments(check, framebuffer, chosen_slots(check, color_slot(framebuffer->read_buffer)),
                          ACCESS_READ_ONLY, visit);
}

static void touch_destination_framebuffer(Check *check, TouchVisitor *visit)
{
    const Framebuffer *framebuffer = check->does->subject >= 0 ? call_subject(check->context, check->call)
                                                               : check->context->framebuffer.draw;
    if (!framebuffer || !framebuffer->attached)
        return;
    GLuint index = arg_uint(check, ARG_drawbuffer);
    uint32_t colors = !has_arg(check, ARG_drawbuffer) ? framebuffer_drawn_slots(framebuffer) & COLOR_SLOTS
                      : index < MAX_COLOR_ATTACHMENTS ? color_slot(framebuffer->draw_buffers[index])
                                                      : 0;
    touch_attachments(check, framebuffer, chosen_slots(check, colors), ACCESS_WRITE_ONLY, visit);
}

static bool clears_or_blits(FunctionId function)
{
    return semantics[function].effect == EFFECT_CLEAR || semantics[function].effect == EFFECT_BLIT;
}

static bool reads_pixels(FunctionId function)
{
    return function_has(function, FLAG_READS_FRAMEBUFFER) && semantics[function].effect != EFFECT_CALL;
}

/* A view and a buffer texture get contents that are there already. */
static bool touches_subject(FunctionId function)
{
    const Semantics *does = &semantics[function];
    if (does->object != OBJECT_BUFFER && does->object != OBJECT_TEXTURE &&
        does->object != OBJECT_RENDERBUFFER)
        return false;
    if (does->effect == EFFECT_ALLOCATE)
        return !function_takes(function, ARG_origtexture) &&
               (does->object == OBJECT_BUFFER || !function_takes(function, ARG_buffer));
    return does->effect == EFFECT_STORE || does->effect == EFFECT_MIPMAP || does->effect == EFFECT_MAP ||
           function_has(function, FLAG_READS_BACK);
}

static bool copies_images(FunctionId function)
{
    return semantics[function].effect == EFFECT_STORE && function_takes(function, ARG_srcName);
}

bool function_transfers(FunctionId function)
{
    bool transfers = touches_subject(function) || copies_images(function) || reads_pixels(function) ||
                     clears_or_blits(function);
    for (int index = 0; functions[function].api == API_GL && index < functions[function].parameter_count;
         index++)
        transfers |= transfer_binding(function, index) != 0;
    return transfers;
}

void touch_transfer(Check *check, TouchVisitor *visit)
{
    FunctionId function = check->call->function;
    /* A display list holds the pixels that it read when it was compiled. */
    for (int index = 0; !check->in_list && index < functions[function].parameter_count; index++)
        if (functions[function].parameters[index].indirection)
            touch_pointer(check, index, visit);
    if (reads_pixels(function))
        touch_source_framebuffer(check, visit);
    if (clears_or_blits(function))
        touch_destination_framebuffer(check, visit);
    if (copies_images(function)) {
        touch_copied_image(check, ARG_srcName, ARG_srcLevel, ARG_srcZ, ACCESS_READ_ONLY, visit);
        touch_copied_image(check, ARG_dstName, ARG_dstLevel, ARG_dstZ, ACCESS_WRITE_ONLY, visit);
    }
    Object *subject = touches_subject(function) ? call_subject(check->context, check->call) : NULL;
    if (subject && subject->kind == OBJECT_BUFFER)
        touch_subject_buffer(check, (Buffer *)subject, visit);
    else if (subject && subject->kind == OBJECT_TEXTURE)
        touch_subject_texture(check, (Texture *)subject, visit);
    else if (subject)
        visit(check, &(Touch){subject, WHOLE_PORTION, ACCESS_WRITE_ONLY});
}
