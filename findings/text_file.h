/* Reads a small text file as an editor may have saved it. */
#pragma once

#include "api/text.h"

/* Gives UTF-8 with "\n" between lines, whatever the file's byte-order mark, line endings and UTF-16 byte
 * order. No-break spaces and curly quotes become plain ones. On failure `error` gets the cause. */
bool text_file_read(const char *path, Text *text, bool *is_utf16, Text *error);
