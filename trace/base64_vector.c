/* The method is that of Muła and Lemire, "Faster Base64 Encoding and Decoding using AVX2 Instructions", 2018.
 */
#include "trace/base64_vector.h"

#ifdef __x86_64__

#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))

/* A step has two halves, and moves sixteen bytes for each half's twelve. So more has to follow it. */
enum { STEP_GROUPS = 8, HALF_BYTES = 12, SPARE_GROUPS = 2 };

/* The entry of a table of sixteen, for each byte. */
AVX2 static inline __m256i look_up(__m128i table, __m256i indices)
{
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(table), indices);
}

AVX2 static inline __m256i rearrange_halves(__m256i bytes, __m128i order)
{
    return _mm256_shuffle_epi8(bytes, _mm256_broadcastsi128_si256(order));
}

/* Multiplying shifts each 16-bit part by an amount of its own. */
AVX2 static inline __m256i split_sextets(__m256i bytes)
{
    __m256i groups =
        rearrange_halves(bytes, _mm_setr_epi8(1, 0, 2, 1, 4, 3, 5, 4, 7, 6, 8, 7, 10, 9, 11, 10));
    __m256i even = _mm256_and_si256(groups, _mm256_set1_epi32(0x0FC0FC00));
    __m256i odd = _mm256_and_si256(groups, _mm256_set1_epi32(0x003F03F0));
    return _mm256_or_si256(_mm256_mulhi_epu16(even, _mm256_set1_epi32(0x04000040)),
                           _mm256_mullo_epi16(odd, _mm256_set1_epi32(0x01000010)));
}

AVX2 static inline __m256i join_sextets(__m256i sextets)
{
    __m256i pairs = _mm256_maddubs_epi16(sextets, _mm256_set1_epi16(0x0140));
    __m256i groups = _mm256_madd_epi16(pairs, _mm256_set1_epi32(0x00011000));
    return rearrange_halves(groups, _mm_setr_epi8(2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, -1, -1, -1, -1));
}

/* The alphabet is five runs of ASCII. A sextet's class is 0 for a capital, 1 for a small letter, and one of
 * its own for each of the rest. */
AVX2 static inline __m256i spell_sextets(__m256i sextets)
{
    enum { DIGIT = '0' - 52 };
    __m256i classes = _mm256_sub_epi8(_mm256_subs_epu8(sextets, _mm256_set1_epi8(51)),
                                      _mm256_cmpgt_epi8(sextets, _mm256_set1_epi8(25)));
    __m128i offsets = _mm_setr_epi8('A', 'a' - 26, DIGIT, DIGIT, DIGIT, DIGIT, DIGIT, DIGIT, DIGIT, DIGIT,
                                    DIGIT, DIGIT, '+' - 62, '/' - 63, 0, 0);
    return _mm256_add_epi8(sextets, look_up(offsets, classes));
}

/* A character's upper four bits tell its run, but for '/', which shares them with '+'. What is not in the
 * alphabet comes out as a sextet that is spelled otherwise. */
AVX2 static inline __m256i read_sextets(__m256i characters)
{
    __m256i upper = _mm256_and_si256(_mm256_srli_epi16(characters, 4), _mm256_set1_epi8(15));
    __m256i runs = _mm256_add_epi8(upper, _mm256_cmpeq_epi8(characters, _mm256_set1_epi8('/')));
    __m128i offsets = _mm_setr_epi8(0, 63 - '/', 62 - '+', 52 - '0', -'A', -'A', 26 - 'a', 26 - 'a', 0, 0, 0,
                                    0, 0, 0, 0, 0);
    return _mm256_and_si256(_mm256_add_epi8(characters, look_up(offsets, runs)), _mm256_set1_epi8(63));
}

AVX2 static size_t encode(char *text, const char *bytes, size_t groups)
{
    size_t done = 0;
    for (; groups - done >= STEP_GROUPS + SPARE_GROUPS; done += STEP_GROUPS) {
        const char *from = bytes + 3 * done;
        __m256i halves = _mm256_loadu2_m128i((const void *)(from + HALF_BYTES), (const void *)from);
        _mm256_storeu_si256((void *)(text + 4 * done), spell_sextets(split_sextets(halves)));
    }
    return done;
}

AVX2 static size_t decode(char *bytes, const char *text, size_t groups)
{
    size_t done = 0;
    for (; groups - done >= STEP_GROUPS + SPARE_GROUPS; done += STEP_GROUPS) {
        __m256i characters = _mm256_loadu_si256((const void *)(text + 4 * done));
        __m256i sextets = read_sextets(characters);
        if (_mm256_movemask_epi8(_mm256_cmpeq_epi8(spell_sextets(sextets), characters)) != -1)
            break;
        __m256i halves = join_sextets(sextets);
        char *to = bytes + 3 * done;
        _mm_storeu_si128((void *)to, _mm256_castsi256_si128(halves));
        _mm_storeu_si128((void *)(to + HALF_BYTES), _mm256_extracti128_si256(halves, 1));
    }
    return done;
}

size_t base64_encode_groups(char *text, const void *bytes, size_t size)
{
    return __builtin_cpu_supports("avx2") ? encode(text, bytes, size / 3) : 0;
}

size_t base64_decode_groups(void *bytes, const char *text, size_t length)
{
    return __builtin_cpu_supports("avx2") ? decode(bytes, text, length / 4) : 0;
}

#else

size_t base64_encode_groups(char *text, const void *bytes, size_t size)
{
    (void)text, (void)bytes, (void)size;
    return 0;
}

size_t base64_decode_groups(void *bytes, const char *text, size_t length)
{
    (void)bytes, (void)text, (void)length;
    return 0;
}

#endif
