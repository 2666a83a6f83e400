#include "trace/write/compressor.h"

#include <stdlib.h>

#define ZSTD_STATIC_LINKING_ONLY
#include <zstd.h>

#include "api/memory.h"

struct Compressor {
    ZSTD_CCtx *zstd;
    Matcher *matcher; /* or null */
    Matches matches;
    size_t block_size; /* that they cover */
};

#ifdef ZSTD_SEQUENCE_PRODUCER_ERROR /* since zstd 1.5.4; an older one is slower, and no less right */

/* zstd shows a producer one block only, but it codes whatever distance it is given, and a decoder keeps the
 * whole window. No block may be left to zstd's own search: that keeps track of only two of the three repeat
 * offsets, and a later match that was coded with the third would decode as other text. */
static size_t produce_sequences(void *user, ZSTD_Sequence *sequences, size_t capacity, const void *block,
                                size_t size, const void *dictionary, size_t dictionary_size, int level,
                                size_t window)
{
    (void)block, (void)dictionary, (void)dictionary_size, (void)level;
    const Compressor *compressor = user;
    const Matches *matches = &compressor->matches;
    if (size != compressor->block_size || window < 1U << MATCH_WINDOW_LOG || matches->count > capacity) {
        sequences[0] = (ZSTD_Sequence){.litLength = size};
        return 1;
    }
    for (size_t i = 0; i < matches->count; i++) {
        const Match *match = &matches->items[i];
        sequences[i] = (ZSTD_Sequence){
            .offset = match->distance, .litLength = match->literals, .matchLength = match->length};
    }
    return matches->count;
}

static void use_matcher(Compressor *compressor)
{
    if (ZSTD_isError(
            ZSTD_CCtx_setParameter(compressor->zstd, ZSTD_c_searchForExternalRepcodes, ZSTD_ps_enable)))
        return;
    ZSTD_registerSequenceProducer(compressor->zstd, compressor, produce_sequences);
    compressor->matcher = matcher_create();
}

#else

static void use_matcher(Compressor *compressor)
{
    (void)compressor;
}

#endif

Compressor *compressor_create(void)
{
    ZSTD_CCtx *zstd = ZSTD_createCCtx();
    if (!zstd)
        return NULL;
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_compressionLevel, 1);
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_minMatch, 7); /* shorter ones in digits and base64 are chance */
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_windowLog, MATCH_WINDOW_LOG);
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_checksumFlag, 1);
    Compressor *compressor = allocate(1, sizeof *compressor);
    compressor->zstd = zstd;
    use_matcher(compressor);
    return compressor;
}

void compressor_destroy(Compressor *compressor)
{
    if (!compressor)
        return;
    ZSTD_freeCCtx(compressor->zstd);
    matcher_destroy(compressor->matcher);
    free(compressor);
}

void compressor_add_line(Compressor *compressor, const Text *text, Recall *recall)
{
    if (compressor->matcher && text->length <= LARGEST_BLOCK)
        matcher_add_line(compressor->matcher, text->bytes, text->length, recall);
}

static bool pack_block(Compressor *compressor, ZSTD_inBuffer input, ZSTD_EndDirective directive, Text *packed)
{
    if (compressor->matcher)
        compressor->matches = matcher_end_block(compressor->matcher);
    compressor->block_size = input.size;
    size_t left = 0;
    do {
        packed->bytes =
            grow_array(packed->bytes, &packed->capacity, packed->length + ZSTD_CStreamOutSize(), 1);
        ZSTD_outBuffer output = {packed->bytes, packed->capacity, packed->length};
        left = ZSTD_compressStream2(compressor->zstd, &output, &input, directive);
        packed->length = output.pos;
    } while (left && !ZSTD_isError(left));
    return !left;
}

bool compressor_pack(Compressor *compressor, const Text *text, bool last, Text *packed)
{
    packed->length = 0;
    size_t done = 0;
    do {
        ZSTD_inBuffer block = {text_string(text) + done,
                               text->length - done < LARGEST_BLOCK ? text->length - done : LARGEST_BLOCK};
        done += block.size;
        if (compressor->matcher && text->length > LARGEST_BLOCK)
            matcher_add_line(compressor->matcher, block.src, block.size, NULL);
        if (!pack_block(compressor, block, last && done == text->length ? ZSTD_e_end : ZSTD_e_flush, packed))
            return false;
    } while (done < text->length);
    return true;
}
