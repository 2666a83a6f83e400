#include "trace/read/values.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "api/names.h"
#include "trace/format.h"
#include "trace/numbers.h"

typedef struct Integer {
    uint64_t size;
    bool negative;
} Integer;

static bool is_real(Type type)
{
    return type == TYPE_FLOAT || type == TYPE_DOUBLE;
}

static inline Verdict value_from_integer(Integer integer, Type type, Value *value)
{
    /* A trace may come from a machine with wider pointers. */
    size_t size = type == TYPE_INTPTR || type == TYPE_HANDLE ? sizeof(uint64_t) : type_size(type);
    bool is_signed = type_is_signed(type);
    uint64_t largest = UINT64_MAX >> (64 - 8 * size + is_signed);
    uint64_t limit = !integer.negative ? largest : is_signed ? largest + 1 : 0;
    value->u = integer.negative ? -integer.size : integer.size;
    return integer.size <= limit ? VALUE_GOOD : VALUE_OUT_OF_RANGE;
}

Verdict value_from_number(double number, Type type, Value *value)
{
    if (is_real(type)) {
        *value = (Value){0};
        if (type == TYPE_FLOAT)
            value->f = (float)number;
        else
            value->d = number;
        return (type == TYPE_FLOAT ? isfinite(value->f) : isfinite(value->d)) ? VALUE_GOOD
                                                                              : VALUE_OUT_OF_RANGE;
    }
    double size = fabs(number);
    if (size > MAX_EXACT_INTEGER)
        return type_size(type) < sizeof(uint64_t) || size > 0x1p64 ? VALUE_OUT_OF_RANGE : VALUE_INEXACT;
    int64_t whole = (int64_t)size;
    return (double)whole == size ? value_from_integer((Integer){whole, number < 0}, type, value)
                                 : VALUE_MALFORMED;
}

/* Decimal, or hexadecimal after 0x. */
static Verdict parse_digits(const char *text, size_t length, uint64_t *number)
{
    bool hexadecimal = length > 2 && text[0] == '0' && (text[1] | 0x20) == 'x';
    unsigned base = hexadecimal ? 16 : 10;
    *number = 0;
    for (size_t i = hexadecimal ? 2 : 0; i < length; i++) {
        int letter = text[i] | 0x20;
        unsigned digit = text[i] >= '0' && text[i] <= '9' ? text[i] - '0'
                         : letter >= 'a'                  ? letter - 'a' + 10
                                                          : 16;
        if (digit >= base)
            return VALUE_MALFORMED;
        if (__builtin_mul_overflow(*number, base, number) || __builtin_add_overflow(*number, digit, number))
            return VALUE_OUT_OF_RANGE;
    }
    return length ? VALUE_GOOD : VALUE_MALFORMED;
}

static size_t cache_slot(const NameCache *cache, const char *text, size_t length)
{
    return XXH3_64bits(text, length) % COUNT_OF(cache->enums);
}

static bool is_cached(const CachedName *cached, const char *text, size_t length)
{
    return cached->name && cached->length == length && memcmp(cached->name, text, length) == 0;
}

static Verdict parse_word(NameCache *cache, const char *text, size_t length, uint64_t *number)
{
    for (; length && *text == ' '; length--)
        text++;
    while (length && text[length - 1] == ' ')
        length--;
    if (!length || *text <= '9')
        return parse_digits(text, length, number);
    CachedName *cached = &cache->enums[cache_slot(cache, text, length)];
    if (!is_cached(cached, text, length)) {
        const Enum *entry = enum_find(text, length);
        if (!entry)
            return VALUE_UNKNOWN_NAME;
        *cached = (CachedName){entry->name, length, entry->value};
    }
    *number = cached->value;
    return VALUE_GOOD;
}

/* Names and numbers, joined by '|'. */
static Verdict parse_integer(NameCache *cache, const char *text, size_t length, Integer *integer)
{
    *integer = (Integer){.negative = length && *text == '-'};
    if (integer->negative)
        return parse_digits(text + 1, length - 1, &integer->size);
    for (const char *end = text + length;;) {
        const char *bar = memchr(text, '|', end - text);
        uint64_t bits = 0;
        Verdict verdict = parse_word(cache, text, (bar ? bar : end) - text, &bits);
        integer->size |= bits;
        if (verdict != VALUE_GOOD || !bar)
            return verdict;
        text = bar + 1;
    }
}

static bool parse_nonfinite(const char *text, size_t length, Type type, Value *value)
{
    static const char nan_prefix[] = "NaN:";
    const size_t prefix_length = strlen(nan_prefix);
    *value = (Value){0};
    bool negative = length && *text == '-';
    if (name_compare(text + negative, length - negative, "Infinity") == 0) {
        if (type == TYPE_FLOAT)
            value->f = negative ? -INFINITY : INFINITY;
        else
            value->d = negative ? -INFINITY : INFINITY;
        return true;
    }
    if (name_compare(text, length, "NaN") == 0)
        value->u = type == TYPE_FLOAT ? FLOAT_NAN : DOUBLE_NAN;
    else if (length < prefix_length || name_compare(text, prefix_length, nan_prefix) != 0 ||
             parse_digits(text + prefix_length, length - prefix_length, &value->u) != VALUE_GOOD)
        return false;
    return type == TYPE_FLOAT ? value->u <= UINT32_MAX && isnan(value->f) : isnan(value->d);
}

Verdict value_from_string(NameCache *cache, const char *text, size_t length, Type type, Value *value)
{
    if (is_real(type) && parse_nonfinite(text, length, type, value))
        return VALUE_GOOD;
    double number = 0;
    if (is_real(type) && scan_number(text, &number) == text + length)
        return value_from_number(number, type, value);
    Integer integer;
    Verdict verdict = parse_integer(cache, text, length, &integer);
    if (verdict != VALUE_GOOD)
        return verdict;
    if (is_real(type))
        return value_from_number(integer.negative ? -(double)integer.size : (double)integer.size, type,
                                 value);
    return value_from_integer(integer, type, value);
}

FunctionId function_from_string(NameCache *cache, const char *text, size_t length)
{
    CachedName *cached = &cache->functions[cache_slot(cache, text, length)];
    if (is_cached(cached, text, length))
        return cached->value;
    char name[128] = "";
    if (length >= sizeof name)
        return FUNCTION_COUNT;
    FunctionId function = function_find(memcpy(name, text, length));
    if (function != FUNCTION_COUNT)
        *cached = (CachedName){functions[function].name, strlen(name), function};
    return function;
}
