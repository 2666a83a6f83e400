#include "trace/write/sink.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "api/memory.h"
#include "trace/write/compressor.h"

enum { BATCH_SIZE = 127 << 10 }; /* within one zstd block */
enum { LONG_LINE = 4 << 10 };    /* as only a payload's is */

typedef struct Mark {
    off_t size;
    uint64_t last_call;
    bool is_in_frame;
    off_t frame_start;
} Mark;

/* The file grows by batches of whole lines, each ending a zstd block, so that it can be cut after any of
 * them. A burst is a long batch of mostly payloads, which becomes a frame of its own. */
struct Sink {
    int descriptor;
    Compressor *compressor; /* or null */
    Text batch, packed;
    size_t long_line_bytes; /* of the batch */
    bool is_hurried;
    Mark stored, previous; /* the ends of the last two batches */
    uint8_t frame_flags;
    int error;
};

Sink *sink_create(int descriptor, bool compressed)
{
    Sink *sink = allocate(1, sizeof *sink);
    sink->descriptor = descriptor;
    sink->compressor = compressed ? compressor_create() : NULL;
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
    if (sink->stored.is_in_frame && written < sizeof empty_last_block)
        sink->stored = sink->previous;
    uint8_t flags = sink->frame_flags & ~CHECKSUM_FLAG;
    if (!sink->stored.is_in_frame)
        return true;
    if (pwrite(sink->descriptor, &flags, 1, sink->stored.frame_start + FRAME_FLAGS_OFFSET) < 0 ||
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

/* Replaces `packed`, and says in `mark` whether that leaves a frame open. */
static bool pack_batch(Sink *sink, Mark *mark, bool last)
{
    bool is_burst = sink->is_hurried && sink->batch.length >= SHORTEST_BURST;
    Packing packing = is_burst ? PACK_BURST : last ? PACK_LAST : PACK_MORE;
    if (!compressor_pack(sink->compressor, &sink->packed, &sink->batch, packing, sink->stored.is_in_frame))
        return false;
    mark->is_in_frame = packing == PACK_MORE;
    if (mark->is_in_frame && !sink->stored.is_in_frame) {
        mark->frame_start = sink->stored.size;
        sink->frame_flags = sink->packed.bytes[FRAME_FLAGS_OFFSET];
    }
    return true;
}

static void write_batch(Sink *sink, bool last)
{
    Mark mark = sink->stored;
    if (sink->compressor && !pack_batch(sink, &mark, last))
        sink->error = ENOMEM;
    size_t written = write_whole(sink, sink->compressor ? &sink->packed : &sink->batch);
    if (sink->error) {
        mend(sink, written);
        return;
    }
    mark.size += (off_t)written;
    mark.last_call = find_last_call(sink->batch.bytes, sink->batch.length, mark.last_call);
    sink->previous = sink->stored;
    sink->stored = mark;
}

static void store_batch(Sink *sink, bool last)
{
    if (!sink->error && (sink->batch.length || last))
        write_batch(sink, last);
    sink->batch.length = sink->long_line_bytes = 0;
}

static bool may_become_burst(const Sink *sink, size_t length, size_t long_line_bytes)
{
    return sink->is_hurried && length <= LONGEST_BURST && long_line_bytes >= length / 4 * 3;
}

char *sink_reserve(Sink *sink, size_t size)
{
    Text *batch = &sink->batch;
    size_t length = batch->length + size, long_size = size < LONG_LINE ? 0 : size;
    if (length > BATCH_SIZE && !may_become_burst(sink, length, sink->long_line_bytes + long_size))
        store_batch(sink, false);
    sink->long_line_bytes += long_size;
    if (batch->capacity - batch->length < size)
        batch->bytes = grow_array(batch->bytes, &batch->capacity, batch->length + size, 1);
    return batch->bytes + batch->length;
}

void sink_commit(Sink *sink, const char *end)
{
    sink->batch.length = end - sink->batch.bytes;
}

void sink_hurry(Sink *sink)
{
    sink->is_hurried = sink->compressor;
}

void sink_flush(Sink *sink)
{
    store_batch(sink, false);
    sink->is_hurried = false;
}

TraceStatus sink_status(const Sink *sink)
{
    return (TraceStatus){sink->stored.last_call, sink->error};
}

TraceStatus sink_finish(Sink *sink)
{
    store_batch(sink, true);
    TraceStatus status = sink_status(sink);
    compressor_destroy(sink->compressor);
    text_free(&sink->batch);
    text_free(&sink->packed);
    free(sink);
    return status;
}
