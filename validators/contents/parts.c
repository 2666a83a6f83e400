#include "validators/contents/parts.h"

#include <stdio.h>

#include "validators/core/core.h"

enum { LAYER_BITS = 64 };

static int32_t lesser(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static int32_t greater(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

static int32_t narrowed(int64_t edge)
{
    return edge < INT32_MIN ? INT32_MIN : edge > INT32_MAX ? INT32_MAX : (int32_t)edge;
}

Area area_at(int64_t x, int64_t y, int64_t width, int64_t height)
{
    Area edges = {narrowed(x), narrowed(y), narrowed(x + width), narrowed(y + height)};
    return (Area){lesser(edges.left, edges.right), lesser(edges.bottom, edges.top),
                  greater(edges.left, edges.right), greater(edges.bottom, edges.top)};
}

Area area_within(Area area, Area bounds)
{
    return (Area){greater(area.left, bounds.left), greater(area.bottom, bounds.bottom),
                  lesser(area.right, bounds.right), lesser(area.top, bounds.top)};
}

static bool is_empty(Area area)
{
    return area.left >= area.right || area.bottom >= area.top;
}

static bool covers(Area outer, Area inner)
{
    return is_empty(inner) || (outer.left <= inner.left && outer.bottom <= inner.bottom &&
                               outer.right >= inner.right && outer.top >= inner.top);
}

static Area area_around(Area a, Area b)
{
    if (is_empty(a) || is_empty(b))
        return is_empty(a) ? b : a;
    return (Area){lesser(a.left, b.left), lesser(a.bottom, b.bottom), greater(a.right, b.right),
                  greater(a.top, b.top)};
}

/* The whole image of a part. */
typedef struct Bounds {
    Area area;
    int64_t layers;
} Bounds;

static Bounds bounds_of(const Part *part)
{
    if (part->surface)
        return (Bounds){area_at(0, 0, part->surface->fact.width, part->surface->fact.height), 1};
    Attachment image = {part->texture, part->renderbuffer, .level = part->level};
    Extent size = attachment_size(&image);
    return (Bounds){{0, 0, narrowed(size.width), narrowed(size.height)},
                    part->texture ? texture_layers(part->texture, part->level) : 1};
}

static uint64_t layer_bits(int64_t first, int64_t count)
{
    if (count >= LAYER_BITS)
        return UINT64_MAX;
    uint64_t bits = (UINT64_C(1) << (count > 1 ? count : 1)) - 1;
    unsigned shift = (uint64_t)first % LAYER_BITS;
    return bits << shift | bits >> (LAYER_BITS - shift) % LAYER_BITS;
}

static uint64_t layers_of(const Part *part, Bounds bounds)
{
    return part->layers ? layer_bits(part->first_layer, part->layers) : layer_bits(0, bounds.layers);
}

static bool is_all_blank(const Content *content, Bounds bounds)
{
    return !(layer_bits(0, bounds.layers) & ~content->blank_layers);
}

static bool is_followed(const Texture *texture, int level)
{
    return texture && !texture->opaque && !texture->is_exposed && level >= 0 && level < MAX_LEVELS;
}

Content *part_content(const Part *part)
{
    if (part->surface)
        return &part->surface->content.buffers[part->aspect];
    ImageContent *image = NULL;
    if (part->renderbuffer && !part->renderbuffer->opaque && !part->renderbuffer->is_exposed)
        image = &part->renderbuffer->content;
    else if (is_followed(part->texture, part->level) && part->texture->contents)
        image = &part->texture->contents[part->level];
    return !image ? NULL : part->aspect == ASPECT_STENCIL ? &image->stencil : &image->color_or_depth;
}

Definedness part_definedness(const Part *part)
{
    const Content *content = part_content(part);
    if (!content_is_wanting(content))
        return PART_DEFINED;
    Bounds bounds = bounds_of(part);
    Area area = area_within(part->area, bounds.area);
    uint64_t layers = layers_of(part, bounds);
    if (is_empty(area))
        return PART_DEFINED;
    if (!(layers & ~content->blank_layers))
        return PART_UNDEFINED;
    return layers & content->blank_layers || (content->is_partial && !covers(content->written, area))
               ? PART_PARTLY_DEFINED
               : PART_DEFINED;
}

static void summarize(const Part *part, const Content *content, Bounds bounds)
{
    if (!part->texture || part->aspect == ASPECT_STENCIL)
        return;
    part->texture->blank_levels &= ~(1U << part->level);
    part->texture->blank_levels |= (unsigned)is_all_blank(content, bounds) << part->level;
}

void part_write(const Part *part)
{
    Content *content = part_content(part);
    if (!content_is_wanting(content))
        return;
    Bounds bounds = bounds_of(part);
    content->blank_layers &= layer_bits(0, bounds.layers) & ~layers_of(part, bounds);
    content->written = area_around(content->written, area_within(part->area, bounds.area));
    content->is_partial &= !covers(content->written, bounds.area);
    summarize(part, content, bounds);
}

void part_lose(const Part *part, Loss loss, uint64_t call)
{
    if (is_followed(part->texture, part->level) && !part->texture->contents)
        part->texture->contents = allocate(MAX_LEVELS, sizeof(ImageContent));
    Content *content = part_content(part);
    if (!content)
        return;
    Bounds bounds = bounds_of(part);
    /* Past the last bit, a layer stands for others too. */
    bool spares_layers = bounds.layers > LAYER_BITS && part->layers && part->layers < bounds.layers;
    if (spares_layers || !covers(part->area, bounds.area))
        return;
    content->blank_layers |= layers_of(part, bounds);
    content->loss = loss;
    content->lost_at = call;
    if (is_all_blank(content, bounds)) {
        content->is_partial = true;
        content->written = (Area){0};
    }
    summarize(part, content, bounds);
}

ObjectText part_text(const Part *part)
{
    static const char *const buffers[ASPECT_COUNT] = {"colour", "depth", "stencil"};
    ObjectText text;
    if (part->surface) {
        bool is_back = part->aspect == ASPECT_COLOR && part->surface->fact.double_buffered;
        snprintf(text.text, sizeof text.text, "the %s buffer%s", is_back ? "back" : buffers[part->aspect],
                 is_back ? "" : " of framebuffer 0");
    } else if (part->renderbuffer) {
        snprintf(text.text, sizeof text.text, "renderbuffer %u", part->renderbuffer->object.name);
    } else if (part->layers == 1 && bounds_of(part).layers > 1) {
        snprintf(text.text, sizeof text.text, "%s %lld of level %d of texture %u",
                 part->texture->shape->faces > 1 ? "face" : "layer", (long long)part->first_layer,
                 part->level, part->texture->object.name);
    } else {
        snprintf(text.text, sizeof text.text, "level %d of texture %u", part->level,
                 part->texture->object.name);
    }
    return text;
}

/* The live context's rules run first, and then each named target's. */
bool is_last_check(const Check *check)
{
    const TargetList *list = &check->draft->thread->validator->targets;
    for (size_t i = list->count; i-- > 0;)
        if (!list->targets[i].live)
            return check->target == &list->targets[i];
    return true;
}
