#include "trace/write/compressor.h"

#include <stdlib.h>
#include <unistd.h>

#include <zstd.h>

#include "api/memory.h"

enum { JOB_SIZE = SHORTEST_BURST / 2, MOST_THREADS = 8 };

struct Compressor {
    ZSTD_CCtx *lines;
    ZSTD_CCtx *bursts; /* from the first one on */
};

/* Most of a frame's lines stood in the frame before. The window and the hash table are large enough to find
 * them there, after which a higher level gains little. */
static ZSTD_CCtx *create_stream(void)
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

/* Payloads repeat little but what is near, so a table that fits the processor's cache does as well. A libzstd
 * without threads refuses the last two settings. */
static ZSTD_CCtx *create_burst_stream(void)
{
    ZSTD_CCtx *zstd = create_stream();
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    if (!zstd)
        return NULL;
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_windowLog, 19);
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_hashLog, 14);
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_nbWorkers, cores < MOST_THREADS ? (int)cores : MOST_THREADS);
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_jobSize, JOB_SIZE);
    return zstd;
}

Compressor *compressor_create(void)
{
    ZSTD_CCtx *lines = create_stream();
    if (!lines)
        return NULL;
    Compressor *compressor = allocate(1, sizeof *compressor);
    compressor->lines = lines;
    return compressor;
}

void compressor_destroy(Compressor *compressor)
{
    if (!compressor)
        return;
    ZSTD_freeCCtx(compressor->lines);
    ZSTD_freeCCtx(compressor->bursts);
    free(compressor);
}

static bool add_blocks(Text *packed, ZSTD_CCtx *zstd, const Text *text, ZSTD_EndDirective ending)
{
    ZSTD_inBuffer input = {text_string(text), text->length};
    size_t left = 0;
    do {
        packed->bytes =
            grow_array(packed->bytes, &packed->capacity, packed->length + ZSTD_CStreamOutSize(), 1);
        ZSTD_outBuffer output = {packed->bytes, packed->capacity, packed->length};
        left = ZSTD_compressStream2(zstd, &output, &input, ending);
        packed->length = output.pos;
    } while (left && !ZSTD_isError(left));
    return !left;
}

/* False, with nothing added, when the system gives no threads or no memory for them. */
static bool add_burst(Compressor *compressor, Text *packed, const Text *batch)
{
    size_t length = packed->length;
    if (!compressor->bursts)
        compressor->bursts = create_burst_stream();
    if (compressor->bursts && add_blocks(packed, compressor->bursts, batch, ZSTD_e_end))
        return true;
    ZSTD_freeCCtx(compressor->bursts);
    compressor->bursts = NULL;
    packed->length = length;
    return false;
}

bool compressor_pack(Compressor *compressor, Text *packed, const Text *batch, Packing packing,
                     bool is_in_frame)
{
    packed->length = 0;
    if (packing == PACK_BURST && is_in_frame &&
        !add_blocks(packed, compressor->lines, &(Text){0}, ZSTD_e_end))
        return false;
    return (packing == PACK_BURST && add_burst(compressor, packed, batch)) ||
           add_blocks(packed, compressor->lines, batch, packing == PACK_MORE ? ZSTD_e_flush : ZSTD_e_end);
}
