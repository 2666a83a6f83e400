#include "validators/pixel/transfer.h"

#include <inttypes.h>

static const Feature pixel_buffers = {.gl = 21,
                                      .es = 30,
                                      .extensions = {EXTENSION_ARB_pixel_buffer_object,
                                                     EXTENSION_EXT_pixel_buffer_object,
                                                     EXTENSION_NV_pixel_buffer_object}};
static const Feature store_window = {.webgl = 2};
static const Feature typed_arrays = {.webgl = 1};

static const PixelSide *side_of(const Check *check, const Transfer *transfer)
{
    return transfer->pack ? &check->context->pixel.pack : &check->context->pixel.unpack;
}

static uint64_t pointer_of(const Check *check)
{
    return arg(check, has_arg(check, ARG_data) ? ARG_data : ARG_values).u;
}

static GLenum binding_of(const Transfer *transfer)
{
    return transfer->pack ? GL_PIXEL_PACK_BUFFER : GL_PIXEL_UNPACK_BUFFER;
}

static const char *prefix_of(const Transfer *transfer)
{
    return transfer->pack ? "GL_PACK" : "GL_UNPACK";
}

/* One past the last byte under `store`, or -1 when the call's other mistakes leave that unknown. */
static int64_t end_under(const PixelStore *store, const Transfer *transfer)
{
    PixelLayout layout;
    if (!transfer->format)
        return transfer->compressed_size;
    return pixel_layout(store, transfer->dimensions, transfer->format, transfer->type, transfer->width,
                        transfer->height, transfer->depth, &layout)
               ? layout.end
               : -1;
}

static void note_setting(Check *check, const Transfer *transfer, const char *name, int32_t value,
                         uint64_t set_at)
{
    if (set_at)
        note(check, "%s_%s was set to %d at call %" PRIu64, prefix_of(transfer), name, value, set_at);
    else
        note(check, "%s_%s has its default value, %d", prefix_of(transfer), name, value);
}

static void note_rows(Check *check, const Transfer *transfer)
{
    PixelLayout layout;
    if (pixel_layout(&side_of(check, transfer)->store, transfer->dimensions, transfer->format, transfer->type,
                     transfer->width, transfer->height, transfer->depth, &layout) &&
        layout.row_stride != layout.row_size)
        note(check,
             "%" PRId64 "x%" PRId64 " pixels have rows of %" PRId64 " bytes, which lie %" PRId64 " apart",
             transfer->width, transfer->height, layout.row_size, layout.row_stride);
}

/* Says which pixel-store state stretches the transfer past `room` bytes, if putting it back would cure that.
 */
static void blame_store(Check *check, const Transfer *transfer, int64_t room)
{
    const PixelSide *side = side_of(check, transfer);
    PixelStore store = side->store;
    const PixelStore tight = {.alignment = 1};
    mention(check, transfer->object);
    if (!transfer->format || end_under(&tight, transfer) > room)
        return;

    note_rows(check, transfer);
    const char *prefix = prefix_of(transfer);
    if (store.skip_pixels || store.skip_rows || (store.skip_images && transfer->dimensions == 3)) {
        note(check, "%s_SKIP_PIXELS, _ROWS and _IMAGES are %d, %d and %d, last set at call %" PRIu64, prefix,
             store.skip_pixels, store.skip_rows, store.skip_images, side->skip_at);
        store.skip_pixels = store.skip_rows = store.skip_images = 0;
        if (end_under(&store, transfer) <= room)
            advise(check, "set the %s_SKIP parameters back to 0 before this call", prefix);
    }
    if (store.image_height && transfer->dimensions == 3) {
        note_setting(check, transfer, "IMAGE_HEIGHT", store.image_height, side->image_height_at);
        store.image_height = 0;
        if (end_under(&store, transfer) <= room)
            advise(check, "call glPixelStorei(%s_IMAGE_HEIGHT, 0) before this call", prefix);
    }
    if (store.row_length) {
        note_setting(check, transfer, "ROW_LENGTH", store.row_length, side->row_length_at);
        store.row_length = 0;
        if (end_under(&store, transfer) <= room)
            advise(check, "call glPixelStorei(%s_ROW_LENGTH, 0) before this call", prefix);
    }
    if (end_under(&store, transfer) > room) {
        note_setting(check, transfer, "ALIGNMENT", store.alignment, side->alignment_at);
        advise(check, "call glPixelStorei(%s_ALIGNMENT, 1) for tightly packed rows", prefix);
    }
}

/* GL 4.6 compatibility §6.3.2, §8.4.4.1, §18.2.9. */
static void check_pixel_buffer(Check *check, const Transfer *transfer, const Buffer *buffer, int64_t end)
{
    const char *binding = transfer->pack ? "GL_PIXEL_PACK_BUFFER" : "GL_PIXEL_UNPACK_BUFFER";
    uint64_t offset = pointer_of(check);
    if (buffer_is_locked(buffer)) {
        if (end > 0)
            report(check, RULE_PIXEL_BUFFER_MAPPED, "%" PRId64 " bytes go through %s, whose buffer is mapped",
                   end, binding);
        else
            report(check, RULE_PIXEL_BUFFER_MAPPED, "the buffer that is bound to %s is mapped", binding);
        mention(check, buffer);
        note(check, "it was mapped at call %" PRIu64, buffer->mapped_at);
    }

    /* A pointer that was meant as an address is not in the message, which must not change from run to run. */
    bool inside = offset <= (uint64_t)buffer->size;
    int datum = transfer->type ? pixel_type_size(transfer->type) : 0;
    if (datum > 1 && offset % datum != 0 && (inside || end == 0)) {
        report(check, RULE_PIXEL_BUFFER_ALIGNMENT,
               "the offset into %s is not a multiple of %d, the size of %s", binding, datum,
               enum_text(transfer->type).text);
        mention(check, buffer);
    }
    /* Drivers differ on whether an empty transfer fits into an empty buffer. */
    if (buffer->size_unknown || end == 0) {
        doubt(check);
    } else if (end > 0 && !inside) {
        report(check, RULE_PIXEL_BUFFER_BOUNDS,
               "the pointer is an offset into %s, and lies past the end of its %" PRId64 " bytes", binding,
               buffer->size);
        mention(check, buffer);
        advise(check, "if the pointer is an address, call glBindBuffer(%s, 0) first", binding);
        mention(check, transfer->object);
    } else if (end > 0 && end > buffer->size - (int64_t)offset) {
        report(check, RULE_PIXEL_BUFFER_BOUNDS,
               "%" PRId64 " bytes at offset %" PRIu64 " pass the end of the %" PRId64 " bytes of %s", end,
               offset, buffer->size, binding);
        mention(check, buffer);
        if (buffer->sized_at)
            note(check, "it got its size at call %" PRIu64, buffer->sized_at);
        blame_store(check, transfer, buffer->size - (int64_t)offset);
    }
}

/* WebGL 2.0 "Pixel store parameter constraints". */
static void check_store_window(Check *check, const Transfer *transfer)
{
    const PixelStore *store = &side_of(check, transfer)->store;
    int64_t row = store->row_length ? store->row_length : transfer->width;
    int64_t rows = store->image_height ? store->image_height : transfer->height;
    if (store->skip_pixels + transfer->width > row)
        report(check, RULE_PIXEL_STORE_WINDOW,
               "%s_SKIP_PIXELS %d and width %" PRId64 " pass the row length %" PRId64 ", which %s forbids",
               prefix_of(transfer), store->skip_pixels, transfer->width, row, check->target->name);
    if (transfer->dimensions == 3 && store->skip_rows + transfer->height > rows)
        report(check, RULE_PIXEL_STORE_WINDOW,
               "%s_SKIP_ROWS %d and height %" PRId64 " pass the image height %" PRId64 ", which %s forbids",
               prefix_of(transfer), store->skip_rows, transfer->height, rows, check->target->name);
}

/* WebGL 1.0 §5.14.8 and §5.14.12; WebGL 2.0 §3.7.6 and "Uninitialized Compressed Textures". The
 * program's memory is a typed array there. */
static void check_typed_array(Check *check, const Transfer *transfer)
{
    bool given = pointer_of(check);
    if (!given && !transfer->optional) {
        report(check, RULE_PIXEL_ARRAY_NULL, "pixels is null, which %s allows only where %s image is defined",
               check->target->name, transfer->format ? "an" : "an uncompressed");
        /* For the 3D calls WebGL 2.0 names no code of its own. */
        if (transfer->dimensions < 3)
            name_codes(check, INVALID_VALUE);
    }
    if (given && transfer->type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV)
        report(check, RULE_PIXEL_ARRAY_TYPE, "%s has no kind of array for pixels of type %s",
               check->target->name, enum_text(transfer->type).text);
}

/* Rows that are padded on purpose are common and right, so this warns only on the host's evidence. */
static void check_program_memory(Check *check, const Transfer *transfer, int64_t end)
{
    PixelState *pixel = &check->context->pixel;
    uint64_t address = pointer_of(check);
    if (check->target->live && !has_error(check))
        ask(check, (Question){QUESTION_MEMORY, binding_of(transfer), .address = address, .size = end});
    if (pixel->has_evidence && !pixel->evidence_used_at)
        pixel->evidence_used_at = check->call->n;
    const MemoryFact *evidence = &pixel->evidence;
    if (!pixel->has_evidence || pixel->evidence_used_at != check->call->n || end <= evidence->available)
        return;
    report(check, RULE_TRANSFER_OVERRUN, "the call %s %" PRId64 " bytes, but %s after %" PRId64,
           transfer->pack ? "writes" : "reads", end,
           evidence->heap_block ? "the heap block ends" : "the accessible memory ends", evidence->available);
    blame_store(check, transfer, evidence->available);
}

void check_transfer(Check *check, const Transfer *transfer)
{
    if (check->in_list)
        return;
    int64_t end = end_under(&side_of(check, transfer)->store, transfer);
    const Buffer *buffer = buffer_bound(check->context, binding_of(transfer));
    bool has_memory = buffer || pointer_of(check);
    if (transfer->format && end >= 0 && has_memory && has(check, &store_window))
        check_store_window(check, transfer);
    if (buffer) {
        if (check->target->live || has(check, &pixel_buffers))
            check_pixel_buffer(check, transfer, buffer, end);
        return;
    }
    if ((transfer->format || transfer->compressed_size > 0) && has(check, &typed_arrays))
        check_typed_array(check, transfer);
    if (has_arg(check, ARG_bufSize) && end > 0 && end > arg(check, ARG_bufSize).i) {
        report(check, RULE_PIXEL_BUF_SIZE, "the pixels need %" PRId64 " bytes, but bufSize is %d", end,
               arg_int(check, ARG_bufSize));
        blame_store(check, transfer, arg_int(check, ARG_bufSize));
    } else if (has_memory && end > 0) {
        check_program_memory(check, transfer, end);
    }
}
