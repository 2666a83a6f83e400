/* The data behind a call's own pointers. */
#include <stdio.h>
#include <string.h>

#include "api/semantics.h"
#include "shim/capture/common.h"
#include "shim/capture/pages.h"
#include "shim/runtime/messages.h"
#include "validators/uniform/setters.h"

/* What a function needs, worked out once. The masks have a bit for each parameter and one for the result. */
typedef struct Needs {
    uint32_t inputs, outputs;
    uint32_t images;     /* among the inputs; no validator reads them */
    uint32_t names;      /* among the outputs, with the states of fences; validators read no others */
    uint8_t vector_size; /* of the only input, for the likes of glVertex3fv; else 0 */
    uint8_t role;        /* a MappingRole */
    bool warned;
    uint8_t level; /* 0 until it is made, then 1, or 2 with its role */
} Needs;

static Needs all_needs[FUNCTION_COUNT];

static void add_parameter(Needs *needs, FunctionId function, int index)
{
    const Parameter *parameter = &functions[function].parameters[index];
    uint32_t bit = UINT32_C(1) << index;
    PayloadKind kind = payload_kind(function, index);
    if (kind == PAYLOAD_NONE || kind == PAYLOAD_OPAQUE || kind == PAYLOAD_VERTEX_ARRAY ||
        kind == PAYLOAD_RETAINED_OUTPUT)
        return;
    if (kind == PAYLOAD_OUTPUT && parameter->indirection == 2)
        return; /* an address, which is not worth keeping */
    if (kind == PAYLOAD_OUTPUT || index == functions[function].parameter_count) {
        needs->outputs |= bit;
        needs->names |= parameter->object || function_has(function, FLAG_WAITS) ? bit : 0;
        return;
    }
    needs->inputs |= bit;
    if (payload_buffer(function, index) == GL_PIXEL_UNPACK_BUFFER || kind == PAYLOAD_UNKNOWN)
        needs->images |= bit;
    /* Drivers follow these pointers before they look at anything else. A generic attribute may be refused. */
    if (kind == PAYLOAD_INPUT && function_has(function, FLAG_SETS_ATTRIBUTE) &&
        !function_takes(function, ARG_index)) {
        const Value args[MAX_PARAMETERS] = {0};
        needs->vector_size =
            (uint8_t)payload_of(&(Call){.function = function, .args = args}, index, NULL).size;
    }
}

/* Roles take most of the time that this costs at start-up, and only a trace needs them. */
__attribute__((noinline)) static void find_needs(FunctionId function, bool for_trace)
{
    Needs *needs = &all_needs[function];
    for (int index = 0; index <= functions[function].parameter_count; index++)
        add_parameter(needs, function, index);
    needs->role = (uint8_t)(for_trace ? mapping_role(function) : MAPPING_NONE);
    needs->level = 1 + for_trace;
}

static const Needs *needs_of(FunctionId function, bool for_trace)
{
    if (all_needs[function].level <= for_trace)
        find_needs(function, for_trace);
    return &all_needs[function];
}

bool capture_is_needed(FunctionId function, bool for_trace)
{
    const Needs *needs = needs_of(function, for_trace);
    return for_trace ? needs->inputs || needs->outputs || needs->role
                     : needs->inputs & ~needs->images || needs->names;
}

Data lost_data(const Capture *capture, const Call *call, const char *what, const char *why)
{
    if (capture->for_trace && !all_needs[call->function].warned) {
        all_needs[call->function].warned = true;
        say_later("the trace lacks %s of %s at call %llu: %s", what, functions[call->function].name,
                  (unsigned long long)call->n, why);
    }
    return (Data){.state = DATA_LOST};
}

/* An argument is captured before its call has a number. */
static void say_what_was_lost(Capture *capture, const Call *call)
{
    if (capture->why_lost)
        lost_data(capture, call, capture->lost, capture->why_lost);
    capture->why_lost = NULL;
}

/* To touch such a page first would crash a program whose handler only reports, in a call that the driver may
 * refuse without a look. */
bool waits_for_driver(Capture *capture)
{
    bool waits = !capture->is_again && program_handles_faults();
    capture->has_waited |= waits;
    return waits;
}

DriverFunction context_function(const Capture *capture, FunctionId function)
{
    if (!capture->driver || capture->thread->inside_begin_end ||
        !target_has_function(&capture->driver->target, function))
        return NULL;
    driver_silence(capture->driver);
    return driver_function(capture->driver, function);
}

void done_with_driver(const Capture *capture)
{
    if (capture->driver && capture->driver->silence.is_on)
        driver_end_silence(capture->driver);
}

static bool state_buffer_is_bound(void *user, GLenum target)
{
    const Context *context = ((const Capture *)user)->thread->context;
    return context && buffer_bound(context, target);
}

static PixelStore state_pixel_store(void *user, bool pack)
{
    const Context *context = ((const Capture *)user)->thread->context;
    if (!context)
        return PIXEL_STORE_DEFAULT;
    return pack ? context->pixel.pack.store : context->pixel.unpack.store;
}

static DriverFunction state_driver(void *user, FunctionId function)
{
    return context_function(user, function);
}

/* One pointer that is being captured. */
typedef struct Source {
    Capture *capture;
    const Call *call;
    int index;
    uintptr_t address;
    PayloadState state;
} Source;

static Data lose(const Source *source, const char *why)
{
    Capture *capture = source->capture;
    if (!capture->why_lost) {
        snprintf(capture->lost, sizeof capture->lost, "`%s`",
                 functions[source->call->function].parameters[source->index].name);
        capture->why_lost = why;
    }
    return (Data){.state = DATA_LOST};
}

static Data lose_unreadable(const Source *source)
{
    return waits_for_driver(source->capture) ? (Data){.state = DATA_LOST}
                                             : lose(source, "its memory cannot be read");
}

static Data present(uintptr_t address, size_t size)
{
    return (Data){.bytes = size ? (const void *)address : "", .size = size, .state = DATA_PRESENT};
}

static Data borrow(const Source *source, uintptr_t address, int64_t size)
{
    if (size == SIZE_TERMINATED)
        size = readable_string_length(address);
    else if (size && ((uint64_t)size > SIZE_MAX || !is_readable(address, (size_t)size)))
        size = -1;
    if (size < 0)
        return lose_unreadable(source);
    touch_pages(address, (size_t)size);
    return present(address, (size_t)size);
}

/* Copies the rows alone. What lies between them may be anything, even unmapped. */
static Data copy_rows(const Source *source, const Payload *payload)
{
    const PixelLayout *layout = &payload->layout;
    int64_t row_size = layout->end - layout->first - (payload->images - 1) * layout->image_stride -
                       (payload->rows - 1) * layout->row_stride;
    if (!layout->first && row_size * payload->rows * payload->images >= layout->end)
        return borrow(source, source->address, layout->end);

    bool whole = is_readable(source->address + (size_t)layout->first, (size_t)(layout->end - layout->first));
    if (!whole && !is_readable(source->address + (size_t)(layout->end - row_size), (size_t)row_size))
        return lose_unreadable(source);
    char *copy = scratch_take(source->capture, (uint64_t)layout->end);
    if (!copy)
        return lose(source, "it is too large");
    memset(copy, 0, (size_t)layout->end);
    for (int64_t image = 0; image < payload->images; image++) {
        for (int64_t row = 0; row < payload->rows; row++) {
            size_t offset = (size_t)(layout->first + image * layout->image_stride + row * layout->row_stride);
            if (!whole && !is_readable(source->address + offset, (size_t)row_size))
                return lose_unreadable(source);
            memcpy(copy + offset, (const void *)(source->address + offset), (size_t)row_size);
        }
    }
    return present((uintptr_t)copy, (size_t)layout->end);
}

static Data capture_bytes(const Source *source, const Payload *payload)
{
    if (payload->rows && payload->size && payload->size <= INT32_MAX)
        return copy_rows(source, payload);
    return borrow(source, source->address, payload->size);
}

/* glXChooseVisual's list is not all pairs. GLX 1.4 §3.4.2. */
static bool stands_alone(FunctionId function, int64_t attribute)
{
    return function == FN_glXChooseVisual && (attribute == GLX_USE_GL || attribute == GLX_RGBA ||
                                              attribute == GLX_DOUBLEBUFFER || attribute == GLX_STEREO);
}

static Data capture_attributes(const Source *source, int32_t terminator)
{
    Type type = functions[source->call->function].parameters[source->index].type;
    size_t size = type_size(type);
    const Data list = {.bytes = (const void *)source->address};
    for (size_t i = 0; is_readable(source->address, (i + 1) * size);) {
        int64_t attribute = data_element(&list, type, i).i;
        if (attribute == terminator)
            return present(source->address, (i + 1) * size);
        i += stands_alone(source->call->function, attribute) ? 1 : 2;
    }
    return lose_unreadable(source);
}

static Data capture_pointers(const Source *source, const Payload *payload)
{
    Data pointers = borrow(source, source->address, payload->size);
    if (pointers.state != DATA_PRESENT || !payload->count)
        return pointers;
    Data *items = scratch_take(source->capture, (uint64_t)payload->count * sizeof *items);
    if (!items)
        return lose(source, "it is too large");
    for (size_t i = 0; i < (size_t)payload->count; i++) {
        uint64_t address = data_element(&pointers, TYPE_HANDLE, i).u;
        Payload item = payload_item(source->call, source->index, i, &source->state);
        if (item.kind == PAYLOAD_OFFSET || !address)
            items[i] = (Data){.state = DATA_ABSENT};
        else if (item.kind == PAYLOAD_UNKNOWN)
            items[i] = lose(source, "its lengths cannot be read");
        else
            items[i] = borrow(source, (uintptr_t)address, item.size);
        items[i].address = address;
    }
    return present((uintptr_t)items, (size_t)payload->count * sizeof *items);
}

/* A string that the driver returned ends at its terminator, however large the program's buffer. */
static Data capture_output(const Source *source, Payload *payload)
{
    const Call *call = source->call;
    payload->size = payload_written(call, source->index, payload->size);
    bool is_text = functions[call->function].parameters[source->index].type == TYPE_CHAR;
    int64_t length = is_text && payload->size ? readable_string_length(source->address) : -1;
    if (length >= 0 && length < payload->size)
        payload->size = length;
    return capture_bytes(source, payload);
}

static Data capture_argument(Capture *capture, const Call *call, int index)
{
    bool is_result = index == functions[call->function].parameter_count;
    const Source source = {capture,
                           call,
                           index,
                           (uintptr_t)(is_result ? call->result.u : call->args[index].u),
                           {capture, state_buffer_is_bound, state_pixel_store, state_driver}};
    if (!source.address)
        return (Data){.state = DATA_ABSENT};
    Payload payload = payload_of(call, index, &source.state);
    switch (payload.kind) {
    case PAYLOAD_UNKNOWN:
        return lose(&source, "glvet cannot tell its size");
    case PAYLOAD_INPUT:
    case PAYLOAD_STRING:
        return capture_bytes(&source, &payload);
    case PAYLOAD_ATTRIBUTES:
        return capture_attributes(&source, payload.terminator);
    case PAYLOAD_POINTERS:
        return capture_pointers(&source, &payload);
    case PAYLOAD_OUTPUT:
        return capture_output(&source, &payload);
    default:
        return (Data){.state = DATA_ABSENT};
    }
}

/* An array of strings or indices needs its lengths, and an output its count, wherever those stand. */
static void capture_arguments(Capture *capture, const Call *call, uint32_t chosen)
{
    uint32_t later = 0;
    for (; chosen; chosen &= chosen - 1) {
        int index = __builtin_ctz(chosen);
        if (payload_needs_others(call->function, index))
            later |= UINT32_C(1) << index;
        else
            capture->data[index] = capture_argument(capture, call, index);
    }
    for (; later; later &= later - 1)
        capture->data[__builtin_ctz(later)] = capture_argument(capture, call, __builtin_ctz(later));
    done_with_driver(capture);
}

static void clear_data(Capture *capture, Call *call)
{
    for (int index = functions[call->function].parameter_count; index >= 0; index--)
        capture->data[index] = (Data){.state = DATA_ABSENT};
    call->data = capture->data;
}

void capture_for_routine(Capture *capture, Call *call)
{
    Setter setter = setter_of(call->function);
    if (setter.columns < 2 || call_argument(call, ARG_count, 0) < 1 ||
        call_argument(call, ARG_location, -1) < 0)
        return;
    int index = role_position(call->function, ARG_value);
    uintptr_t address = (uintptr_t)call->args[index].u;
    size_t size = type_size(functions[call->function].parameters[index].type) * setter.columns * setter.rows;
    if (!is_likely_readable(address, size))
        return;
    touch_pages(address, size);
    clear_data(capture, call);
    capture->data[index] = present(address, size);
}

static void read_inputs(Capture *capture, Call *call)
{
    const Needs *needs = needs_of(call->function, capture->for_trace);
    call->data = NULL;
    capture->has_waited = false;
    capture->why_lost = NULL;
    if (needs->vector_size) {
        int index = __builtin_ctz(needs->inputs);
        uintptr_t address = (uintptr_t)call->args[index].u;
        if (capture->thread->context && is_likely_readable(address, needs->vector_size)) {
            touch_pages(address, needs->vector_size);
            clear_data(capture, call);
            capture->data[index] = present(address, needs->vector_size);
            return;
        }
    }
    scratch_reset(capture);
    if (needs->inputs || needs->outputs) {
        clear_data(capture, call);
        capture_arguments(capture, call, capture->for_trace ? needs->inputs : needs->inputs & ~needs->images);
    }
}

void capture_inputs(Capture *capture, Call *call)
{
    capture->is_again = false;
    capture->awaited_arrays = 0;
    read_inputs(capture, call);
}

void capture_inputs_again(Capture *capture, Call *call)
{
    capture->is_again = true;
    read_inputs(capture, call);
}

void capture_state(Capture *capture, const Call *call)
{
    MappingRole role = all_needs[call->function].role;
    say_what_was_lost(capture, call);
    if (role && capture->thread->context && !capture->is_again)
        capture_mappings_before(capture, call, role);
    if (role == MAPPING_DRAW && capture->thread->context)
        capture_client_arrays(capture, call);
}

/* Whether the driver has left the call's outputs alone. */
static bool had_no_effect(const Capture *capture, const Call *call)
{
    const ValidatorThread *thread = capture->thread;
    return call->error ||
           (functions[call->function].api == API_GL && (!thread->context || thread->inside_begin_end));
}

void capture_outputs(Capture *capture, Call *call)
{
    const Needs *needs = needs_of(call->function, capture->for_trace);
    uint32_t outputs = capture->for_trace ? needs->outputs : needs->names;
    if (outputs && !had_no_effect(capture, call)) {
        capture->is_again = true; /* there is no later chance */
        if (call->data != capture->data)
            clear_data(capture, call);
        capture_arguments(capture, call, outputs);
    }
}

void capture_effects(Capture *capture, Call *call)
{
    MappingRole role = all_needs[call->function].role;
    say_what_was_lost(capture, call);
    if (role && capture->thread->context)
        capture_mappings_after(capture, call, role, had_no_effect(capture, call));
}
