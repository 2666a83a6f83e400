/* A growing string. Numbers come out the same under every locale. Start from {0}, and end with text_free. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Text {
    char *bytes;
    size_t length;
    size_t capacity;
} Text;

void text_free(Text *text);
void text_clear(Text *text);

/* Terminated and never null; valid until the next change. */
const char *text_string(const Text *text);

void text_add(Text *text, const char *string);
void text_add_bytes(Text *text, const char *bytes, size_t length);
__attribute__((format(printf, 2, 3))) void text_printf(Text *text, const char *format, ...);
__attribute__((format(printf, 2, 0))) void text_vprintf(Text *text, const char *format, va_list arguments);

/* 1,204,551 */
void text_add_count(Text *text, uint64_t count);

/* The shortest decimal that reads back as the same float, or double. */
void text_add_real(Text *text, double value, bool single_precision);

/* A program's text, made safe for one line of a terminal: controls and bytes that are not UTF-8 are escaped.
 */
void text_add_printable(Text *text, const char *bytes, size_t length);

/* The same in double quotes, with quotes and backslashes escaped. */
void text_add_quoted(Text *text, const char *bytes, size_t length);

/* A JSON string. A byte that is not UTF-8 becomes U+FFFD. */
void text_add_json(Text *text, const char *bytes, size_t length);

/* The length of the valid UTF-8 character at the start of `bytes`, or 0. */
size_t utf8_length(const char *bytes, size_t available);
