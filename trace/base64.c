#include "trace/base64.h"

#include <stdint.h>
#include <string.h>

#include "trace/base64_vector.h"

enum { INVALID = 1 << 24 };

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

static char pairs[1 << 12][2];      /* the two characters for 12 bits */
static uint32_t sextets[4][1 << 8]; /* a character's bits, shifted for each place in a group */

__attribute__((constructor)) static void fill_tables(void)
{
    for (size_t bits = 0; bits < 1 << 12; bits++) {
        pairs[bits][0] = alphabet[bits >> 6];
        pairs[bits][1] = alphabet[bits & 63];
    }
    for (int place = 0; place < 4; place++) {
        for (size_t character = 0; character < 1 << 8; character++)
            sextets[place][character] = INVALID;
        for (uint32_t bits = 0; bits < 64; bits++)
            sextets[place][(uint8_t)alphabet[bits]] = bits << (18 - 6 * place);
    }
}

static void encode_group(char *text, uint32_t bits)
{
    memcpy(text, pairs[bits >> 12], 2);
    memcpy(text + 2, pairs[bits & 0xFFF], 2);
}

char *base64_encode(char *text, const void *bytes, size_t size)
{
    size_t groups = base64_encode_groups(text, bytes, size);
    const uint8_t *at = (const uint8_t *)bytes + 3 * groups;
    size -= 3 * groups;
    text += 4 * groups;
    for (; size >= 4; size -= 3, at += 3, text += 4) {
        uint32_t word = 0;
        memcpy(&word, at, sizeof word);
        encode_group(text, __builtin_bswap32(word) >> 8);
    }
    if (!size)
        return text;
    encode_group(text, at[0] << 16 | (size > 1 ? at[1] << 8 : 0) | (size > 2 ? at[2] : 0));
    memset(text + size + 1, '=', 3 - size);
    return text + 4;
}

static size_t without_padding(const char *text, size_t length)
{
    for (int i = 0; i < 2 && length && text[length - 1] == '='; i++)
        length--;
    return length;
}

size_t base64_size(const char *text, size_t length)
{
    return without_padding(text, length) * 3 / 4;
}

bool base64_decode(void *bytes, const char *text, size_t length)
{
    length = without_padding(text, length);
    const uint8_t *at = (const uint8_t *)text;
    uint8_t *out = bytes;
    uint32_t seen = 0;
    for (; length >= 4; length -= 4, at += 4, out += 3) {
        uint32_t bits = sextets[0][at[0]] | sextets[1][at[1]] | sextets[2][at[2]] | sextets[3][at[3]];
        seen |= bits;
        out[0] = bits >> 16;
        out[1] = bits >> 8;
        out[2] = bits;
    }
    uint32_t bits = 0;
    for (size_t place = 0; place < length; place++)
        bits |= sextets[place][at[place]];
    for (size_t i = 0; i + 1 < length; i++)
        out[i] = bits >> (16 - 8 * i);
    return length != 1 && !((seen | bits) & INVALID);
}
