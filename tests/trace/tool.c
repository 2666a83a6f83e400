/* For the Python tests. `trace_tool SEED COUNT` writes a random trace, and `trace_tool FILE` prints the bits
 * of each call and fact in one. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/trace/events.h"

static int print_trace(const char *path)
{
    Text text = {0};
    TraceReader *reader = trace_open(path, &text);
    if (!reader)
        fprintf(stderr, "%s\n", text_string(&text));
    EventKind kind = EVENT_ERROR;
    for (Event event; reader && (kind = trace_read(reader, &event)) <= EVENT_FACT; text_clear(&text)) {
        spell_exactly(&text, kind, &event);
        puts(text_string(&text));
    }
    if (reader && trace_message(reader))
        fprintf(stderr, "%s\n", trace_message(reader));
    trace_close(reader);
    text_free(&text);
    return kind == EVENT_END ? 0 : 2;
}

int main(int argc, char **argv)
{
    if (argc == 2)
        return print_trace(argv[1]);
    write_random_trace(STDOUT_FILENO, false, strtoull(argv[1], NULL, 10), (int)strtol(argv[2], NULL, 10), 0);
    return 0;
}
