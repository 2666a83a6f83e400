/* Lists the framebuffers, the vertex arrays and the indexed buffers. */
#include <inttypes.h>

#include "tools/state/list/lister.h"
#include "validators/array_names.h"

static void list_surface(Lister *lister, const Surface *surface)
{
    Text *text = &list_item(lister, "surface")->text;
    if (!surface) {
        text_add(text, "none");
        return;
    }
    const SurfaceFact *fact = &surface->fact;
    text_printf(text,
                "%s, %" PRId64 "x%" PRId64 ", RGBA %" PRId64 "/%" PRId64 "/%" PRId64 "/%" PRId64
                ", depth %" PRId64 ", stencil %" PRId64,
                fact->window ? "window" : "off-screen", fact->width, fact->height, fact->red_bits,
                fact->green_bits, fact->blue_bits, fact->alpha_bits, fact->depth_bits, fact->stencil_bits);
    if (fact->samples)
        text_printf(text, ", %" PRId64 " samples", fact->samples);
    text_printf(text, "%s%s", fact->srgb ? ", sRGB" : "",
                fact->window && !fact->double_buffered ? ", single-buffered" : "");
}

static void list_attachment(Lister *lister, const Framebuffer *framebuffer, int slot)
{
    const Attachment *attachment = &framebuffer->attachments[slot];
    StateItem *item = list_item(lister, "%s", enum_text(slot_point(slot)).text);
    text_add(&item->text, object_text(attached_object(attachment)).text);
    if (attachment->level)
        text_printf(&item->text, ", level %d", attachment->level);
    if (attachment->layered)
        text_add(&item->text, ", all layers");
    else if (attachment->texture && attachment->texture->shape->faces > 1)
        text_printf(&item->text, ", %s", enum_text(GL_TEXTURE_CUBE_MAP_POSITIVE_X + attachment->face).text);
    else if (attachment->texture && (attachment->texture->shape->array || attachment->layer))
        text_printf(&item->text, ", layer %d", attachment->layer);
    if (!attachment_is_opaque(attachment)) {
        text_add(&item->text, ", ");
        item_add_image(item, attachment_image(attachment));
    }
    item_add_author(item, entry_author(entry_table_find(framebuffer), MARK_ATTACHMENT, slot));
}

static void list_framebuffer(Lister *lister, const Framebuffer *framebuffer, const Surface *surface)
{
    if (!framebuffer->object.name)
        list_surface(lister, surface);
    for (uint32_t slots = framebuffer->attached; slots;)
        list_attachment(lister, framebuffer, take_slot(&slots));
    list_calls(lister, entry_table_find(framebuffer), MARK_OTHER);
}

static void list_chosen_buffers(Lister *lister, const char *name, const GLenum *buffers, size_t count,
                                Author by)
{
    double numbers[MAX_COLOR_ATTACHMENTS];
    while (count > 1 && buffers[count - 1] == GL_NONE)
        count--;
    for (size_t i = 0; i < count; i++)
        numbers[i] = buffers[i];
    StateItem *item = list_item(lister, "%s", name);
    item_set_numbers(item, FORM_ENUM, numbers, 1, (int)count);
    item_add_author(item, by);
}

void list_framebuffers(Lister *lister)
{
    const Context *context = lister->context;
    const Framebuffer *draw = context->framebuffer.draw, *read = context->framebuffer.read;
    list_under(lister, "drawing");
    list_framebuffer(lister, draw, context->draw_surface);
    list_chosen_buffers(lister, "GL_DRAW_BUFFER", draw->draw_buffers, MAX_COLOR_ATTACHMENTS,
                        draw_buffers_chosen_by(draw));
    list_under(lister, "reading");
    bool is_apart = read != draw || (!read->object.name && context->read_surface != context->draw_surface);
    if (is_apart)
        list_framebuffer(lister, read, context->read_surface);
    if (is_apart || read->read_buffer_at || lister->with_defaults) {
        list_chosen_buffers(lister, "GL_READ_BUFFER", &read->read_buffer, 1,
                            entry_author(entry_table_find(read), MARK_READ_BUFFER, 0));
        lister->listing.items[lister->listing.count - 1].is_default = !is_apart && !read->read_buffer_at;
    }
}

/* The vertex shader's input that begins at a generic array, or null. */
static const Resource *attribute_at(const Context *context, ArraySlot slot)
{
    const Program *program = program_of_stage(&context->programs, STAGE_VERTEX);
    for (size_t i = 0; program && slot >= ARRAY_GENERIC && i < program->attributes.count; i++)
        if (program->attributes.items[i].location == array_index(slot))
            return &program->attributes.items[i];
    return NULL;
}

static void describe_array(StateItem *item, const VertexArray *array, ArraySlot slot)
{
    const ArrayFormat *format = &array->formats[slot];
    const ArrayBinding *binding = &array->bindings[format->binding];
    const EntryTable *table = entry_table_find(array);
    Text *text = &item->text;
    Author placed = array_placed_by(array, slot), changed = entry_author(table, MARK_ARRAY_FORMAT, slot);
    item_add_author(item, placed);
    item_add_author(item, changed);
    item_add_author(item, entry_author(table, MARK_ARRAY_FORMAT, format->binding));
    text_printf(text, "%s x %s%s, stride %" PRId64, enum_text(format->size).text,
                enum_text(format->type).text,
                format->integer                                  ? " as integers"
                : format->normalized && format->type != GL_FLOAT ? " normalized"
                                                                 : "",
                binding->stride);
    if (binding->divisor)
        text_printf(text, ", divisor %u", binding->divisor);
    if (!binding->buffer) {
        text_add(text, placed.n && !binding->orphaned_at ? ", in client memory" : ", with no buffer");
        item->version = binding->offset;
        return;
    }
    text_printf(text, ", at %" PRIu64 " in ", binding->offset + format->relative_offset);
    item_add_buffer(item, binding->buffer);
}

void list_arrays(Lister *lister)
{
    const VertexArray *array = lister->context->arrays.bound;
    list_under(lister, "arrays");
    for (ArraySlot slot = 0; slot < ARRAY_SLOT_COUNT; slot++) {
        const Resource *attribute = attribute_at(lister->context, slot);
        bool is_enabled = array->enabled >> slot & 1;
        if (!is_enabled && !attribute)
            continue;
        StateItem *item =
            list_item(lister, "%s", slot < ARRAY_GENERIC ? enum_text(array_name(slot)).text : "attribute");
        if (slot >= ARRAY_TEXTURE_COORD)
            text_printf(&item->name, " %d", array_index(slot));
        text_add(&item->initial, "disabled");
        if (attribute) {
            item->type = attribute->type->name;
            text_printf(&item->text, "%s: ", attribute->name);
        }
        item_add_author(item, array_enabled_by(array, slot));
        if (is_enabled)
            describe_array(item, array, slot);
        else
            text_add(&item->text, "disabled, so it has the current value");
    }
}

void item_add_range(StateItem *item, const Context *context, GLenum target, size_t index)
{
    const BufferRanges *ranges = buffer_ranges(context, target);
    const BufferRange *range = index < ranges->count ? &ranges->items[index] : NULL;
    if (range)
        item_add_author(item,
                        entry_author(ranges_table(context, target), MARK_RANGE, range_index(target, index)));
    if (!range || !range->buffer) {
        text_add(&item->text, "no buffer");
        return;
    }
    if (range->size != INT64_MAX)
        text_printf(&item->text, "%" PRId64 " bytes at %" PRId64 " in ", range->size, range->offset);
    item_add_buffer(item, range->buffer);
}

void list_buffer_ranges(Lister *lister)
{
    for (const Setting *setting = gl_settings; setting < gl_settings + gl_setting_count; setting++) {
        const BufferRanges *ranges =
            setting->kind == OBJECT_BUFFER ? buffer_ranges(lister->context, setting->target) : NULL;
        for (size_t i = 0; ranges && i < ranges->count; i++) {
            if (!ranges->items[i].buffer)
                continue;
            list_under(lister, "%s", enum_text(setting->target).text);
            item_add_range(list_item(lister, "binding %zu", i), lister->context, setting->target, i);
        }
    }
}
