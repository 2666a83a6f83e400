#include "findings/text_file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "api/types.h"

enum { MOST_MEBIBYTES = 16 };

static bool read_bytes(const char *path, Text *bytes, Text *error)
{
    FILE *file = fopen(path, "re");
    if (!file) {
        text_add(error, strerror(errno));
        return false;
    }
    char block[4096];
    while (!feof(file) && !ferror(file) && bytes->length <= MOST_MEBIBYTES << 20)
        text_add_bytes(bytes, block, fread(block, 1, sizeof block, file));
    if (ferror(file))
        text_add(error, strerror(errno));
    else if (!feof(file))
        text_printf(error, "it is larger than %d MiB", MOST_MEBIBYTES);
    bool is_whole = feof(file);
    fclose(file);
    return is_whole;
}

static void add_utf8(Text *text, uint32_t code)
{
    static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
    int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    char bytes[4] = {(char)(leads[trailing] | code >> 6 * trailing)};
    for (int i = 1; i <= trailing; i++)
        bytes[i] = (char)(0x80 | (code >> 6 * (trailing - i) & 0x3F));
    text_add_bytes(text, bytes, trailing + 1);
}

/* Returns whether it was UTF-16, known by its mark or by the zero half of its first character. */
static bool convert_utf16(Text *text)
{
    const unsigned char *bytes = (const unsigned char *)text->bytes;
    if (text->length < 2)
        return false;
    bool big = (bytes[0] == 0xFE && bytes[1] == 0xFF) || (!bytes[0] && bytes[1]);
    bool little = (bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] && !bytes[1]);
    if (!big && !little)
        return false;
    Text converted = {0};
    uint32_t high = 0;
    for (size_t at = 0; at + 1 < text->length; at += 2) {
        uint32_t unit = bytes[at + little] << 8 | bytes[at + big];
        if ((unit & 0xFC00) == 0xD800)
            high = unit & 0x3FF;
        else if ((unit & 0xFC00) == 0xDC00)
            add_utf8(&converted, 0x10000 + (high << 10 | (unit & 0x3FF)));
        else
            add_utf8(&converted, unit);
    }
    text_free(text);
    *text = converted;
    return true;
}

static void add_plain(Text *text, const char *typed)
{
    static const char *const replacements[][2] = {
        {"\r\n", "\n"},  {"\r", "\n"},     {"\uFEFF", ""},   {"\u200B", ""},  {"\x1A", ""},
        {"\f", " "},     {"\u00A0", " "},  {"\u202F", " "},  {"\u3000", " "}, {"\u2018", "'"},
        {"\u2019", "'"}, {"\u201C", "\""}, {"\u201D", "\""}, {"\u2011", "-"},
    };
    while (*typed) {
        size_t i = 0;
        while (i < COUNT_OF(replacements) &&
               strncmp(typed, replacements[i][0], strlen(replacements[i][0])) != 0)
            i++;
        if (i == COUNT_OF(replacements)) {
            text_add_bytes(text, typed++, 1);
        } else {
            text_add(text, replacements[i][1]);
            typed += strlen(replacements[i][0]);
        }
    }
}

bool text_file_read(const char *path, Text *text, bool *is_utf16, Text *error)
{
    Text bytes = {0};
    bool is_read = read_bytes(path, &bytes, error);
    *is_utf16 = is_read && convert_utf16(&bytes);
    if (is_read && strlen(text_string(&bytes)) < bytes.length) {
        text_add(error, "it holds a zero byte, so it is not text in UTF-8 or UTF-16");
        is_read = false;
    }
    if (is_read)
        add_plain(text, text_string(&bytes));
    text_free(&bytes);
    return is_read;
}
