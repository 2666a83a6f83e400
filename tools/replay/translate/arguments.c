#include "tools/replay/translate/arguments.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "tools/replay/translate/driver_state.h"
#include "tools/replay/translate/objects.h"
#include "tools/replay/translate/programs.h"
#include "tools/replay/winsys/egl_images.h"

/* Stands for a client array's pointer until a draw brings its data. It is not null, since a driver accepts
 * null where it refuses other pointers, and it lies in the page that is never mapped. */
enum { UNSET_ARRAY = 16 };

/* One pointer of a call, or of an array of pointers. */
typedef struct Pointer {
    Player *player;
    const Parameter *parameter;
    Payload payload;
    Data data; /* `address` is the recorded pointer */
    bool may_be_null;
} Pointer;

static bool give(Value *argument, const void *memory)
{
    argument->u = (uintptr_t)memory;
    return true;
}

static void *take(const Pointer *pointer, int64_t size)
{
    void *memory = arena_try_zeroed(&pointer->player->scratch, size);
    if (!memory)
        refuse(pointer->player, "there is no room for the %" PRId64 " bytes of \"%s\"", size,
               pointer->parameter->name);
    return memory;
}

static bool refuse_short(const Pointer *pointer, int64_t needed, size_t held, const char *units)
{
    const char *name = pointer->parameter->name;
    if (pointer->data.state == DATA_LOST)
        return refuse(pointer->player, "the data of \"%s\" could not be captured", name);
    if (pointer->data.state == DATA_ABSENT && pointer->data.address)
        return refuse(pointer->player,
                      "\"%s\" is an offset or an address with no data, and no buffer is bound", name);
    if (pointer->data.state == DATA_ABSENT)
        return refuse(pointer->player, "\"%s\" is null, and the driver may follow it", name);
    return refuse(pointer->player, "the call reads %" PRId64 " %s from \"%s\", and the trace has %zu", needed,
                  units, name, held);
}

static void translate_names(const Pointer *pointer, void *names)
{
    size_t size = type_size(pointer->parameter->type);
    for (size_t i = 0; i < (size_t)pointer->payload.size / size; i++) {
        uint64_t recorded = data_element(&pointer->data, pointer->parameter->type, i).u;
        uint64_t actual = objects_translate(pointer->player->context, pointer->parameter->object, recorded);
        memcpy((char *)names + i * size, &actual, size);
    }
}

static bool translate_input(const Pointer *pointer, Value *argument)
{
    const Payload *payload = &pointer->payload;
    bool present = pointer->data.state == DATA_PRESENT, is_string = payload->kind == PAYLOAD_STRING;
    size_t held = present ? pointer->data.size : 0;
    if (pointer->data.state == DATA_ABSENT && !pointer->data.address &&
        (pointer->may_be_null || !payload->size))
        return give(argument, NULL);
    if (payload->size > (int64_t)held || (!present && payload->size))
        return refuse_short(pointer, payload->size, held, "bytes");

    size_t alignment =
        pointer->parameter->type == TYPE_VOID ? sizeof(GLuint) : type_size(pointer->parameter->type);
    if (present && !is_string && !pointer->parameter->object && payload->room <= (int64_t)held &&
        ((uintptr_t)pointer->data.bytes & (alignment - 1)) == 0)
        return give(argument, pointer->data.bytes);

    void *copy = take(pointer, payload->room > (int64_t)held ? payload->room : (int64_t)held + 1);
    if (copy && held)
        memcpy(copy, pointer->data.bytes, held);
    if (copy && pointer->parameter->object)
        translate_names(pointer, copy);
    return copy && give(argument, copy);
}

static bool translate_offset(const Pointer *pointer, Value *argument)
{
    if (pointer->data.state != DATA_ABSENT)
        return refuse(pointer->player, "\"%s\" is in the program's memory, but a buffer is bound for it",
                      pointer->parameter->name);
    argument->u = pointer->data.address;
    return true;
}

static bool translate_pointer(const Pointer *pointer, Value *argument)
{
    switch (pointer->payload.kind) {
    case PAYLOAD_OPAQUE:
    case PAYLOAD_ATTRIBUTES: /* of glEGLImageTargetTexStorageEXT, which may go without */
        return give(argument, NULL);
    case PAYLOAD_OFFSET:
        return translate_offset(pointer, argument);
    case PAYLOAD_INPUT:
    case PAYLOAD_STRING:
        return translate_input(pointer, argument);
    case PAYLOAD_OUTPUT:
        return give(argument, take(pointer, pointer->payload.room)) && argument->u;
    case PAYLOAD_VERTEX_ARRAY:
        argument->u = pointer->data.address ? UNSET_ARRAY : 0;
        return true;
    default:
        /* Nothing depends on the answer to a query. */
        if (pointer->parameter->is_output &&
            semantics[pointer->player->call->function].effect == EFFECT_QUERY)
            return false;
        return refuse(pointer->player, "glvet cannot tell how much memory the driver uses at \"%s\"",
                      pointer->parameter->name);
    }
}

static bool translate_pointers(const Pointer *array, int index, const PayloadState *state, Value *argument)
{
    size_t held = array->data.state == DATA_PRESENT ? array->data.size / sizeof(Data) : 0;
    if (array->data.state == DATA_ABSENT && !array->data.address && array->may_be_null)
        return give(argument, NULL);
    if (array->payload.count > (int64_t)held)
        return refuse_short(array, array->payload.count, held, "pointers");
    const void **pointers = take(array, array->payload.count * (int64_t)sizeof *pointers);
    for (int64_t i = 0; pointers && i < array->payload.count; i++) {
        Pointer item = {array->player, array->parameter, payload_item(array->player->call, index, i, state),
                        ((const Data *)array->data.bytes)[i]};
        Value translated = {0};
        if (!translate_pointer(&item, &translated))
            return false;
        pointers[i] = (const void *)(uintptr_t)translated.u;
    }
    return pointers && give(argument, pointers);
}

/* glFeedbackBuffer and glSelectBuffer. The driver keeps the old buffer when it refuses the new one. */
static bool translate_retained(const Pointer *pointer, Value *argument)
{
    Player *player = pointer->player;
    bool selects = player->call->function == FN_glSelectBuffer;
    void **kept = selects ? &player->context->select_buffer : &player->context->feedback_buffer;
    void *buffer = calloc(1, (size_t)pointer->payload.room + 1), *taken = NULL;
    if (!buffer)
        return refuse(player, "there is no room for its buffer of %" PRId64 " bytes", pointer->payload.room);
    REAL(glGetPointerv, selects ? GL_SELECTION_BUFFER_POINTER : GL_FEEDBACK_BUFFER_POINTER, &taken);
    if (!driver_answers() || driver_integer(GL_RENDER_MODE) == (selects ? GL_SELECT : GL_FEEDBACK)) {
        free(buffer);
        return false;
    }
    free(*kept);
    *kept = buffer;
    return give(argument, buffer);
}

static bool translate_memory(Player *player, const Call *call, int index, Value *argument)
{
    DriverState driver = {0};
    const PayloadState state = driver_payload_state(&driver);
    Pointer pointer = {player, &functions[call->function].parameters[index], payload_of(call, index, &state)};
    if (call->data)
        pointer.data = call->data[index];
    pointer.data.address = call->args[index].u;
    pointer.may_be_null = !pointer.data.address && payload_may_be_null(call->function, index);
    /* Between glBegin and glEnd, a call that depends on such state is an error. */
    if (driver.unanswered)
        return false;
    if (pointer.payload.kind == PAYLOAD_POINTERS)
        return translate_pointers(&pointer, index, &state, argument);
    if (pointer.payload.kind == PAYLOAD_RETAINED_OUTPUT)
        return translate_retained(&pointer, argument);
    return translate_pointer(&pointer, argument);
}

bool arguments_translate(Player *player, const Call *call, const Plan *plan, Value *args)
{
    const Function *function = &functions[call->function];
    for (int i = 0; i < function->parameter_count; i++) {
        switch (plan->roles[i]) {
        case ROLE_PLAIN:
            args[i] = call->args[i];
            break;
        case ROLE_NAME:
            args[i].u = objects_translate(player->context, argument_object(call, i), call->args[i].u);
            break;
        case ROLE_SLOT:
            args[i] = programs_translate_slot(player, call, args, i, parameter_slot(call->function, i));
            break;
        case ROLE_POINTER:
            if (!translate_memory(player, call, i, &args[i]))
                return false;
            break;
        case ROLE_EGL_IMAGE:
            if (!(args[i].u = egl_images_find(player, call->args[i].u)))
                return refuse(player,
                              "the image comes from something outside GL, which a trace does not hold");
            break;
        default:
            return refuse(player, "\"%s\" stands for something outside GL, which a trace does not hold",
                          function->parameters[i].name);
        }
    }
    return true;
}

void arguments_compare_outputs(Player *player, const Call *call, const Value *args)
{
    int index = functions[call->function].parameter_count - 1;
    const Data *recorded = call_data(call, index);
    DriverState driver = {0};
    const PayloadState state = driver_payload_state(&driver);
    Payload payload = payload_of(call, index, &state);
    if (!recorded || call->error || payload.kind != PAYLOAD_OUTPUT || !payload.size)
        return;
    const uint8_t *then = recorded->bytes, *now = (const uint8_t *)(uintptr_t)args[index].u;
    size_t size = recorded->size < (size_t)payload.size ? recorded->size : (size_t)payload.size;
    player->counts.compared_reads++;
    if (memcmp(then, now, size) == 0)
        return;
    size_t first = 0;
    while (then[first] == now[first])
        first++;
    player->counts.differing_reads++;
    complain(player, PLAY_DEPARTURE,
             "it reads back other data than it did: byte %zu of %zu was %u, and is %u", first, size,
             then[first], now[first]);
}
