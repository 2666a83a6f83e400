#include "trace/write/sink.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <zstd.h>

#include "api/memory.h"
#include "api/text.h"

enum { BATCH_SIZE = 127 << 10 }; /* within one zstd block */

typedef struct Mark {
    off_t size;
    uint64_t last_call;
} Mark;

/* The file grows by batches of whole lines, each ending a zstd block, so that it can be cut after any of
 * them. Only a batch of one line is larger than a block. */
struct Sink {
    int descriptor;
    ZSTD_CCtx *compressor; /* or null */
    Text batch, packed;
    Mark stored, previous; /* the ends of the last two batches */
    uint8_t frame_flags;
    int error;
};

/* Most of a frame's lines stood in the frame before. The window and the hash table are large enough to find
 * them there, after which a higher level gains little. */
static ZSTD_CCtx *create_compressor(void)
{
    ZSTD_CCtx *zstd = ZSTD_createCCtx();
    if (!zstd)
        return NULL;
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_compressionLevel, 1);
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_windowLog, 25);
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_hashLog, 17);
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_minMatch, 7); /* shorter ones in digits and base64 are chance */
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_checksumFlag, 1);
    return zstd;
}

Sink *sink_create(int descriptor, bool compressed)
{
    Sink *sink = allocate(1, sizeof *sink);
    sink->descriptor = descriptor;
    sink->compressor = compressed ? create_compressor() : NULL;
    if (compressed && !sink->compressor)
        sink->error = ENOMEM;
    return sink;
}

/* The number of the last call among whole lines. */
static uint64_t find_last_call(const char *lines, size_t length, uint64_t otherwise)
{
    static const char start[] = "{\"n\":";
    while (length) {
        const char *newline = memrchr(lines, '\n', length - 1);
        const char *line = newline ? newline + 1 : lines;
        if (strncmp(line, start, sizeof start - 1) == 0)
            return strtoull(line + sizeof start - 1, NULL, 10);
        length = line - lines;
    }
    return otherwise;
}

/* Returns how much of it was written. */
static size_t write_whole(Sink *sink, const Text *text)
{
    size_t done = 0;
    while (done < text->length && !sink->error) {
        ssize_t count = write(sink->descriptor, text->bytes + done, text->length - done);
        if (count > 0)
            done += count;
        else if (count < 0 && errno == EAGAIN)
            poll(&(struct pollfd){.fd = sink->descriptor, .events = POLLOUT}, 1, -1);
        else if (count == 0 || errno != EINTR)
            sink->error = count ? errno : ENOSPC;
    }
    return done;
}

/* RFC 8878 §3.1.1: the flags follow the magic number, and a frame ends with a block that is marked as the
 * last. */
enum { FRAME_FLAGS_OFFSET = 4, CHECKSUM_FLAG = 4 };

/* Ends the frame after a whole batch, within the room that the file already has. */
static bool close_frame(Sink *sink, size_t written)
{
    static const char empty_last_block[3] = {1};
    if (written < sizeof empty_last_block)
        sink->stored = sink->previous;
    uint8_t flags = sink->frame_flags & ~CHECKSUM_FLAG;
    if (!sink->stored.size)
        return true;
    if (pwrite(sink->descriptor, &flags, 1, FRAME_FLAGS_OFFSET) < 0 ||
        pwrite(sink->descriptor, empty_last_block, sizeof empty_last_block, sink->stored.size) < 0)
        return false;
    sink->stored.size += sizeof empty_last_block;
    return true;
}

/* Leaves a well-formed file after a write that stored only a part of the batch. A pipe is beyond repair. */
static bool mend(Sink *sink, size_t written)
{
    if (sink->compressor && !close_frame(sink, written))
        return false;
    const char *newline = sink->compressor ? NULL : memrchr(sink->batch.bytes, '\n', written);
    if (newline) {
        size_t kept = newline + 1 - sink->batch.bytes;
        sink->stored = (Mark){sink->stored.size + (off_t)kept,
                              find_last_call(sink->batch.bytes, kept, sink->stored.last_call)};
    }
    return ftruncate(sink->descriptor, sink->stored.size) == 0;
}

/* Replaces `packed` with whole blocks that hold the batch. False when there is not enough memory. */
static bool pack_batch(Sink *sink, bool ends_frame)
{
    Text *packed = &sink->packed;
    ZSTD_inBuffer input = {text_string(&sink->batch), sink->batch.length};
    size_t left = 0;
    packed->length = 0;
    do {
        packed->bytes =
            grow_array(packed->bytes, &packed->capacity, packed->length + ZSTD_CStreamOutSize(), 1);
        ZSTD_outBuffer output = {packed->bytes, packed->capacity, packed->length};
        left =
            ZSTD_compressStream2(sink->compressor, &output, &input, ends_frame ? ZSTD_e_end : ZSTD_e_flush);
        packed->length = output.pos;
    } while (left && !ZSTD_isError(left));
    return !left;
}

static void store_batch(Sink *sink, bool last)
{
    if (sink->error) {
        sink->batch.length = 0;
        return;
    }
    if (sink->compressor && !pack_batch(sink, last))
        sink->error = ENOMEM;
    if (!sink->stored.size && sink->packed.length > FRAME_FLAGS_OFFSET)
        sink->frame_flags = sink->packed.bytes[FRAME_FLAGS_OFFSET];
    size_t written = write_whole(sink, sink->compressor ? &sink->packed : &sink->batch);
    if (sink->error) {
        mend(sink, written);
    } else {
        sink->previous = sink->stored;
        sink->stored.size += (off_t)written;
        sink->stored.last_call =
            find_last_call(sink->batch.bytes, sink->batch.length, sink->stored.last_call);
    }
    sink->batch.length = 0;
}

char *sink_reserve(Sink *sink, size_t size)
{
    Text *batch = &sink->batch;
    if (batch->length + size > BATCH_SIZE)
        sink_flush(sink);
    if (batch->capacity - batch->length < size)
        batch->bytes = grow_array(batch->bytes, &batch->capacity, batch->length + size, 1);
    return batch->bytes + batch->length;
}

void sink_commit(Sink *sink, const char *end)
{
    sink->batch.length = end - sink->batch.bytes;
}

void sink_flush(Sink *sink)
{
    if (sink->batch.length)
        store_batch(sink, false);
}

TraceStatus sink_status(const Sink *sink)
{
    return (TraceStatus){sink->stored.last_call, sink->error};
}

TraceStatus sink_finish(Sink *sink)
{
    store_batch(sink, true);
    TraceStatus status = sink_status(sink);
    ZSTD_freeCCtx(sink->compressor);
    text_free(&sink->batch);
    text_free(&sink->packed);
    free(sink);
    return status;
}
