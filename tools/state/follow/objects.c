/* The validator knows an object's images, attachments and arrays. This adds the calls behind them. */
#include "tools/state/follow/changes.h"
#include "validators/array_names.h"
#include "validators/subject.h"

/* For what the validator has last changed at call `set_at`. After a pop, that is an earlier call. */
static void mark_if_new(const Change *change, EntryTable *table, Mark mark, uint32_t index, uint64_t set_at)
{
    const Entry *known = entry_find(table, mark, index);
    if ((double)set_at != (known ? known->piece.numbers[0] : 0))
        entry_write(table, mark, index, change->by)->piece.numbers[0] = (double)set_at;
}

/* A bit for the array that a call enables or disables, even if that changes nothing. */
static uint64_t switched_array(const Change *change)
{
    const Call *call = change->call;
    if (change->does->object != OBJECT_VERTEX_ARRAY ||
        (change->does->effect != EFFECT_ENABLE && change->does->effect != EFFECT_DISABLE))
        return 0;
    GLenum name = (GLenum)call_argument(call, ARG_cap, GL_VERTEX_ATTRIB_ARRAY_POINTER);
    int64_t index = call_argument(call, ARG_index, change->context->arrays.client_active_texture);
    for (ArraySlot slot = 0; slot < ARRAY_SLOT_COUNT; slot++)
        if (array_name(slot) == name && (slot < ARRAY_TEXTURE_COORD || array_index(slot) == index))
            return UINT64_C(1) << slot;
    return 0;
}

static void mark_arrays(const Change *change, VertexArray *array)
{
    EntryTable *table = entry_table_of(array);
    for (uint64_t changed = (array->enabled ^ table->enabled_arrays) | switched_array(change); changed;
         changed &= changed - 1)
        entry_write(table, MARK_ARRAY_ENABLED, __builtin_ctzll(changed), change->by);
    table->enabled_arrays = array->enabled;
    bool is_pop = change->does->effect == EFFECT_POP;
    if (!is_pop && change->does->effect != EFFECT_SET)
        return;
    bool has_placed = false;
    for (ArraySlot slot = 0; slot < ARRAY_SLOT_COUNT; slot++) {
        if (is_pop || array->bindings[slot].set_at == change->call->n) {
            mark_if_new(change, table, MARK_ARRAY_PLACED, slot, array->bindings[slot].set_at);
            has_placed = true;
        }
    }
    uint64_t index =
        call_argument(change->call, ARG_index, call_argument(change->call, ARG_bindingindex, -1));
    if (!has_placed && index < MAX_GENERIC_ARRAYS)
        entry_write(table, MARK_ARRAY_FORMAT, ARRAY_GENERIC + index, change->by);
}

static void mark_framebuffer(const Change *change, Framebuffer *framebuffer)
{
    EntryTable *table = entry_table_of(framebuffer);
    mark_if_new(change, table, MARK_DRAW_BUFFERS, 0, framebuffer->draw_buffers_at);
    mark_if_new(change, table, MARK_READ_BUFFER, 0, framebuffer->read_buffer_at);
    for (uint32_t slots = framebuffer->attached; slots;) {
        int slot = take_slot(&slots);
        mark_if_new(change, table, MARK_ATTACHMENT, slot, framebuffer->attachments[slot].set_at);
    }
}

static void mark_drawn_textures(const Change *change, const Framebuffer *framebuffer)
{
    for (uint32_t slots = framebuffer->attached ? framebuffer_drawn_slots(framebuffer) : 0; slots;) {
        Texture *texture = framebuffer->attachments[take_slot(&slots)].texture;
        if (texture)
            entry_write(entry_table_of(texture), MARK_CONTENT, 0, change->by);
    }
}

static void mark_ranges(const Change *change, EntryTable *table, GLenum target, const BufferRanges *ranges)
{
    for (size_t i = 0; ranges && i < ranges->count; i++)
        if (ranges->items[i].bound_at == change->call->n)
            entry_write(table, MARK_RANGE, range_index(target, i), change->by);
}

static void mark_storage(const Change *change, Object *object)
{
    bool is_base = object->kind != OBJECT_TEXTURE ||
                   call_argument(change->call, ARG_level, 0) <= texture_base_level((Texture *)object);
    if (is_base)
        entry_write(entry_table_of(object), MARK_STORAGE, 0, change->by);
    entry_write(entry_table_of(object), MARK_CONTENT, 0, change->by);
}

static void mark_subject(const Change *change, Object *subject)
{
    Effect effect = change->does->effect;
    if (subject->kind == OBJECT_VERTEX_ARRAY)
        mark_arrays(change, (VertexArray *)subject);
    else if (subject->kind == OBJECT_FRAMEBUFFER)
        mark_framebuffer(change, (Framebuffer *)subject);
    else if (subject->kind == OBJECT_TRANSFORM_FEEDBACK)
        mark_ranges(change, entry_table_of(subject), GL_TRANSFORM_FEEDBACK_BUFFER,
                    &((TransformFeedback *)subject)->buffers);
    else if (subject->kind == OBJECT_PROGRAM_PIPELINE && function_takes(change->call->function, ARG_stages))
        for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
            if (call_argument(change->call, ARG_stages, 0) >> stage & 1)
                entry_write(entry_table_of(subject), MARK_STAGE, stage, change->by);
        }
    else if (effect == EFFECT_ALLOCATE)
        mark_storage(change, subject);
    else if (effect == EFFECT_STORE || effect == EFFECT_MIPMAP || effect == EFFECT_FLUSH ||
             effect == EFFECT_UNMAP)
        entry_write(entry_table_of(subject), MARK_CONTENT, 0, change->by);
}

void mark_objects(const Change *change)
{
    Context *context = change->context;
    const Semantics *does = change->does;
    Object *subject = does->object || does->subject >= 0 ? call_subject(context, change->call) : NULL;
    if (subject)
        mark_subject(change, subject);
    if (function_has(change->call->function, FLAG_WRITES_FRAMEBUFFER))
        mark_drawn_textures(change, subject && subject->kind == OBJECT_FRAMEBUFFER
                                        ? (Framebuffer *)subject
                                        : context->framebuffer.draw);
    if (does->effect == EFFECT_BIND && does->object == OBJECT_BUFFER) {
        GLenum target = call_target(change->call);
        mark_ranges(change, ranges_table(context, target), target, buffer_ranges(context, target));
    }
    if (does->family == FN_glEnable || does->family == FN_glPushClientAttrib)
        mark_arrays(change, context->arrays.bound);
    if (does->family == FN_glPushAttrib) {
        mark_framebuffer(change, context->framebuffer.draw);
        mark_framebuffer(change, context->framebuffer.read);
    }
}

EntryTable *ranges_table(const Context *context, GLenum target)
{
    return target == GL_TRANSFORM_FEEDBACK_BUFFER ? entry_table_of(context->feedback.bound)
                                                  : &context_annex(context)->table;
}

Author array_enabled_by(const VertexArray *array, ArraySlot slot)
{
    return entry_author(entry_table_find(array), MARK_ARRAY_ENABLED, slot);
}

Author array_placed_by(const VertexArray *array, ArraySlot slot)
{
    return entry_author(entry_table_find(array), MARK_ARRAY_PLACED, array->formats[slot].binding);
}

Author draw_buffers_chosen_by(const Framebuffer *framebuffer)
{
    return entry_author(entry_table_find(framebuffer), MARK_DRAW_BUFFERS, 0);
}
