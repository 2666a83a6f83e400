#include "shim/runtime/messages.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "findings/output.h"

_Thread_local Text unsaid;

static void print(const Text *lines)
{
    int cancel_state = 0;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
    Output output;
    output_open_stderr(&output);
    output_write(&output, lines);
    output_close(&output);
    pthread_setcancelstate(cancel_state, NULL);
}

void say_now(const char *format, ...)
{
    char line[256] = "glvet: ";
    size_t length = strlen(line);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line + length, sizeof line - length, format, arguments);
    va_end(arguments);
    length = strlen(line);
    line[length] = '\n';
    print(&(Text){line, length + 1});
}

void say_later(const char *format, ...)
{
    Text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    text_add(&unsaid, "glvet: ");
    text_add_printable(&unsaid, message.bytes, message.length);
    text_add(&unsaid, "\n");
    text_free(&message);
}

void say_lines_later(const Text *lines)
{
    text_add_bytes(&unsaid, lines->bytes, lines->length);
}

void say_pending(void)
{
    Text lines = unsaid;
    unsaid = (Text){0};
    if (lines.length)
        print(&lines);
    text_free(&lines);
}
