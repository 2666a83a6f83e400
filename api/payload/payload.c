#include "api/payload.h"

#include "api/draws.h"
#include "api/payload/rules.h"

enum {
    EGL_LIST_END = 0x3038, /* EGL_NONE */
    MOST_PNAME_VALUES = 64,
    LARGEST_PIXEL = 16,
    MOST_PLANES = 4, /* EGL_MESA_image_dma_buf_export */
};

PayloadKind payload_kind(FunctionId function, int index)
{
    return payload_rule(function, index)->kind;
}

GLenum payload_buffer(FunctionId function, int index)
{
    return payload_rule(function, index)->buffer;
}

bool payload_needs_others(FunctionId function, int index)
{
    const PayloadRule *rule = payload_rule(function, index);
    return rule->kind == PAYLOAD_POINTERS || rule->written >= 0;
}

bool payload_may_be_null(FunctionId function, int index)
{
    return payload_rule(function, index)->nullable;
}

static int64_t times(int64_t count, int64_t size)
{
    return count > 0 ? saturating_multiply(count, size) : 0;
}

/* GL 4.6 compatibility §21.4, table 21.3. */
static int list_name_size(GLenum type)
{
    if (type >= GL_2_BYTES && type <= GL_4_BYTES)
        return 2 + (int)(type - GL_2_BYTES);
    return type >= GL_BYTE && type <= GL_FLOAT ? pixel_type_size(type) : 0;
}

static int64_t measure_strided(const Measurement *measurement)
{
    int64_t count = operand(measurement, 0, 1);
    int64_t stride = operand(measurement, 1, 0);
    int64_t record = measurement->rule->factor;
    if (count <= 0)
        return 0;
    if (stride < 0 && count > 1)
        return COUNT_UNKNOWN;
    return saturating_add(times(count - 1, stride ? stride : record), record);
}

/* GLX_MESA_query_renderer. */
static int renderer_value_count(int64_t attribute)
{
    if (attribute == GLX_RENDERER_VERSION_MESA)
        return 3;
    return attribute >= GLX_RENDERER_OPENGL_CORE_PROFILE_VERSION_MESA &&
                   attribute <= GLX_RENDERER_OPENGL_ES2_PROFILE_VERSION_MESA
               ? 2
               : 1;
}

static int64_t measure_elements(const Measurement *measurement)
{
    const PayloadRule *rule = measurement->rule;
    switch (rule->measure) {
    case MEASURE_COUNT:
        return times(operand(measurement, 0, 0), rule->factor);
    case MEASURE_PNAME:
        return count_pname_values(measurement);
    case MEASURE_CONTROL_POINTS:
        return count_control_points(measurement);
    case MEASURE_RENDERER_VALUE:
        return renderer_value_count(operand(measurement, 0, 0));
    case MEASURE_PIXEL_MAP:
        return count_pixel_map_values(measurement);
    case MEASURE_EVALUATOR:
        return count_evaluator_values(measurement);
    case MEASURE_UNIFORM:
        return count_uniform_values(measurement);
    case MEASURE_PROGRAM_STRING:
        return count_program_characters(measurement);
    default:
        return rule->factor;
    }
}

static int64_t measure_bytes(const Measurement *measurement, int64_t element_size)
{
    Payload *payload = measurement->payload;
    int64_t first = operand(measurement, 0, 0);
    switch (measurement->rule->measure) {
    case MEASURE_BYTES:
        return times(first, 1);
    case MEASURE_INDICES:
        return times(first, index_size((GLenum)operand(measurement, 1, 0)));
    case MEASURE_STRIDED:
        return measure_strided(measurement);
    case MEASURE_LIST_NAMES:
        return times(first, list_name_size((GLenum)operand(measurement, 1, 0)));
    case MEASURE_PIXEL:
        payload->room = LARGEST_PIXEL;
        return pixel_bits((GLenum)first, (GLenum)operand(measurement, 1, 0)) / 8;
    case MEASURE_COUNTER_INFO:
        /* A range is two values of the counter's own type, of 4 or 8 bytes. */
        payload->room = 2 * sizeof(uint64_t);
        return first == GL_COUNTER_RANGE_AMD ? 8 : 4;
    case MEASURE_PLANES:
        payload->room = MOST_PLANES * element_size;
        return element_size;
    case MEASURE_IMAGE:
        return measure_image(measurement);
    case MEASURE_COMPRESSED:
        return measure_compressed(measurement);
    case MEASURE_BITMAP:
        return measure_bitmap(measurement);
    case MEASURE_TEXTURE_LEVEL:
        return measure_texture_level(measurement);
    default:
        break;
    }
    if (measurement->rule->measure == MEASURE_PNAME || measurement->rule->measure == MEASURE_UNIFORM)
        payload->room = MOST_PNAME_VALUES * element_size;
    int64_t count = measure_elements(measurement);
    return count == COUNT_UNKNOWN ? COUNT_UNKNOWN : times(count, element_size);
}

static void measure_memory(const Measurement *measurement, const Parameter *parameter)
{
    Payload *payload = measurement->payload;
    size_t element_size = parameter->indirection == 2 ? sizeof(void *) : type_size(parameter->type);
    payload->size = measure_bytes(measurement, (int64_t)element_size);
    if (measurement->rule->limit >= 0) {
        /* A robust function fails rather than write more. */
        int64_t limit = times(measurement->call->args[measurement->rule->limit].i, 1);
        if (payload->size == COUNT_UNKNOWN || payload->size > limit)
            *payload = (Payload){.kind = payload->kind, .size = limit};
    }
    if (payload->size == COUNT_UNKNOWN)
        *payload = (Payload){.kind = PAYLOAD_UNKNOWN};
    if (payload->room < payload->size)
        payload->room = payload->size;
}

static Payload string_payload(int64_t length)
{
    return (Payload){.kind = PAYLOAD_STRING,
                     .size = length < 0 ? SIZE_TERMINATED : length,
                     .room = saturating_add(times(length, 1), 1)};
}

Payload payload_of(const Call *call, int index, const PayloadState *state)
{
    const Function *function = &functions[call->function];
    const PayloadRule *rule = payload_rule(call->function, index);
    Payload payload = {.kind = rule->kind};
    const Measurement measurement = {call, rule, state, &payload};
    if (rule->buffer && state->buffer_is_bound(state->user, rule->buffer))
        return (Payload){.kind = PAYLOAD_OFFSET};

    switch (payload.kind) {
    case PAYLOAD_STRING: {
        int64_t length = operand(&measurement, 0, SIZE_TERMINATED);
        return string_payload(rule->measure == MEASURE_MARKER && !length ? SIZE_TERMINATED : length);
    }
    case PAYLOAD_ATTRIBUTES:
        payload.terminator = function->api == API_EGL ? EGL_LIST_END : 0;
        break;
    case PAYLOAD_POINTERS:
        payload.count = times(operand(&measurement, 0, 0), 1);
        payload.size = payload.room = times(payload.count, sizeof(void *));
        break;
    case PAYLOAD_INPUT:
    case PAYLOAD_OUTPUT:
    case PAYLOAD_RETAINED_OUTPUT:
        measure_memory(&measurement, &function->parameters[index]);
        break;
    default:
        break;
    }
    return payload;
}

Payload payload_item(const Call *call, int index, size_t item, const PayloadState *state)
{
    const PayloadRule *rule = payload_rule(call->function, index);
    bool indices = rule->measure == MEASURE_INDICES;
    if (indices && state->buffer_is_bound(state->user, GL_ELEMENT_ARRAY_BUFFER))
        return (Payload){.kind = PAYLOAD_OFFSET};

    int position = (int)rule->operands[2];
    if (!indices && (position < 0 || !call->args[position].u))
        return string_payload(SIZE_TERMINATED);
    const Data *lengths = call_data(call, position);
    if (!lengths || item >= lengths->size / sizeof(GLint))
        return (Payload){.kind = PAYLOAD_UNKNOWN};
    int64_t length = data_element(lengths, TYPE_INT32, item).i;
    if (!indices)
        return string_payload(length);
    int64_t size = times(length, index_size((GLenum)call->args[rule->operands[1]].u));
    return (Payload){.kind = PAYLOAD_INPUT, .size = size, .room = size};
}

int64_t payload_written(const Call *call, int index, int64_t size)
{
    const Function *function = &functions[call->function];
    int position = (int)payload_rule(call->function, index)->written;
    int64_t count = call->result.i;
    if (position != function->parameter_count) {
        const Data *told = position < 0 ? NULL : call_data(call, position);
        if (!told || told->size < sizeof(GLint))
            return size;
        count = data_element(told, TYPE_INT32, 0).i;
    }
    int64_t written = times(count, (int64_t)type_size(function->parameters[index].type));
    return written < size ? written : size;
}
