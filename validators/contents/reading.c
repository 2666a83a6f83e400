#include "validators/contents/reading.h"

#include <inttypes.h>

#include "validators/contents/elsewhere.h"
#include "validators/framebuffer/addressing.h"

/* WebGL 1.0 "Resource Restrictions" and "The Drawing Buffer". Its invalidation may still lose the pixels. */
static const Feature initialized_images = {.webgl = 1};

static const void *object_of(const Part *part)
{
    return part->texture ? (const void *)part->texture : part->renderbuffer;
}

static bool is_excused(const Check *check, Loss loss)
{
    return check->context->shared->has_unseen_writes || check->context->core.stacks_uncertain ||
           (loss != LOSS_INVALIDATED && has(check, &initialized_images));
}

typedef struct Search {
    Check *check;
    const Part *part;
} Search;

/* Why the framebuffer that was meant to fill an image has not. */
static void note_attachment(void *user, const void *object)
{
    const Search *search = user;
    const Framebuffer *framebuffer = object;
    for (uint32_t slots = framebuffer->attached; slots;) {
        int slot = take_slot(&slots);
        const Attachment *attachment = &framebuffer->attachments[slot];
        if (attached_object(attachment) != object_of(search->part) ||
            attachment->level != search->part->level)
            continue;
        bool is_drawn = framebuffer_drawn_slots(framebuffer) >> slot & 1;
        note(search->check, "it has been %s of %s since call %" PRIu64 "%s",
             enum_text(attachment->point).text, framebuffer_text(framebuffer, NULL).text, attachment->set_at,
             is_drawn ? "" : ", but is not one of its draw buffers");
        if (!is_drawn)
            advise(search->check, "name %s in glDrawBuffers for that framebuffer",
                   enum_text(attachment->point).text);
        else if (slot < MAX_COLOR_ATTACHMENTS)
            advise(search->check, "clear framebuffer %u, or draw or blit into it, before this call",
                   framebuffer->object.name);
        return;
    }
}

static void note_loss(Check *check, const Part *part, const Content *content)
{
    static const char *const causes[] = {
        [LOSS_ALLOCATED] = "its storage was allocated without data",
        [LOSS_GENERATED] = "it was generated from a base level that was still undefined",
        [LOSS_INVALIDATED] = "it was invalidated",
        [LOSS_SWAPPED] = "the buffers were swapped",
    };
    mention(check, object_of(part));
    if (content->lost_at)
        note(check, "%s at call %" PRIu64, causes[content->loss], content->lost_at);
    if (part->aspect != ASPECT_COLOR && content->loss != LOSS_INVALIDATED)
        advise(check, "clear it first, with %s and a write mask that lets the clear through",
               part->aspect == ASPECT_DEPTH ? "GL_DEPTH_BUFFER_BIT" : "GL_STENCIL_BUFFER_BIT");
    if (!part->surface && content->loss == LOSS_ALLOCATED)
        name_table_visit(names_of_kind(check->context, OBJECT_FRAMEBUFFER), note_attachment,
                         &(Search){check, part});
}

bool check_defined_under(Check *check, RuleId rule, const Part *part, const char *verb)
{
    if (part_definedness(part) != PART_UNDEFINED)
        return false;
    Content content = *part_content(part);
    if ((!part->surface && may_be_written_elsewhere(check)) || is_excused(check, content.loss) ||
        !violate(check, rule))
        return false;
    word(check, "%s is %s %s, so its pixels are undefined", part_text(part).text, verb,
         content.loss == LOSS_SWAPPED ? "after a swap and before anything is drawn to it"
         : content.loss == LOSS_INVALIDATED
             ? "after it was invalidated and before anything has written it again"
             : "before anything has written it");
    note_loss(check, part, &content);
    return true;
}

static bool report_partly_defined(Check *check, const Part *part, const char *verb)
{
    Content content = *part_content(part);
    /* A trace must not depend on the rules that were on, so this asks nothing. */
    if (check->context->contents.has_interop || is_excused(check, content.loss) ||
        !violate(check, RULE_IMAGE_PARTLY_WRITTEN))
        return false;
    const Area *written = &content.written;
    if (content.blank_layers && part->texture && part->layers != 1)
        word(check, "%s is %s, but nothing has written its %s %d", part_text(part).text, verb,
             part->texture->shape->faces > 1 ? "face" : "layer", __builtin_ctzll(content.blank_layers));
    else
        word(check, "%s is %s, but nothing has written it outside the %dx%d pixels at (%d, %d)",
             part_text(part).text, verb, written->right - written->left, written->top - written->bottom,
             written->left, written->bottom);
    advise(check, "%s", rules[RULE_IMAGE_PARTLY_WRITTEN].advice);
    note_loss(check, part, &content);
    return true;
}

bool check_defined(Check *check, const Part *part, const char *verb)
{
    static const RuleId rule_for[] = {
        [LOSS_ALLOCATED] = RULE_IMAGE_NEVER_WRITTEN,
        [LOSS_GENERATED] = RULE_IMAGE_NEVER_WRITTEN,
        [LOSS_INVALIDATED] = RULE_IMAGE_INVALIDATED,
        [LOSS_SWAPPED] = RULE_READ_AFTER_SWAP,
    };
    Definedness definedness = part_definedness(part);
    if (definedness == PART_UNDEFINED)
        return check_defined_under(check, rule_for[part_content(part)->loss], part, verb);
    return definedness == PART_PARTLY_DEFINED && is_on(check, RULE_IMAGE_PARTLY_WRITTEN) &&
           report_partly_defined(check, part, verb);
}
