#include "api/text.h"

#include <inttypes.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/memory.h"

/* Gives this thread the C locale, and returns the one to put back. glibc's "C" is static: nothing to free. */
static locale_t enter_c_locale(void)
{
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static char *make_room(Text *text, size_t length)
{
    text->bytes = grow_array(text->bytes, &text->capacity, text->length + length + 1, 1);
    return text->bytes + text->length;
}

void text_free(Text *text)
{
    free(text->bytes);
    *text = (Text){0};
}

void text_clear(Text *text)
{
    text->length = 0;
    if (text->bytes)
        text->bytes[0] = '\0';
}

const char *text_string(const Text *text)
{
    return text->bytes ? text->bytes : "";
}

void text_add(Text *text, const char *string)
{
    text_add_bytes(text, string, strlen(string));
}

void text_add_bytes(Text *text, const char *bytes, size_t length)
{
    char *end = make_room(text, length);
    if (length)
        memcpy(end, bytes, length);
    end[length] = '\0';
    text->length += length;
}

void text_printf(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

/* Nothing may be allocated in here: a jump out would leave the thread in the wrong locale. */
__attribute__((format(printf, 3, 0))) static int print(char *room, size_t length, const char *format,
                                                       va_list arguments)
{
    locale_t locale = enter_c_locale();
    int needed = vsnprintf(room, length + 1, format, arguments);
    uselocale(locale);
    return needed;
}

void text_vprintf(Text *text, const char *format, va_list arguments)
{
    enum { USUAL_LENGTH = 127 };
    va_list again;
    va_copy(again, arguments);
    int length = print(make_room(text, USUAL_LENGTH), USUAL_LENGTH, format, arguments);
    if (length > USUAL_LENGTH)
        print(make_room(text, length), length, format, again);
    if (length > 0)
        text->length += length;
    va_end(again);
}

void text_add_count(Text *text, uint64_t count)
{
    if (count < 1000) {
        text_printf(text, "%" PRIu64, count);
        return;
    }
    text_add_count(text, count / 1000);
    text_printf(text, ",%03" PRIu64, count % 1000);
}

void text_add_real(Text *text, double value, bool single_precision)
{
    char digits[32];
    locale_t locale = enter_c_locale();
    for (int precision = single_precision ? 6 : 15; precision <= 17; precision++) {
        snprintf(digits, sizeof digits, "%.*g", precision, value);
        if (single_precision ? strtof(digits, NULL) == (float)value : strtod(digits, NULL) == value)
            break;
    }
    uselocale(locale);
    text_add(text, digits);
}

size_t utf8_length(const char *bytes, size_t available)
{
    static const uint32_t smallest[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const unsigned char *at = (const unsigned char *)bytes;
    if (available && at[0] < 0x80)
        return 1;
    if (!available || at[0] < 0xC0 || at[0] > 0xF4)
        return 0;
    size_t length = at[0] < 0xE0 ? 2 : at[0] < 0xF0 ? 3 : 4;
    if (length > available)
        return 0;
    uint32_t code = at[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3F);
    }
    bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < smallest[length] || code > 0x10FFFF || is_surrogate ? 0 : length;
}

typedef enum Escaping { ESCAPE_BARE, ESCAPE_QUOTED, ESCAPE_JSON } Escaping;

static void add_escaped(Text *text, const char *bytes, size_t length, Escaping escaping)
{
    const char *quote = escaping == ESCAPE_BARE ? "" : "\"";
    text_add(text, quote);
    for (size_t at = 0; at < length;) {
        size_t size = utf8_length(bytes + at, length - at);
        unsigned char first = bytes[at];
        unsigned code = size == 2 && first == 0xC2 ? (unsigned char)bytes[at + 1] : first;
        bool is_control = code < 0x20 || (code >= 0x7F && code < 0xA0);
        if (!size)
            text_printf(text, escaping == ESCAPE_JSON ? "\\ufffd" : "\\x%02x", first);
        else if (first == '\n' || first == '\t')
            text_add(text, first == '\n' ? "\\n" : "\\t");
        else if (is_control)
            text_printf(text, escaping == ESCAPE_JSON ? "\\u%04x" : "\\x%02x", code);
        else if (*quote && (first == '"' || first == '\\'))
            text_printf(text, "\\%c", first);
        else
            text_add_bytes(text, bytes + at, size);
        at += size ? size : 1;
    }
    text_add(text, quote);
}

void text_add_printable(Text *text, const char *bytes, size_t length)
{
    add_escaped(text, bytes, length, ESCAPE_BARE);
}

void text_add_quoted(Text *text, const char *bytes, size_t length)
{
    add_escaped(text, bytes, length, ESCAPE_QUOTED);
}

void text_add_json(Text *text, const char *bytes, size_t length)
{
    add_escaped(text, bytes, length, ESCAPE_JSON);
}
