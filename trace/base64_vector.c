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

size_t base64_encode_groups(char *text, const void *bytes, size_t size)
{
    return __builtin_cpu_supports("avx2") ? encode(text, bytes, size / 3) : 0;
}

#else

size_t base64_encode_groups(char *text, const void *bytes, size_t size)
{
    (void)text, (void)bytes, (void)size;
    return 0;
}

#endif
