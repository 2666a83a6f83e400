#include "tools/browse/listing.h"

#include <inttypes.h>

#include "api/describe.h"
#include "api/enums.h"
#include "tools/browse/terminal.h"

static void add_argument(Text *line, const Call *call, int index, bool colour)
{
    const Parameter *parameter = &functions[call->function].parameters[index];
    bool is_name = colour && (argument_is_enum(call, index) || parameter->type == TYPE_BITFIELD);
    bool is_text = colour && parameter->type == TYPE_CHAR;
    text_add(line, colour_code(is_name || is_text, is_name ? COLOUR_CYAN : COLOUR_GREEN));
    describe_argument(line, call, index);
    text_add(line, colour_code(is_name || is_text, COLOUR_PLAIN));
}

void listing_add_call(Text *line, const Call *call, bool colour)
{
    const Function *function = &functions[call->function];
    const char *plain = colour_code(colour, COLOUR_PLAIN);
    text_printf(line, "%s%" PRIu64 "%s %s%s%s(", colour_code(colour, COLOUR_FAINT), call->n, plain,
                colour_code(colour, COLOUR_BOLD), function->name, plain);
    for (int i = 0; i < function->parameter_count; i++) {
        text_add(line, i ? ", " : "");
        add_argument(line, call, i, colour);
    }
    text_add(line, ")");

    const Parameter *result = &function->parameters[function->parameter_count];
    if (!call->unfinished && (result->type != TYPE_VOID || result->indirection)) {
        text_add(line, " = ");
        add_argument(line, call, function->parameter_count, colour);
    }
    if (call->error || call->unfinished)
        text_printf(line, " %s// %s%s", colour_code(colour, COLOUR_RED),
                    call->unfinished ? "never returned" : enum_text(call->error).text, plain);
}
