#include "trace/numbers.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A double holds these powers of ten, and every integer of this many digits, exactly. The product or quotient
 * of two such numbers is then rounded just as strtod would round it (Clinger, 1990). */
enum { MAX_EXACT_POWER = 22, MAX_EXACT_DIGITS = 15 };

static const double powers[MAX_EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

enum { EIGHT_DIGITS = 100000000 };
#define ZERO_CHARACTERS UINT64_C(0x3030303030303030)

/* The eight digits of a number below 10^8, one in each byte, with the first in the lowest. It splits the
 * number into fours, twos and ones, and divides all the parts of a step with one multiplication. */
static inline uint64_t spread_digits(uint32_t value)
{
    uint64_t fours = value / 10000 | (uint64_t)(value % 10000) << 32;
    uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x0000007F0000007F);
    uint64_t twos = (fours - 100 * hundreds) << 16 | hundreds;
    uint64_t tens = (twos * 103 >> 10) & UINT64_C(0x000F000F000F000F);
    return (twos - 10 * tens) << 8 | tens;
}

static inline char *put_digits(char *text, uint64_t digits, int count)
{
    digits |= ZERO_CHARACTERS;
    memcpy(text, &digits, sizeof digits);
    return text + count;
}

char *put_decimal(char *text, uint64_t value)
{
    if (value < 10)
        return put_digits(text, value, 1);
    if (value >= EIGHT_DIGITS)
        return put_digits(put_decimal(text, value / EIGHT_DIGITS), spread_digits(value % EIGHT_DIGITS), 8);
    uint64_t digits = spread_digits(value);
    int zeros = __builtin_ctzll(digits) / 8;
    return put_digits(text, digits >> 8 * zeros, 8 - zeros);
}

char *put_hexadecimal(char *text, uint64_t value)
{
    *text++ = '0';
    *text++ = 'x';
    for (int shift = (63 - __builtin_clzll(value | 1)) & ~3; shift >= 0; shift -= 4)
        *text++ = "0123456789abcdef"[value >> shift & 15];
    return text;
}

/* digits / 10^places, where that is no integer and `digits` has `count` digits. */
static char *put_fraction(char *text, uint64_t digits, int count, int places)
{
    enum { MOST_LEADING_ZEROS = 5 };
    int whole = count - places;
    bool scientific = whole < -MOST_LEADING_ZEROS;
    char *end = NULL;
    if (whole <= 0 && !scientific) {
        put_digits(text, 0, 0);
        text[1] = '.';
        end = put_decimal(text + 2 - whole, digits);
    } else {
        int before_point = scientific ? 1 : whole;
        end = put_decimal(text + 1, digits);
        for (int i = 0; i < before_point; i++)
            text[i] = text[i + 1];
        text[before_point] = '.';
    }
    while (end[-1] == '0')
        end--;
    end -= end[-1] == '.';
    if (!scientific)
        return end;
    *end++ = 'e';
    *end++ = '-';
    return put_decimal(end, 1 - whole);
}

/* For a positive value: how many places give it MAX_EXACT_DIGITS digits or fewer, as `count` asks. The answer
 * may be outside the table of powers. */
static int places_for(double value, int count)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    int exponent = ((int)(bits >> 52) - 1023) * 1233 >> 12; /* 1233 / 4096 is about log10(2) */
    int places = count - 1 - exponent;
    return places > 0 && places <= MAX_EXACT_POWER && value * powers[places] >= powers[count] ? places - 1
                                                                                              : places;
}

/* Writes the sign, and the rest too if it is a small integer. Otherwise returns null. */
static char *put_whole(char **text, double *value)
{
    bool negative = signbit(*value);
    **text = '-';
    *text += negative;
    *value = fabs(*value);
    if (*value >= powers[MAX_EXACT_DIGITS] || *value != (double)(int64_t)*value)
        return NULL;
    /* Some readers take -0 for an integer, and lose its sign. */
    return negative && *value == 0 ? mempcpy(*text, "0.0", 3) : put_decimal(*text, (int64_t)*value);
}

static char *put_rounded(char *text, int64_t digits, int count, int places)
{
    return put_fraction(text, digits,
                        count + ((double)digits >= powers[count]) - ((double)digits < powers[count - 1]),
                        places);
}

char *put_float(char *text, float value)
{
    enum { FEWEST = 6, MOST = 9 };
    double size = value;
    char *end = put_whole(&text, &size);
    if (end)
        return end;
    int places = places_for(size, FEWEST);
    for (int count = FEWEST; count <= MOST; count++, places++) {
        if (places < 0 || places > MAX_EXACT_POWER)
            continue;
        int64_t digits =
            (int64_t)(size * powers[places] + 0.5); // NOLINT(bugprone-incorrect-roundings): checked
        if ((float)((double)digits / powers[places]) == (float)size)
            return put_rounded(text, digits, count, places);
    }
    return text + snprintf(text, NUMBER_ROOM - 1, "%.9g", size);
}

char *put_double(char *text, double value)
{
    char *end = put_whole(&text, &value);
    if (end)
        return end;
    int places = places_for(value, MAX_EXACT_DIGITS);
    if (places > 0 && places <= MAX_EXACT_POWER) {
        int64_t digits = llrint(value * powers[places]);
        if ((double)digits / powers[places] == value)
            return put_rounded(text, digits, MAX_EXACT_DIGITS, places);
    }
    if (places > 0 && places + 2 <= MAX_EXACT_POWER) {
        /* Seventeen digits always do. The product has more than a double holds, and fma gives the rest. */
        double product = value * powers[places + 2];
        int64_t digits = (int64_t)product + llrint(fma(value, powers[places + 2], -product));
        if (digits >= (int64_t)1e16 && digits < (int64_t)1e17)
            return put_fraction(text, digits, MAX_EXACT_DIGITS + 2, places + 2);
    }
    return text + snprintf(text, NUMBER_ROOM - 1, "%.17g", value);
}

static inline const char *scan_digits(const char *at, uint64_t *digits)
{
    for (; *at >= '0' && *at <= '9'; at++)
        *digits = *digits * 10 + (*at - '0');
    return at;
}

const char *scan_number(const char *text, double *value)
{
    bool negative = *text == '-';
    const char *first = text + negative;
    uint64_t digits = 0;
    const char *point = scan_digits(first, &digits);
    const char *end = *point == '.' ? scan_digits(point + 1, &digits) : point;
    if (point == first || end == point + 1)
        return NULL;
    if (end - first > MAX_EXACT_DIGITS || *end == 'e' || *end == 'E') {
        char *stop = NULL;
        *value = strtod(text, &stop);
        return stop;
    }
    double size = end == point ? (double)(int64_t)digits : (double)(int64_t)digits / powers[end - point - 1];
    *value = negative ? -size : size;
    return end;
}
