#include "trace/writer.h"

#include <stdlib.h>

#include "api/describe.h"
#include "trace/schema.h"
#include "trace/write/line.h"
#include "trace/write/memo.h"

struct TraceWriter {
    Sink *sink;
    Memo *memo;
    uint64_t calls;
    Templates templates;
    Line line;
};

static void add_unsigned(Line *line, uint64_t number)
{
    line_add_value(line, (Spelling){TYPE_UINT64}, (Value){.u = number});
}

static size_t list_length(const List *list)
{
    return list->count < MAX_LIST_LENGTH ? list->count : MAX_LIST_LENGTH;
}

static uint64_t fields_weight(const Schema *schema, const void *body)
{
    uint64_t weight = 0;
    for (const Field *field = schema->fields; field->name; field++) {
        if (field->kind == FIELD_STRING || field->kind == FIELD_DATA) {
            Data data = field_data(field, body);
            weight += data_weight(&data, 1);
        }
        for (size_t i = 0; field->kind == FIELD_LIST && i < list_length(field_list(field, body)); i++)
            weight += fields_weight(field->items, list_item(field, field_list(field, body), i));
    }
    return weight;
}

static void add_fields(Line *line, const Schema *schema, const void *body);

static void add_field(Line *line, const Field *field, const void *body)
{
    Spelling spelling = {.type = field_type(field), .api = API_GL};
    if (field->kind == FIELD_LIST) {
        const List *list = field_list(field, body);
        line_add(line, "[");
        for (size_t i = 0; i < list_length(list); i++) {
            line_add(line, i ? ",{" : "{");
            add_fields(line, field->items, list_item(field, list, i));
        }
        line_add(line, "]");
    } else if (field->kind == FIELD_STRING || field->kind == FIELD_DATA) {
        Data data = field_data(field, body);
        line_add_pointer(line, spelling, 1, &data, 0);
    } else {
        line_add_value(line, spelling, field_get(field, body));
    }
}

/* With the closing brace. */
static void add_fields(Line *line, const Schema *schema, const void *body)
{
    for (const Field *field = schema->fields; field->name; field++) {
        line_add(line, "\"");
        line_add(line, field->name);
        line_add(line, "\":");
        add_field(line, field, body);
        line_add(line, field[1].name ? "," : "}");
    }
}

/* No payload may come before the header, so its strings have to be short, plain text. */
static const char *plain_text(Text *text, const char *string)
{
    enum { LONGEST = 16 << 10 };
    if (string)
        text_add_printable(text, string, strnlen(string, LONGEST));
    return text_string(text);
}

static void write_header(Line *line, TraceHeader header)
{
    Text texts[3] = {0};
    header.version = TRACE_VERSION;
    header.writer = GLVET_VERSION;
    header.registry = registry_fingerprint();
    header.program = plain_text(&texts[0], header.program);
    header.run = plain_text(&texts[1], header.run);
    header.targets = plain_text(&texts[2], header.targets);
    header.payload_window = (int64_t)line->payloads.window;
    line_add(line, "{\"format\":\"glvet\",");
    add_fields(line, &header_schema, &header);
    line_finish(line);
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        text_free(&texts[i]);
}

TraceWriter *trace_writer_create(int descriptor, bool compressed, const TraceHeader *header)
{
    TraceWriter *writer = allocate(1, sizeof *writer);
    writer->sink = sink_create(descriptor, compressed);
    writer->memo = memo_create();
    writer->line.payloads.sink = writer->sink;
    writer->line.payloads.window = header->payload_window ? header->payload_window : DEFAULT_PAYLOAD_WINDOW;
    write_header(&writer->line, *header);
    sink_flush(writer->sink);
    return writer;
}

void trace_write_fact(TraceWriter *writer, const Fact *fact)
{
    Line *line = &writer->line;
    const Schema *schema = &fact_schemas[fact->kind];
    const char *body = (const char *)fact + FACT_BODY;
    line->weight = fields_weight(schema, body);
    line_add(line, "{\"fact\":\"");
    line_add(line, schema->name);
    line_add(line, "\",");
    add_fields(line, schema, body);
    line_finish(line);
}

static void add_piece(Line *line, const Template *form, int index)
{
    const char *piece = form->text + form->starts[index];
    size_t length = form->starts[index + 1] - form->starts[index];
    char *at = line_reserve(line, length + TEMPLATE_SLACK);
    for (size_t done = 0; done < length; done += TEMPLATE_SLACK)
        memcpy(at + done, piece + done, TEMPLATE_SLACK);
    line_commit(line, at + length);
}

static void add_argument(Line *line, const Call *call, int index, Value value)
{
    const Function *function = &functions[call->function];
    const Parameter *parameter = &function->parameters[index];
    Spelling spelling = {parameter->type, function->api, parameter->group};
    if (parameter->indirection) {
        line_add_pointer(line, spelling, parameter->indirection, call->data ? &call->data[index] : NULL,
                         value.u);
        return;
    }
    if (parameter->type == TYPE_INT32 && value.i >= 0 && argument_is_enum(call, index))
        spelling.type = TYPE_ENUM;
    line_add_value(line, spelling, value);
}

static void add_outcome(Line *line, const Call *call, bool has_result)
{
    if (has_result && !call->unfinished) {
        line_add(line, ",\"result\":");
        add_argument(line, call, functions[call->function].parameter_count, call->result);
    }
    if (call->error) {
        line_add(line, ",\"error\":");
        line_add_value(line, (Spelling){TYPE_ENUM, API_GL, GROUP_ErrorCode}, (Value){.u = call->error});
    }
    if (call->error_predicted)
        line_add(line, ",\"error_predicted\":true");
    if (call->unfinished)
        line_add(line, ",\"unfinished\":true");
}

void trace_write_keyed_call(TraceWriter *writer, const CallKey *key, const Call *call)
{
    Line *line = &writer->line;
    const Function *function = &functions[call->function];
    const Template *form = template_of(&writer->templates, call->function);
    for (int i = 0; call->data && i <= function->parameter_count; i++)
        if (function->parameters[i].indirection)
            line->weight += data_weight(&call->data[i], function->parameters[i].indirection);

    line_add(line, "{\"n\":");
    add_unsigned(line, call->n);
    size_t number_end = line->text.length;
    add_piece(line, form, 0);
    for (int i = 0; i < function->parameter_count; i++) {
        add_argument(line, call, i, call->args[i]);
        add_piece(line, form, i + 1);
    }
    if (call->site) {
        line_add(line, ",\"site\":");
        add_unsigned(line, call->site);
    }
    add_outcome(line, call, form->has_result);
    line_add(line, "}");
    /* A payload's id does not last. */
    if (key && !line->cites_payload)
        memo_add(writer->memo, key, line->text.bytes + number_end, line->text.length - number_end);
    line_finish(line);
    writer->calls++;
}

void trace_write_call(TraceWriter *writer, const Call *call)
{
    trace_write_keyed_call(writer, NULL, call);
}

bool trace_write_repeat(TraceWriter *writer, const CallKey *key, uint64_t n)
{
    Remembered found = n <= MAX_EXACT_INTEGER ? memo_find(writer->memo, key) : (Remembered){0};
    if (!found.text)
        return false;
    char *at = sink_reserve(writer->sink, found.length + 2 * (size_t)NUMBER_ROOM);
    at = mempcpy(put_decimal(stpcpy(at, "{\"n\":"), n), found.text, found.length);
    *at = '\n';
    sink_commit(writer->sink, at + 1);
    writer->calls++;
    return true;
}

void trace_writer_hurry(TraceWriter *writer)
{
    sink_hurry(writer->sink);
}

void trace_writer_flush(TraceWriter *writer)
{
    sink_flush(writer->sink);
}

TraceStatus trace_writer_status(const TraceWriter *writer)
{
    return sink_status(writer->sink);
}

TraceStatus trace_writer_finish(TraceWriter *writer)
{
    /* In a batch of its own, so that a full disk takes as few calls as it can with it. */
    sink_flush(writer->sink);
    line_add(&writer->line, "{\"end\":true,\"calls\":");
    add_unsigned(&writer->line, writer->calls);
    line_add(&writer->line, "}");
    line_finish(&writer->line);
    TraceStatus status = sink_finish(writer->sink);
    line_free(&writer->line);
    memo_destroy(writer->memo);
    templates_free(&writer->templates);
    free(writer);
    return status;
}
