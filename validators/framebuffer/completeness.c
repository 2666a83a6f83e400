#include "validators/framebuffer/completeness.h"

#include "validators/format/support.h"
#include "validators/framebuffer/addressing.h"
#include "validators/texture/completeness.h"

/* The rules that come and go. GL 4.6 compatibility §9.4, GL 3.3 §4.4.4, ES 3.0 §4.4.4, ES 2.0 §4.4.5,
 * EXT_framebuffer_object §4.4.4, and "Framebuffer Object Attachments" in both WebGL specifications. */
static const Feature mipmap_rules = {.gl = 45, .es = 30};
static const Feature whole_cube_rule = {.webgl = 1};
static const Feature depth_stencil_is_two_points = {.gl = 10, .es = 11, .webgl = 2};
static const Feature mixed_sizes = {
    .gl = 30, .es = 30, .webgl = NO_WEBGL, .extensions = {EXTENSION_ARB_framebuffer_object}};
static const Feature mixed_color_formats = {
    .gl = 30, .es = 11, .extensions = {EXTENSION_ARB_framebuffer_object}};
static const Feature one_depth_stencil_image = {.es = 30, .webgl = 1};
static const Feature distinct_color_images = {.webgl = 1};
static const Feature buffers_may_be_missing = {
    .gl = 41, .es = 11, .extensions = {EXTENSION_ARB_ES2_compatibility}};
static const Feature no_attachments = {
    .gl = 43, .es = 31, .extensions = {EXTENSION_ARB_framebuffer_no_attachments}};

static bool is_renderable(const Target *target, const Attachment *attachment, int slot)
{
    const Image *image = attachment_image(attachment);
    const Format *format = attachment->texture ? effective_format(target, image) : image->format;
    if (!format)
        return true;
    if (slot < MAX_COLOR_ATTACHMENTS)
        return format_is_color_renderable(target, format);
    /* WebGL 1 has three points, each for its own kind of image. */
    if (!target_has(target, &depth_stencil_is_two_points) &&
        (format->base == GL_DEPTH_STENCIL) != (attachment->point == GL_DEPTH_STENCIL_ATTACHMENT))
        return false;
    return slot == SLOT_DEPTH ? format_is_depth_renderable(target, format)
                              : format_is_stencil_renderable(target, format);
}

static DefectKind texture_defect(const Target *target, const Attachment *attachment)
{
    const Texture *texture = attachment->texture;
    const Image *image = attachment_image(attachment);
    int32_t layers = texture->shape->kind == TEXTURE_1D_ARRAY ? image->height : image->depth;
    if (attachment->layer >= layers)
        return DEFECT_LAYER;
    if (texture->immutable)
        return DEFECT_NONE;
    int base = texture_base_level(texture);
    if (attachment->level != base && target_has(target, &mipmap_rules)) {
        if (attachment->level < base || attachment->level > texture_last_level(texture))
            return DEFECT_LEVEL;
        if (texture_mipmap_flaw(target, texture).kind)
            return DEFECT_MIPMAPS;
    }
    bool needs_cube =
        texture->shape->faces > 1 && (attachment->layered || target_has(target, &whole_cube_rule));
    return needs_cube && texture_level_flaw(target, texture, attachment->level).kind ? DEFECT_CUBE
                                                                                     : DEFECT_NONE;
}

/* GL 4.6 compatibility §9.4.1. */
static DefectKind attachment_defect(const Target *target, const Attachment *attachment, int slot)
{
    const Image *image = attachment_image(attachment);
    if (!image->defined)
        return DEFECT_NO_IMAGE;
    if (image->width <= 0 || image->height <= 0 || image->depth <= 0)
        return DEFECT_EMPTY_IMAGE;
    if (!is_renderable(target, attachment, slot))
        return DEFECT_FORMAT;
    return attachment->texture ? texture_defect(target, attachment) : DEFECT_NONE;
}

static bool is_plain(const Attachment *attachment)
{
    return !attachment->elaborate &&
           !(attachment->renderbuffer && attachment->renderbuffer->implicit_samples);
}

/* A driver may round two counts of samples up to the same one, so only "some" and "none" surely differ. */
static DefectKind sample_defect(const Image *a, const Image *b)
{
    if ((a->samples > 0) != (b->samples > 0))
        return DEFECT_SAMPLES;
    return a->samples && a->fixed_sample_locations != b->fixed_sample_locations ? DEFECT_SAMPLE_LOCATIONS
                                                                                : DEFECT_NONE;
}

/* GL 4.6 compatibility §9.4.2. `first` is the lower slot. */
static DefectKind pair_defect(const Target *target, const Framebuffer *framebuffer, int first, int second)
{
    const Attachment *a = &framebuffer->attachments[first];
    const Attachment *b = &framebuffer->attachments[second];
    bool colors = second < MAX_COLOR_ATTACHMENTS;
    Extent a_size = attachment_size(a);
    Extent b_size = attachment_size(b);
    if ((a_size.width != b_size.width || a_size.height != b_size.height) && !target_has(target, &mixed_sizes))
        return DEFECT_SIZES;
    if (colors && attachment_image(a)->internal_format != attachment_image(b)->internal_format &&
        !target_has(target, &mixed_color_formats))
        return DEFECT_COLOR_FORMATS;
    if (first == SLOT_DEPTH && !same_attached_image(a, b) && target_has(target, &one_depth_stencil_image))
        return DEFECT_SEPARATE_STENCIL;
    if (colors && same_attached_image(a, b) && target_has(target, &distinct_color_images))
        return DEFECT_SAME_IMAGE;
    if (!is_plain(a) || !is_plain(b))
        return DEFECT_NONE;
    if (a->layered != b->layered || (colors && a->layered && a->texture->target != b->texture->target))
        return DEFECT_LAYERING;
    return sample_defect(attachment_image(a), attachment_image(b));
}

/* GL 3.3 §4.4.4, which 4.1 dropped. */
static Defect missing_buffer_defect(const Framebuffer *framebuffer)
{
    for (int i = 0; i <= MAX_COLOR_ATTACHMENTS; i++) {
        bool reading = i == MAX_COLOR_ATTACHMENTS;
        int slot = color_attachment_index(reading ? framebuffer->read_buffer : framebuffer->draw_buffers[i]);
        if (slot >= 0 && slot < MAX_COLOR_ATTACHMENTS && !(framebuffer->attached >> slot & 1))
            return (Defect){reading ? DEFECT_READ_BUFFER : DEFECT_DRAW_BUFFER, slot, slot};
    }
    return (Defect){DEFECT_NONE};
}

static Defect defect_by_rules(const Target *target, const Framebuffer *framebuffer)
{
    if (framebuffer->opaque)
        return (Defect){DEFECT_NONE};
    const FramebufferDefaults *defaults = &framebuffer->defaults;
    if (!framebuffer->attached &&
        !(defaults->width && defaults->height && target_has(target, &no_attachments)))
        return (Defect){DEFECT_NO_ATTACHMENT};
    uint32_t known = 0;
    for (uint32_t slots = framebuffer->attached; slots;) {
        int slot = take_slot(&slots);
        if (attachment_is_opaque(&framebuffer->attachments[slot]))
            continue;
        DefectKind kind = attachment_defect(target, &framebuffer->attachments[slot], slot);
        if (kind)
            return (Defect){kind, slot, slot};
        known |= 1U << slot;
    }
    while (known) {
        int first = take_slot(&known);
        for (uint32_t others = known; others;) {
            int second = take_slot(&others);
            DefectKind kind = pair_defect(target, framebuffer, first, second);
            if (kind)
                return (Defect){kind, first, second};
        }
    }
    return target_has(target, &buffers_may_be_missing) ? (Defect){DEFECT_NONE}
                                                       : missing_buffer_defect(framebuffer);
}

static Defect decide(const Check *check, const Framebuffer *framebuffer)
{
    GLenum status = framebuffer->verdicts.driver.status;
    if (status == GL_FRAMEBUFFER_COMPLETE && check->target->live)
        return (Defect){DEFECT_NONE};
    Defect defect = defect_by_rules(check->target, framebuffer);
    if (defect.kind || !status || status == GL_FRAMEBUFFER_COMPLETE)
        return defect;
    /* A refusal that the live version's rules explain says nothing of a target that lacks those rules. */
    bool explained = defect_by_rules(&check->context->live, framebuffer).kind;
    return (Defect){explained ? DEFECT_NONE : DEFECT_DRIVER};
}

static uint64_t mix(uint64_t hash, uint64_t value)
{
    return (hash ^ value) * UINT64_C(0x100000001B3);
}

/* Any upload moves the epoch on. This changes only when something that completeness depends on may have. */
static uint64_t fingerprint(const Framebuffer *framebuffer, uint64_t epoch)
{
    uint64_t hash = framebuffer->revision;
    for (uint32_t slots = framebuffer->attached; slots;) {
        const Attachment *attachment = &framebuffer->attachments[take_slot(&slots)];
        const Image *image = attachment_image(attachment);
        const uint32_t traits[] = {
            image->internal_format, image->type,   image->width,   image->height,
            image->depth,           image->border, image->samples, image->fixed_sample_locations};
        for (size_t i = 0; i < COUNT_OF(traits); i++)
            hash = mix(hash, traits[i]);
        const Texture *texture = attachment->texture;
        bool depends_on_other_images =
            texture && !texture->immutable &&
            (texture->shape->cube || attachment->level != texture_base_level(texture));
        if (depends_on_other_images || attachment_is_opaque(attachment))
            hash = mix(hash, epoch);
    }
    return hash;
}

static Verdicts *current_verdicts(const Context *context, Framebuffer *framebuffer)
{
    Verdicts *verdicts = &framebuffer->verdicts;
    /* What holds for framebuffer 0 depends on its surface, and on no shared object. */
    uint64_t epoch = framebuffer->object.name ? context->shared->epoch
                     : context->read_surface  ? (uint64_t)context->read_surface->fact.id
                                              : 0;
    if (verdicts->revision == framebuffer->revision && verdicts->epoch == epoch)
        return verdicts;
    uint64_t print = framebuffer->object.name ? fingerprint(framebuffer, epoch) : epoch;
    if (verdicts->revision != framebuffer->revision || verdicts->fingerprint != print) {
        verdicts->asked[ROLE_DRAW] = verdicts->asked[ROLE_READ] = false;
        verdicts->driver = (FramebufferFact){0};
        verdicts->count = 0;
    }
    verdicts->revision = framebuffer->revision;
    verdicts->epoch = epoch;
    verdicts->fingerprint = print;
    return verdicts;
}

void accept_driver_verdict(Context *context, const FramebufferFact *fact)
{
    Framebuffer *framebuffer = object_named(context, OBJECT_FRAMEBUFFER, (GLuint)fact->name);
    if (!framebuffer)
        return;
    Verdicts *verdicts = current_verdicts(context, framebuffer);
    FramebufferFact earlier = verdicts->driver;
    verdicts->driver = *fact;
    verdicts->count = 0;
    if (!fact->read_format) {
        verdicts->driver.read_format = earlier.read_format;
        verdicts->driver.read_type = earlier.read_type;
    }
}

const FramebufferFact *driver_verdict(Check *check, Framebuffer *framebuffer, Role role)
{
    Verdicts *verdicts = current_verdicts(check->context, framebuffer);
    if (!verdicts->asked[role]) {
        const FramebufferState *state = &check->context->framebuffer;
        bool bound = framebuffer == (role == ROLE_READ ? state->read : state->draw);
        GLenum target = role == ROLE_READ ? GL_READ_FRAMEBUFFER : GL_DRAW_FRAMEBUFFER;
        /* Of one that is not bound the driver tells less, so it is asked again once it is. */
        verdicts->asked[role] = bound;
        if (bound || !verdicts->driver.status)
            ask(check, (Question){QUESTION_FRAMEBUFFER, bound ? target : 0, framebuffer->object.name});
    }
    return verdicts->driver.status ? &verdicts->driver : NULL;
}

Defect framebuffer_defect(Check *check, Framebuffer *framebuffer, Role role)
{
    if (!driver_verdict(check, framebuffer, role))
        doubt(check);
    Verdicts *verdicts = &framebuffer->verdicts;
    for (size_t i = 0; i < verdicts->count; i++)
        if (verdicts->by_target[i].target == check->target)
            return verdicts->by_target[i].defect;
    Defect defect = decide(check, framebuffer);
    if (verdicts->count < COUNT_OF(verdicts->by_target))
        verdicts->by_target[verdicts->count++] = (Verdict){check->target, defect};
    return defect;
}
