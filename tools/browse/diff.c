/* glvet diff: the first calls at which two traces part. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "tools/browse/listing.h"
#include "tools/browse/terminal.h"
#include "tools/common/input.h"
#include "tools/common/options.h"

enum { CONTEXT_CALLS = 3, FOLLOWING_CALLS = 5, KEPT_BYTES = 1024 };

static const Option options[] = {{"color", "WHEN", "auto, always or never"}, {0}};

/* One of the two traces. */
typedef struct Side {
    const char *path;
    Input input;
    bool has_call;
    uint64_t memory; /* a digest of the client arrays and mapped writes that came before the call */
} Side;

static void digest(Side *side, const Data *data)
{
    if (data->state == DATA_PRESENT)
        side->memory = XXH3_64bits_withSeed(data->bytes, data->size, side->memory);
}

static void advance(Side *side)
{
    const Fact *fact = &side->input.event.fact;
    side->memory = 0;
    while ((side->has_call = input_next(&side->input)) && side->input.kind == EVENT_FACT) {
        if (fact->kind == FACT_CLIENT_ARRAY)
            digest(side, &fact->client_array.data);
        else if (fact->kind == FACT_BUFFER_WRITE)
            digest(side, &fact->buffer_write.data);
    }
}

/* Offsets must match, and addresses need not. Which a pointer is, only its size tells: a buffer past 4 GiB is
 * rare, and so is a program whose memory lies below that, but in a 32-bit program all of it does. */
static bool same_pointer(uint64_t a, uint64_t b)
{
    const uint64_t lowest_address = UINT64_C(1) << 26;
    return a == b || (a >= lowest_address && b >= lowest_address);
}

static bool same_data(const Data *a, const Data *b, int indirection)
{
    if (a->state != DATA_PRESENT || b->state != DATA_PRESENT)
        return a->state == b->state && same_pointer(a->address, b->address);
    if (a->size != b->size)
        return false;
    if (indirection == 1)
        return memcmp(a->bytes, b->bytes, a->size) == 0;
    for (size_t i = 0; i < a->size / sizeof(Data); i++)
        if (!same_data((const Data *)a->bytes + i, (const Data *)b->bytes + i, 1))
            return false;
    return true;
}

static bool same_argument(const Call *a, const Call *b, int index)
{
    const Function *function = &functions[a->function];
    const Parameter *parameter = &function->parameters[index];
    bool is_result = index == function->parameter_count;
    Value first = is_result ? a->result : a->args[index];
    Value second = is_result ? b->result : b->args[index];
    /* Handles are addresses or X ids. What an output points to may be either, or a time. */
    if (parameter->type == TYPE_HANDLE || (parameter->is_output && parameter->object == OBJECT_NONE))
        return !first.u == !second.u;
    if (!parameter->indirection)
        return first.u == second.u;
    Data one = a->data ? a->data[index] : (Data){0};
    Data other = b->data ? b->data[index] : (Data){0};
    one.address = first.u;
    other.address = second.u;
    return same_data(&one, &other, parameter->indirection);
}

/* What differs, or null. */
static const char *difference(const Side *sides)
{
    const Call *a = &sides[0].input.event.call;
    const Call *b = &sides[1].input.event.call;
    if (!sides[0].has_call || !sides[1].has_call)
        return "length";
    if (a->function != b->function)
        return "function";
    const Function *function = &functions[a->function];
    for (int i = 0; i <= function->parameter_count; i++)
        if (!same_argument(a, b, i))
            return function->parameters[i].name;
    if (a->error != b->error)
        return "the driver's error";
    return sides[0].memory != sides[1].memory ? "the content of client arrays or mapped buffers" : NULL;
}

static void print_call(const char *mark, Colour colour, bool coloured, const Call *call)
{
    Text line = {0};
    listing_add_call(&line, call, false);
    printf("%s%s %s%s\n", colour_code(coloured, colour), mark, line.bytes,
           colour_code(coloured, COLOUR_PLAIN));
    text_free(&line);
}

static void print_side(Side *side, const char *mark, Colour colour, bool coloured)
{
    for (int shown = 0; shown < FOLLOWING_CALLS && side->has_call; shown++, advance(side))
        print_call(mark, colour, coloured, &side->input.event.call);
    if (!side->has_call)
        printf("%s (the end)\n", mark);
}

static void print_heading(const Side *side, const char *mark)
{
    Text path = {0};
    text_add_printable(&path, side->path, strlen(side->path));
    printf("%s %s, frame %" PRIu64 "\n", mark, text_string(&path), side->input.frame);
    text_free(&path);
}

static int run(int argc, char **argv)
{
    const char *values[COUNT_OF(options)];
    Operands paths = options_parse(&diff_command, argc, argv, values, 2, 2);
    bool coloured = colour_wanted(values[0]);
    if (strcmp(paths.words[0], "-") == 0 && strcmp(paths.words[1], "-") == 0)
        die("only one of the traces can be standard input");
    Side sides[2] = {{paths.words[0]}, {paths.words[1]}};
    for (int i = 0; i < 2; i++) {
        input_open(&sides[i].input, sides[i].path);
        advance(&sides[i]);
    }

    Call *recent[CONTEXT_CALLS] = {0};
    uint64_t same = 0;
    for (; !difference(sides); same++, advance(&sides[0]), advance(&sides[1])) {
        free(recent[same % CONTEXT_CALLS]);
        recent[same % CONTEXT_CALLS] = call_copy(&sides[0].input.event.call, KEPT_BYTES);
    }

    bool differ = sides[0].has_call || sides[1].has_call;
    if (differ) {
        printf("After %" PRIu64 " equal calls, the traces differ in %s.\n", same, difference(sides));
        print_heading(&sides[0], "---");
        print_heading(&sides[1], "+++");
        for (uint64_t i = same < CONTEXT_CALLS ? 0 : same - CONTEXT_CALLS; i < same; i++)
            print_call(" ", COLOUR_FAINT, coloured, recent[i % CONTEXT_CALLS]);
        print_side(&sides[0], "-", COLOUR_RED, coloured);
        print_side(&sides[1], "+", COLOUR_GREEN, coloured);
    } else {
        printf("The traces have the same %" PRIu64 " calls.\n", same);
    }
    for (int i = 0; i < CONTEXT_CALLS; i++)
        free(recent[i]);
    input_close(&sides[0].input);
    input_close(&sides[1].input);
    return differ ? EXIT_FINDINGS : 0;
}

const Command diff_command = {
    "diff",
    "[OPTIONS] TRACE TRACE",
    "Show the first calls at which two traces differ.",
    "It compares functions, arguments, payloads, results and errors. It is blind to addresses, "
    "window-system\n"
    "handles and what queries wrote. It exits with 0 when the traces are the same, and with 1 when they "
    "differ.",
    options,
    run,
};
