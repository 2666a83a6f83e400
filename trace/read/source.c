#include "trace/read/source.h"

#include <errno.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "api/memory.h"
#include "trace/format.h"
#include "trace/read/ahead.h"

enum { MAGIC_SIZE = 4 };

struct Source {
    char *text;
    size_t capacity;
    bool ended;
    uint64_t file_size;
    _Atomic uint64_t file_used;
    Ahead *ahead; /* or null. Until the text has ended, what follows is its thread's. */

    int descriptor;
    uint64_t file_read;
    ZSTD_DCtx *zstd; /* or null */
    bool inside_frame;
    size_t wanted; /* by zstd, for its next block */
    ZSTD_inBuffer input;
    Text problem;
    char raw[CHUNK_SIZE];
};

static size_t read_some(Source *source, char *bytes, size_t capacity)
{
    for (;;) {
        ssize_t count = read(source->descriptor, bytes, capacity);
        if (count >= 0) {
            source->file_read += count;
            return count;
        }
        if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = source->descriptor, .events = POLLIN}, 1, -1);
        } else if (errno != EINTR) {
            text_add(&source->problem, strerror(errno));
            return 0;
        }
    }
}

static void explain_zstd(Text *problem, size_t result)
{
    ZSTD_ErrorCode code = ZSTD_getErrorCode(result);
    if (code == ZSTD_error_frameParameter_windowTooLarge)
        text_printf(problem, "the zstd window is above the limit of 2^%d bytes", MAX_ZSTD_WINDOW_LOG);
    else if (code == ZSTD_error_memory_allocation)
        text_add(problem, "there is not enough memory for the zstd window");
    else
        text_printf(problem, "the compressed data is damaged (zstd: %s)", ZSTD_getErrorName(result));
}

static size_t decompress(Source *source, char *bytes)
{
    ZSTD_outBuffer output = {bytes, CHUNK_SIZE, 0};
    for (;;) {
        /* One block at a time, since a failure takes the whole call's output with it. */
        ZSTD_inBuffer input = source->input;
        if (input.size - input.pos > source->wanted)
            input.size = input.pos + source->wanted;
        size_t result = ZSTD_decompressStream(source->zstd, &output, &input);
        if (ZSTD_isError(result)) {
            explain_zstd(&source->problem, result);
            return 0;
        }
        if (output.pos || input.pos > source->input.pos)
            source->inside_frame = result != 0;
        source->input.pos = input.pos;
        source->wanted = result ? result : MAGIC_SIZE;
        if (output.pos)
            return output.pos;
        if (source->input.pos == source->input.size) {
            source->input = (ZSTD_inBuffer){source->raw, read_some(source, source->raw, CHUNK_SIZE), 0};
            if (!source->input.size)
                return 0;
        }
    }
}

static size_t read_plainly(Source *source, char *bytes)
{
    size_t peeked = source->input.size;
    source->input.size = 0;
    memcpy(bytes, source->raw, peeked);
    return peeked + read_some(source, bytes + peeked, CHUNK_SIZE - peeked);
}

static size_t read_text(void *user, char *bytes)
{
    Source *source = user;
    if (source->problem.length)
        return 0;
    size_t count = source->zstd ? decompress(source, bytes) : read_plainly(source, bytes);
    source->file_used = source->file_read - (source->input.size - source->input.pos);
    return count;
}

static bool is_zstd(const char *start)
{
    uint32_t magic = 0;
    memcpy(&magic, start, sizeof magic);
    return magic == ZSTD_MAGICNUMBER || (magic & ZSTD_MAGIC_SKIPPABLE_MASK) == ZSTD_MAGIC_SKIPPABLE_START;
}

Source *source_open(int descriptor)
{
    Source *source = allocate(1, sizeof *source);
    source->descriptor = descriptor;
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode))
        source->file_size = status.st_size;

    source->wanted = MAGIC_SIZE;
    source->input.src = source->raw;
    for (size_t count = 1; count && source->input.size < MAGIC_SIZE; source->input.size += count)
        count = read_some(source, source->raw + source->input.size, MAGIC_SIZE - source->input.size);
    if (is_zstd(source->raw)) {
        source->zstd = ZSTD_createDCtx();
        if (source->zstd)
            ZSTD_DCtx_setParameter(source->zstd, ZSTD_d_windowLogMax, MAX_ZSTD_WINDOW_LOG);
        else
            text_add(&source->problem, strerror(ENOMEM));
    }
    /* Not for a pipe, where the thread could wait for ever. */
    if (source->zstd && source->file_size)
        source->ahead = ahead_start(read_text, source);
    return source;
}

void source_close(Source *source)
{
    ahead_stop(source->ahead);
    close(source->descriptor);
    ZSTD_freeDCtx(source->zstd);
    text_free(&source->problem);
    free(source->text);
    free(source);
}

bool source_extend(Source *source, Window *window)
{
    size_t length = window->start ? window->end - window->start : 0;
    if (length && window->start != source->text)
        memmove(source->text, window->start, length);
    source->text = grow_array(source->text, &source->capacity, length + CHUNK_SIZE + 1 + SOURCE_SLACK, 1);
    char *room = source->text + length;
    size_t count = source->ahead ? ahead_take(source->ahead, room) : read_text(source, room);
    source->ended = !count;
    source->text[length + count] = '\0';
    *window = (Window){source->text, source->text + length + count};
    return count > 0;
}

const char *source_problem(const Source *source)
{
    return source->ended && source->problem.length ? source->problem.bytes : NULL;
}

bool source_is_cut(const Source *source)
{
    return source->ended && source->inside_frame;
}

double source_progress(const Source *source)
{
    uint64_t done = source->file_used;
    return !source->file_size ? -1 : done >= source->file_size ? 1 : (double)done / (double)source->file_size;
}
