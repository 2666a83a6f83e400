/* What calls read of framebuffers and windows, and draw into them. */
#include "api/draws.h"
#include "api/formats.h"
#include "tools/repro/tracking/places.h"
#include "validators/subject.h"

/* Those of one framebuffer that a call touches: its colour buffers, depth, stencil and accumulation. */
typedef struct Images {
    Place places[MAX_COLOR_ATTACHMENTS + PLANE_COUNT];
    size_t count;
} Images;

static Place surface_place(const Link *link, const SurfaceFact *surface, Plane plane)
{
    Holder *holder = holder_of(link->store, (ObjectKey){.kind = HOLDER_SURFACE, .owner = surface->id});
    Region region = region_limit(byte_region(0, surface->width), 1, 0, surface->height);
    return (Place){holder, region, .plane = plane};
}

static Place attached_place(const Link *link, const Attachment *attachment, Plane plane)
{
    Place place = {holder_of_object(link, attached_object(attachment)), WHOLE_REGION, .plane = plane};
    const Texture *texture = attachment->texture;
    Extent size = attachment_size(attachment);
    if (size.width && !attachment_is_opaque(attachment))
        place.region = region_limit(byte_region(0, size.width), 1, 0, size.height);
    if (texture) {
        place.level = level_key(place.holder, texture->target, attachment->level);
        if (texture->shape->kind == TEXTURE_1D_ARRAY)
            place.region =
                region_limit(byte_region(0, size.width), 1, attachment->layered ? 0 : attachment->layer,
                             attachment->layered ? INT64_MAX : 1);
        else if (!attachment->layered && !attachment->elaborate)
            place.region = region_limit(place.region, 2, (int64_t)attachment->face + attachment->layer, 1);
    }
    return place;
}

/* `buffer` is a draw or read buffer, GL_DEPTH, GL_STENCIL or GL_ACCUM. */
static void add_images(Images *images, const Link *link, const Framebuffer *framebuffer,
                       const Surface *surface, GLenum buffer)
{
    Plane plane = buffer == GL_DEPTH     ? PLANE_DEPTH
                  : buffer == GL_STENCIL ? PLANE_STENCIL
                  : buffer == GL_ACCUM   ? PLANE_ACCUM
                                         : PLANE_COLOR;
    if (framebuffer->object.name) {
        GLenum slot = plane == PLANE_DEPTH     ? SLOT_DEPTH
                      : plane == PLANE_STENCIL ? SLOT_STENCIL
                                               : buffer - GL_COLOR_ATTACHMENT0;
        if (slot < SLOT_COUNT && framebuffer->attached >> slot & 1)
            images->places[images->count++] = attached_place(link, &framebuffer->attachments[slot], plane);
        return;
    }
    if (!surface || buffer == GL_NONE || images->count + 2 > COUNT_OF(images->places))
        return;
    bool has_sides = surface->fact.double_buffered && plane == PLANE_COLOR;
    bool is_front = buffer == GL_FRONT || buffer == GL_FRONT_LEFT;
    if (has_sides && (is_front || buffer == GL_FRONT_AND_BACK || buffer == GL_LEFT))
        images->places[images->count++] = surface_place(link, &surface->fact, PLANE_FRONT);
    if (!has_sides || !is_front)
        images->places[images->count++] = surface_place(link, &surface->fact, plane);
}

/* The buffers that a call means, as the mask of glClear has them. */
static GLbitfield buffers_meant(const Link *link)
{
    const Call *call = link->call;
    if (function_takes(call->function, ARG_mask))
        return (GLbitfield)call_argument(call, ARG_mask, 0);
    if (function_takes(call->function, ARG_op))
        return GL_COLOR_BUFFER_BIT | GL_ACCUM_BUFFER_BIT;
    return link->does->effect == EFFECT_CLEAR
               ? call_cleared_buffers(call)
               : GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
}

static Images images_of(const Link *link, bool is_read, GLbitfield buffers)
{
    const Context *context = link->context;
    const Call *call = link->call;
    const Framebuffer *framebuffer = is_read ? context->framebuffer.read : context->framebuffer.draw;
    const Surface *surface = is_read ? context->read_surface : context->draw_surface;
    int named = is_read ? role_position(call->function, ARG_readFramebuffer) : link->does->subject;
    if (named >= 0 && argument_object(call, named) == OBJECT_FRAMEBUFFER)
        framebuffer = object_named(context, OBJECT_FRAMEBUFFER, (GLuint)call->args[named].u);
    Images images;
    images.count = 0;
    if (!framebuffer)
        return images;
    for (int i = 0; buffers & GL_COLOR_BUFFER_BIT && i < (is_read ? 1 : MAX_COLOR_ATTACHMENTS); i++)
        if (call_argument(call, ARG_drawbuffer, i) == i)
            add_images(&images, link, framebuffer, surface,
                       is_read ? framebuffer->read_buffer : framebuffer->draw_buffers[i]);
    if (buffers & GL_DEPTH_BUFFER_BIT)
        add_images(&images, link, framebuffer, surface, GL_DEPTH);
    if (buffers & GL_STENCIL_BUFFER_BIT)
        add_images(&images, link, framebuffer, surface, GL_STENCIL);
    if (buffers & GL_ACCUM_BUFFER_BIT)
        add_images(&images, link, framebuffer, surface, GL_ACCUM);
    /* Only what lies in the smallest image is drawn, or defined. */
    Extent size;
    for (size_t i = 0;
         i < images.count && framebuffer->object.name && framebuffer_size(framebuffer, NULL, &size); i++)
        if (images.places[i].region.high[1] - images.places[i].region.low[1] > 1)
            images.places[i].region =
                region_limit(region_limit(images.places[i].region, 0, 0, size.width), 1, 0, size.height);
    return images;
}

/* A read or a copy takes depth and stencil only when it has their format. */
static GLbitfield buffers_read(const Link *link)
{
    const Call *call = link->call;
    const Texture *texture = link->does->object == OBJECT_TEXTURE ? call_subject(link->context, call) : NULL;
    int64_t level = call_argument(call, ARG_level, 0);
    const Image *image = texture ? texture_image(texture, 0, level < MAX_LEVELS ? (int)level : 0) : NULL;
    GLenum name = (GLenum)call_argument(call, ARG_internalformat,
                                        image ? image->internal_format : call_argument(call, ARG_format, 0));
    const Format *format = format_find(name);
    return format && format_is_color(format) ? GL_COLOR_BUFFER_BIT : buffers_meant(link);
}

static Region limit_between(Region region, int axis, int64_t one, int64_t other)
{
    return region_limit(region, axis, one < other ? one : other, one < other ? other - one : one - other);
}

/* Of the initial box and of those beyond the first, only the driver knows. */
static bool knows_scissor(const Context *context)
{
    return context->futile.limiters.scissor.set_at && !context->futile.boxes_unknown;
}

static Region drawn_region(const Link *link, Region region)
{
    const Call *call = link->call;
    const Limiters *limiters = &link->context->futile.limiters;
    const Box *scissor = &limiters->scissor;
    if (limiters->scissor_test && knows_scissor(link->context))
        region =
            region_limit(region_limit(region, 0, scissor->x, scissor->width), 1, scissor->y, scissor->height);
    if (function_takes(call->function, ARG_dstX0)) {
        region =
            limit_between(region, 0, call_argument(call, ARG_dstX0, 0), call_argument(call, ARG_dstX1, 0));
        region =
            limit_between(region, 1, call_argument(call, ARG_dstY0, 0), call_argument(call, ARG_dstY1, 0));
    }
    return region;
}

static bool is_masked(const Link *link, Plane plane, bool wholly)
{
    const Context *context = link->context;
    if (plane == PLANE_DEPTH)
        return context->draw.switches.depth_masked;
    if (plane == PLANE_STENCIL)
        return !wholly && context->futile.limiters.stencil_blocked & UINT8_MAX;
    if (plane == PLANE_ACCUM)
        return false;
    return wholly ? context->draw.switches.colors_masked == UINT32_MAX
                  : slot_may_be_set(find_slot(link->state, TOPIC_SETTING, family_key(FN_glColorMask)));
}

/* Whether a clear or a blit is sure to set each pixel of its region. */
static bool replaces_all(const Link *link)
{
    const Context *context = link->context;
    bool is_conditional =
        slot_latest(find_slot(link->state, TOPIC_ACTIVITY, family_key(FN_glBeginConditionalRender)));
    return (link->does->effect == EFFECT_CLEAR || function_takes(link->call->function, ARG_dstX0)) &&
           !is_conditional && (!context->futile.limiters.scissor_test || knows_scissor(context)) &&
           !(context->draw.switches.enabled & SWITCH_RASTERIZER_DISCARD);
}

static void write_images(Link *link)
{
    const Context *context = link->context;
    GLbitfield buffers = buffers_meant(link);
    if (function_has(link->call->function, FLAG_RUNS_SHADERS)) {
        if (context->draw.switches.enabled & SWITCH_RASTERIZER_DISCARD ||
            context->fixed.selection.mode == GL_SELECT || context->fixed.selection.mode == GL_FEEDBACK)
            return;
        buffers = GL_COLOR_BUFFER_BIT |
                  (context->draw.switches.enabled & SWITCH_DEPTH_TEST ? GL_DEPTH_BUFFER_BIT : 0) |
                  (context->futile.limiters.stencil_test || link->does->effect == EFFECT_DRAW_PIXELS
                       ? GL_STENCIL_BUFFER_BIT
                       : 0);
    }
    Images images = images_of(link, false, buffers);
    bool replaces = replaces_all(link);
    bool heeds_masks = link->does->effect != EFFECT_BLIT;
    for (Place *place = images.places; place < images.places + images.count; place++) {
        place->region = drawn_region(link, place->region);
        if (heeds_masks && is_masked(link, place->plane, true)) {
            if (place->plane == PLANE_DEPTH && link->does->effect != EFFECT_CLEAR)
                read_beneath(link, *place);
        } else if (replaces && !(heeds_masks && is_masked(link, place->plane, false))) {
            clear_place(link, *place);
        } else {
            update_place(link, *place);
        }
    }
}

void link_framebuffers(Link *link)
{
    if (function_has(link->call->function, FLAG_READS_FRAMEBUFFER)) {
        Images images = images_of(link, true, buffers_read(link));
        for (size_t i = 0; i < images.count; i++)
            read_place(link, images.places[i]);
    }
    if (function_has(link->call->function, FLAG_WRITES_FRAMEBUFFER))
        write_images(link);
}

void need_surface(Link *link, const SurfaceFact *surface)
{
    read_place(link, surface_place(link, surface, PLANE_COLOR));
}

void link_frame_end(Link *link, const SurfaceFact *surface)
{
    need_surface(link, surface);
    if (!surface->double_buffered || !link->takes_effect)
        return;
    Place front = surface_place(link, surface, PLANE_FRONT);
    if (link->store->history.beneath == BENEATH_SWAP && surface->window && !surface->preserved)
        holder_forget(front.holder, TOPIC_DRAWING);
    clear_place(link, front);
}
