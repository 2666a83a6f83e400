#include "tools/replay/translate/driver_state.h"

#include <inttypes.h>
#include <string.h>

#include "tools/replay/translate/pinned_memory.h"

static GLenum binding_of(GLenum target)
{
    switch (target) {
    case GL_ARRAY_BUFFER:
        return GL_ARRAY_BUFFER_BINDING;
    case GL_ELEMENT_ARRAY_BUFFER:
        return GL_ELEMENT_ARRAY_BUFFER_BINDING;
    case GL_PIXEL_PACK_BUFFER:
        return GL_PIXEL_PACK_BUFFER_BINDING;
    case GL_PIXEL_UNPACK_BUFFER:
        return GL_PIXEL_UNPACK_BUFFER_BINDING;
    case GL_DRAW_INDIRECT_BUFFER:
        return GL_DRAW_INDIRECT_BUFFER_BINDING;
    case GL_QUERY_BUFFER:
        return GL_QUERY_BUFFER_BINDING;
    default:
        return GL_NONE;
    }
}

static bool buffer_is_bound(void *user, GLenum target)
{
    if (driver_integer(binding_of(target)))
        return true;
    ((DriverState *)user)->unanswered |= !driver_answers();
    return false;
}

static PixelStore pixel_store(void *user, bool pack)
{
    ((DriverState *)user)->unanswered |= !driver_answers();
    return (PixelStore){
        .alignment = driver_integer(pack ? GL_PACK_ALIGNMENT : GL_UNPACK_ALIGNMENT),
        .row_length = driver_integer(pack ? GL_PACK_ROW_LENGTH : GL_UNPACK_ROW_LENGTH),
        .image_height = driver_integer(pack ? GL_PACK_IMAGE_HEIGHT : GL_UNPACK_IMAGE_HEIGHT),
        .skip_pixels = driver_integer(pack ? GL_PACK_SKIP_PIXELS : GL_UNPACK_SKIP_PIXELS),
        .skip_rows = driver_integer(pack ? GL_PACK_SKIP_ROWS : GL_UNPACK_SKIP_ROWS),
        .skip_images = driver_integer(pack ? GL_PACK_SKIP_IMAGES : GL_UNPACK_SKIP_IMAGES),
        .block_width =
            driver_integer(pack ? GL_PACK_COMPRESSED_BLOCK_WIDTH : GL_UNPACK_COMPRESSED_BLOCK_WIDTH),
        .block_height =
            driver_integer(pack ? GL_PACK_COMPRESSED_BLOCK_HEIGHT : GL_UNPACK_COMPRESSED_BLOCK_HEIGHT),
        .block_depth =
            driver_integer(pack ? GL_PACK_COMPRESSED_BLOCK_DEPTH : GL_UNPACK_COMPRESSED_BLOCK_DEPTH),
        .block_size = driver_integer(pack ? GL_PACK_COMPRESSED_BLOCK_SIZE : GL_UNPACK_COMPRESSED_BLOCK_SIZE),
        .swap_bytes = driver_integer(pack ? GL_PACK_SWAP_BYTES : GL_UNPACK_SWAP_BYTES),
        .lsb_first = driver_integer(pack ? GL_PACK_LSB_FIRST : GL_UNPACK_LSB_FIRST),
    };
}

static DriverFunction find_function(void *user, FunctionId function)
{
    (void)user;
    return driver_function(function);
}

PayloadState driver_payload_state(DriverState *state)
{
    return (PayloadState){.user = state,
                          .buffer_is_bound = buffer_is_bound,
                          .pixel_store = pixel_store,
                          .driver = find_function};
}

const void *driver_read_buffer(Player *player, GLenum target, uint64_t offset, int64_t size)
{
    void *copy = offset <= INT64_MAX ? arena_try_zeroed(&player->scratch, size) : NULL;
    if (!copy)
        return NULL;
    if (!player->context->actual.es) {
        driver_clear_errors();
        REAL(glGetBufferSubData, target, (intptr_t)offset, size, copy);
        return REAL(glGetError) == GL_NO_ERROR ? copy : NULL;
    }
    const void *mapped = REAL(glMapBufferRange, target, (intptr_t)offset, size, GL_MAP_READ_BIT);
    if (!mapped)
        return NULL;
    memcpy(copy, mapped, (size_t)size);
    REAL(glUnmapBuffer, target);
    return copy;
}

typedef struct Mapping {
    char *pointer;
    int64_t offset, length;
    bool writable;
} Mapping;

static int64_t buffer_integer(GLenum name, int64_t otherwise)
{
    int64_t wide = -1;
    GLint narrow = -1;
    REAL(glGetBufferParameteri64v, GL_ARRAY_BUFFER, name, &wide);
    if (wide < 0)
        REAL(glGetBufferParameteriv, GL_ARRAY_BUFFER, name, &narrow);
    return wide >= 0 ? wide : narrow >= 0 ? narrow : otherwise;
}

/* Without ranges of buffers, a mapping is of the whole buffer. */
static Mapping find_mapping(const Target *target, GLuint buffer)
{
    Mapping mapping = {0};
    if (!REAL(glIsBuffer, buffer))
        return mapping;
    GLint bound = driver_integer(GL_ARRAY_BUFFER_BINDING);
    REAL(glBindBuffer, GL_ARRAY_BUFFER, buffer);
    if (target->es && target->version < 30)
        REAL(glGetBufferPointervOES, GL_ARRAY_BUFFER, GL_BUFFER_MAP_POINTER, &mapping.pointer);
    else
        REAL(glGetBufferPointerv, GL_ARRAY_BUFFER, GL_BUFFER_MAP_POINTER, &mapping.pointer);
    mapping.offset = buffer_integer(GL_BUFFER_MAP_OFFSET, 0);
    mapping.length = buffer_integer(GL_BUFFER_MAP_LENGTH, buffer_integer(GL_BUFFER_SIZE, 0));
    mapping.writable = buffer_integer(GL_BUFFER_ACCESS_FLAGS, GL_MAP_WRITE_BIT) & GL_MAP_WRITE_BIT;
    REAL(glBindBuffer, GL_ARRAY_BUFFER, bound);
    return mapping;
}

void driver_write_mapping(Player *player, const BufferWriteFact *fact)
{
    PlayedContext *context = player->context;
    GLuint buffer = renaming_use(context_names(context, OBJECT_BUFFER), (GLuint)fact->buffer);
    Mapping mapping = find_mapping(&context->actual, buffer);
    bool writable = mapping.pointer && mapping.writable;
    bool inside = fact->offset >= mapping.offset &&
                  saturating_add(fact->offset - mapping.offset, (int64_t)fact->data.size) <= mapping.length;
    if (fact->data.state == DATA_PRESENT && !(writable && inside) && pinned_write(context, buffer, fact))
        return;
    if (fact->data.state != DATA_PRESENT)
        refuse(player, "a write to buffer %" PRId64 " could not be captured", fact->buffer);
    else if (!writable)
        refuse(player, "a write to buffer %" PRId64 ", which is not mapped for writing", fact->buffer);
    else if (!inside)
        refuse(player,
               "a write of %zu bytes at offset %" PRId64 " of buffer %" PRId64 ", where %" PRId64
               " bytes from offset %" PRId64 " are mapped",
               fact->data.size, fact->offset, fact->buffer, mapping.length, mapping.offset);
    else
        memcpy(mapping.pointer + (fact->offset - mapping.offset), fact->data.bytes, fact->data.size);
}
