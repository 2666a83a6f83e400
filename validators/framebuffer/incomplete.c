/* Says in words why a framebuffer is incomplete. */
#include <inttypes.h>

#include "validators/format/support.h"
#include "validators/framebuffer/completeness.h"
#include "validators/texture/completeness.h"

static const char *const fixes[] = {
    [DEFECT_NO_IMAGE] = "give the image its storage before the framebuffer is used",
    [DEFECT_EMPTY_IMAGE] = "give the image a size of at least 1x1, also while the window is minimised",
    [DEFECT_LAYER] = "attach a layer that the texture has; they count from 0",
    [DEFECT_LEVEL] = "widen GL_TEXTURE_BASE_LEVEL and GL_TEXTURE_MAX_LEVEL, or allocate with glTexStorage",
    [DEFECT_MIPMAPS] = "define every level, or lower GL_TEXTURE_MAX_LEVEL to the last one that is defined",
    [DEFECT_CUBE] = "define all six faces, at one size and format",
    [DEFECT_FORMAT] =
        "use a format that suits the attachment point, such as GL_RGBA8 or GL_DEPTH_COMPONENT16",
    [DEFECT_NO_ATTACHMENT] = "attach a texture or a renderbuffer, or bind framebuffer 0 to use the window",
    [DEFECT_DRAW_BUFFER] =
        "attach an image there, or call glDrawBuffer(GL_NONE) while the framebuffer is bound",
    [DEFECT_READ_BUFFER] =
        "attach an image there, or call glReadBuffer(GL_NONE) while the framebuffer is bound",
    [DEFECT_SIZES] = "give all attachments one size, and resize them together",
    [DEFECT_COLOR_FORMATS] = "give all colour attachments one internal format",
    [DEFECT_SAMPLES] = "give all attachments the same number of samples",
    [DEFECT_SAMPLE_LOCATIONS] = "pass GL_TRUE as fixedsamplelocations for every multisample texture",
    [DEFECT_LAYERING] = "attach all images with glFramebufferTexture, from textures of one target, or none",
    [DEFECT_SEPARATE_STENCIL] = "attach one depth-stencil image to GL_DEPTH_STENCIL_ATTACHMENT",
    [DEFECT_SAME_IMAGE] = "attach each image at one point only",
    [DEFECT_DRIVER] = "test glCheckFramebufferStatus, and fall back to GL_RGBA8 with GL_DEPTH24_STENCIL8",
};

/* GL_COLOR_ATTACHMENT0 (level 0 of texture 4 "bloom") */
static void add_attachment(Text *text, const Attachment *attachment)
{
    text_printf(text, "%s (", enum_text(attachment->point).text);
    if (attachment->texture)
        text_printf(text, "level %d of ", attachment->level);
    text_printf(text, "%s)", object_text(attached_object(attachment)).text);
}

static Flaw flaw_behind(const Check *check, const Attachment *attachment, DefectKind kind)
{
    return kind == DEFECT_MIPMAPS ? texture_mipmap_flaw(check->target, attachment->texture)
                                  : texture_level_flaw(check->target, attachment->texture, attachment->level);
}

static void add_format_defect(const Check *check, Text *text, const Attachment *attachment)
{
    const Image *image = attachment_image(attachment);
    text_printf(text, " is %s", enum_text(image->internal_format).text);
    if (attachment->texture && effective_format(check->target, image) != image->format)
        text_printf(text, " of type %s", enum_text(image->type).text);
    text_printf(text, ", to which %s cannot render there", check->target->name);
}

static void add_single_defect(const Check *check, Text *text, const Attachment *attachment, DefectKind kind)
{
    const Image *image = attachment_image(attachment);
    add_attachment(text, attachment);
    if (kind == DEFECT_NO_IMAGE)
        text_add(text, attachment->texture ? " is not defined" : " has no storage");
    else if (kind == DEFECT_EMPTY_IMAGE)
        text_printf(text, " is empty, at %dx%d", image->width, image->depth > 0 ? image->height : 0);
    else if (kind == DEFECT_LAYER)
        text_printf(text, " has no layer %d", attachment->layer);
    else if (kind == DEFECT_LEVEL)
        text_printf(text, " is outside the levels in use, %d to %d", texture_base_level(attachment->texture),
                    texture_last_level(attachment->texture));
    else if (kind == DEFECT_FORMAT)
        add_format_defect(check, text, attachment);
    else
        text_printf(text, " needs %s, but %s",
                    kind == DEFECT_CUBE ? "a whole cube map" : "a full set of mipmaps",
                    flaw_text(attachment->texture, flaw_behind(check, attachment, kind)).text);
}

/* An attachment with the trait in which it differs from another. */
static void add_trait(Text *text, const Attachment *attachment, DefectKind kind)
{
    const Image *image = attachment_image(attachment);
    Extent size = attachment_size(attachment);
    add_attachment(text, attachment);
    if (kind == DEFECT_SIZES)
        text_printf(text, " is %" PRId64 "x%" PRId64, size.width, size.height);
    else if (kind == DEFECT_COLOR_FORMATS)
        text_printf(text, " is %s", enum_text(image->internal_format).text);
    else if (kind == DEFECT_SAMPLES)
        text_printf(text, " has %d samples", image->samples);
    else if (kind == DEFECT_SAMPLE_LOCATIONS)
        text_printf(text, " has %s sample locations", image->fixed_sample_locations ? "fixed" : "varying");
    else if (kind == DEFECT_LAYERING && attachment->layered)
        text_printf(text, " is a layered %s", enum_text(attachment->texture->target).text);
    else if (kind == DEFECT_LAYERING)
        text_add(text, " is not layered");
}

static void add_defect(const Check *check, Text *text, const Framebuffer *framebuffer, Defect defect)
{
    const Attachment *attachment = &framebuffer->attachments[defect.slot];
    if (defect.kind == DEFECT_DRIVER) {
        text_printf(text, "the driver gives its status as %s",
                    enum_text(framebuffer->verdicts.driver.status).text);
    } else if (defect.kind == DEFECT_NO_ATTACHMENT) {
        text_add(text, "nothing is attached");
    } else if (defect.kind == DEFECT_DRAW_BUFFER || defect.kind == DEFECT_READ_BUFFER) {
        text_printf(text, "its %s buffer %s has no image, which %s requires",
                    defect.kind == DEFECT_DRAW_BUFFER ? "draw" : "read",
                    enum_text(slot_point(defect.slot)).text, check->target->name);
    } else if (defect.slot == defect.other_slot) {
        add_single_defect(check, text, attachment, defect.kind);
    } else {
        add_trait(text, attachment, defect.kind);
        text_add(text, " and ");
        add_trait(text, &framebuffer->attachments[defect.other_slot], defect.kind);
        if (defect.kind == DEFECT_SEPARATE_STENCIL || defect.kind == DEFECT_SAME_IMAGE)
            text_add(text, defect.kind == DEFECT_SAME_IMAGE ? " are one image" : " are separate images");
        text_printf(text, ", which %s does not allow", check->target->name);
    }
}

static void note_attachment(Check *check, const Framebuffer *framebuffer, int slot)
{
    const Attachment *attachment = &framebuffer->attachments[slot];
    const Object *object = attached_object(attachment);
    const Image *image = attachment_image(attachment);
    EnumText point = enum_text(slot_point(slot));
    if (!object) {
        if (attachment->set_at)
            note(check, "%s was detached at call %" PRIu64, point.text, attachment->set_at);
        return;
    }
    mention(check, object);
    note(check, "%s was attached to %s at call %" PRIu64, object_text(object).text, point.text,
         attachment->set_at);
    if (image->defined)
        note(check, "its image was defined as %dx%d %s at call %" PRIu64, image->width, image->height,
             enum_text(image->internal_format).text, image->defined_at);
}

void report_defect(Check *check, const Framebuffer *framebuffer, Role role, Defect defect)
{
    if (!violate(check, RULE_FRAMEBUFFER_INCOMPLETE))
        return;
    Text reason = {0};
    add_defect(check, &reason, framebuffer, defect);
    word(check, "%s, which the call %s, is incomplete: %s", object_text(framebuffer).text,
         role == ROLE_READ ? "reads" : "draws to", text_string(&reason));
    text_free(&reason);
    mention(check, framebuffer);
    bool whole = defect.kind == DEFECT_DRIVER || defect.kind == DEFECT_NO_ATTACHMENT;
    for (int slot = 0; slot < SLOT_COUNT; slot++)
        if (whole || slot == defect.slot || slot == defect.other_slot)
            note_attachment(check, framebuffer, slot);
    const Attachment *attachment = &framebuffer->attachments[defect.slot];
    if (defect.kind == DEFECT_MIPMAPS || defect.kind == DEFECT_CUBE)
        note_flaw(check, attachment->texture, flaw_behind(check, attachment, defect.kind));
    advise(check, "%s", fixes[defect.kind]);
}
