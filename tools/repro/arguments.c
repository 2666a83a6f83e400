/* The arguments of a call as C expressions. */
#include <inttypes.h>

#include "api/describe.h"
#include "api/memory.h"
#include "tools/repro/source.h"

/* A call that asks for more than the largest is refused before it touches memory. */
enum { SMALL_OUTPUT = 1024, LARGEST_BLOCK = 1 << 30, GUESSED_BLOCK = 1 << 24 };

bool name_list_has(const NameList *list, ObjectKey key)
{
    for (size_t i = 0; i < list->count; i++) {
        if (object_keys_equal(list->keys[i], key))
            return true;
    }
    return false;
}

void name_list_add(NameList *list, ObjectKey key)
{
    if (name_list_has(list, key))
        return;
    list->keys = grow_array(list->keys, &list->capacity, list->count + 1, sizeof key);
    list->keys[list->count++] = key;
}

void add_variable(Source *source, const Step *step, ObjectKind kind, uint64_t name)
{
    /* A shader and a program share their names, and one may be given in the other's place. */
    ObjectKey key = object_key(step, kind, name);
    ObjectKey as_shader = {key.name, OBJECT_SHADER, key.owner};
    if (key.kind == OBJECT_PROGRAM)
        kind = name_list_has(&source->declared, as_shader) ? OBJECT_SHADER : OBJECT_PROGRAM;
    for (const char *letter = object_kind_name(kind); *letter; letter++)
        text_add_bytes(&source->body, *letter == ' ' ? "_" : letter, 1);
    text_printf(&source->body, "_%" PRIu32, key.name);
    if (key.owner != object_key(source->slice->tracker->chosen, kind, name).owner)
        text_printf(&source->body, "_of_%" PRIu64, (uint64_t)key.owner);
}

bool misnames_objects(const Source *source, const Step *step)
{
    const Tracker *tracker = source->slice->tracker;
    return step == tracker->chosen && tracker_has_symptom(tracker, RULE_DELETE_WRONG_KIND);
}

/* A name that the program chose for itself, or made up, must stay clear of those that the driver hands out.
 */
static void add_name(Source *source, const Step *step, ObjectKind kind, uint64_t name)
{
    enum { CLEAR_OF_GENERATED = 100000 };
    for (ObjectKind other = 0; misnames_objects(source, step) && other < OBJECT_KIND_COUNT; other++)
        kind = name_list_has(&source->declared, object_key(step, other, name)) ? other : kind;
    if (name && name_list_has(&source->declared, object_key(step, kind, name)))
        add_variable(source, step, kind, name);
    else if (kind == OBJECT_SYNC)
        text_add(&source->body, name ? "(GLsync)zeros(256)" : "NULL");
    else if (name && name <= source->made[object_name_pool(kind)])
        text_printf(&source->body, "%" PRIu64, name + CLEAR_OF_GENERATED);
    else
        text_printf(&source->body, name > INT32_MAX ? "0x%" PRIX64 : "%" PRIu64, name);
}

static const ProgramFact *link_outcome(const Step *step)
{
    for (size_t i = 0; step->source && i < step->source->fact_count; i++) {
        if (step->source->facts[i].kind == FACT_PROGRAM)
            return &step->source->facts[i].program;
    }
    return NULL;
}

/* Asks for a location or a block by its name, since another driver numbers them differently. That would
 * mend a location which was asked of another program. */
static bool add_slot(Source *source, const Step *step, SlotKind slot, int64_t number)
{
    const ProgramFact *program = link_outcome(step);
    if (!program || (slot != SLOT_UNIFORM && slot != SLOT_UNIFORM_BLOCK) ||
        tracker_has_symptom(source->slice->tracker, RULE_LOCATION_OTHER_PROGRAM))
        return false;
    List list = slot == SLOT_UNIFORM ? program->uniforms : program->blocks;
    for (const Variable *each = list.items; list.count--; each++) {
        if (each->location < 0 || number < each->location ||
            number - each->location >= (each->size > 1 && slot == SLOT_UNIFORM ? each->size : 1))
            continue;
        text_add(&source->body, slot == SLOT_UNIFORM ? "glGetUniformLocation(" : "glGetUniformBlockIndex(");
        add_name(source, step, OBJECT_PROGRAM, (uint64_t)program->name);
        text_add(&source->body, ", ");
        add_string(&source->body, each->name, strlen(each->name));
        text_add(&source->body, ")");
        if (number > each->location)
            text_printf(&source->body, " + %" PRId64, number - each->location);
        return true;
    }
    return false;
}

static void add_scalar(Source *source, const Step *step, const Call *call, int index)
{
    const Parameter *parameter = &functions[call->function].parameters[index];
    const char *name = argument_enum_name(call, index);
    if (name)
        add_enum_name(&source->body, &source->defines, name);
    else if (!add_slot(source, step, parameter_slot(call->function, index), call->args[index].i))
        add_value(&source->body, &source->defines, parameter, call->args[index]);
}

static void add_offset(Source *source, const Parameter *parameter, uint64_t offset)
{
    bool is_void = parameter->type == TYPE_VOID;
    if (offset)
        text_printf(&source->body, offset > INT32_MAX ? "(%s *)0x%" PRIX64 : "(%s *)%" PRIu64,
                    is_void ? "void" : c_type(parameter->type), offset);
    else
        text_add(&source->body, "NULL");
}

static void add_zeros(Source *source, int64_t size)
{
    text_printf(&source->body, "zeros(%" PRId64 ")", size > LARGEST_BLOCK ? GUESSED_BLOCK : size);
}

/* The memory of a transfer that overran it, as short as it was. */
static bool add_short_memory(Source *source, const Step *step)
{
    for (size_t i = 0; i < step->fact_count; i++) {
        const MemoryFact *memory = &step->facts[i].memory;
        if (step->facts[i].kind != FACT_MEMORY || memory->available < 0 || memory->available > LARGEST_BLOCK)
            continue;
        text_printf(&source->body,
                    memory->heap_block ? "calloc(%" PRId64 ", 1)" : "before_guard_page(%" PRId64 ")",
                    memory->available);
        return true;
    }
    return false;
}

static void add_array(Source *source, const Step *step, const Call *call, int index, int64_t size)
{
    const Parameter *parameter = &functions[call->function].parameters[index];
    const Data *data = &call->data[index];
    size_t names = argument_name_count(call, index);
    text_printf(&source->body, "(%s%s[", parameter->is_output ? "" : "const ", c_type(parameter->type));
    if (size > (int64_t)data->size && size <= GUESSED_BLOCK)
        text_printf(&source->body, "%zu", (size_t)size / type_size(parameter->type));
    text_add(&source->body, "])");
    if (!names) {
        add_elements(&source->body, &source->defines, parameter, data);
        return;
    }
    for (size_t i = 0; i < names; i++) {
        text_add(&source->body, i ? ", " : "{");
        add_name(source, step, parameter->object, argument_name(call, index, i));
    }
    text_add(&source->body, "}");
}

static void add_pointers(Source *source, const Call *call, int index, const ValidatorThread *thread)
{
    const Parameter *parameter = &functions[call->function].parameters[index];
    const Data *items = call->data[index].bytes;
    size_t count = call->data[index].size / sizeof *items;
    bool is_text = parameter->type == TYPE_CHAR;
    bool are_offsets = !is_text && thread->context && buffer_bound(thread->context, GL_ELEMENT_ARRAY_BUFFER);
    text_printf(&source->body, "(const %s *[]){%s", is_text ? "GLchar" : "void", count ? "" : "NULL");
    for (size_t i = 0; i < count; i++) {
        text_add(&source->body, i ? ", " : "");
        if (items[i].state != DATA_PRESENT) {
            add_offset(source, parameter, are_offsets ? items[i].address : 0);
        } else if (is_text) {
            add_string(&source->body, items[i].bytes, items[i].size);
        } else {
            text_add(&source->body, "(const GLubyte[])");
            add_elements(&source->body, &source->defines, parameter, &items[i]);
        }
    }
    text_add(&source->body, "}");
}

static void add_output(Source *source, const Parameter *parameter, const Payload *payload,
                       const Data *recorded)
{
    size_t element_size = type_size(parameter->type);
    if (payload->kind == PAYLOAD_UNKNOWN)
        add_zeros(source, recorded && recorded->size > GUESSED_BLOCK / 4 ? 4 * (int64_t)recorded->size
                                                                         : GUESSED_BLOCK);
    else if (parameter->type == TYPE_VOID || payload->room > SMALL_OUTPUT ||
             payload->room < (int64_t)element_size)
        add_zeros(source, payload->room);
    else
        text_printf(&source->body, "(%s[%zu]){0}", c_type(parameter->type),
                    (size_t)payload->room / element_size);
}

static void add_pointer(Source *source, const Step *step, const Call *call, int index,
                        const ValidatorThread *thread)
{
    const Parameter *parameter = &functions[call->function].parameters[index];
    const Payload payload = recheck_payload(thread, call, index);
    const Data *data = call_data(call, index);
    bool is_lost = call->data && call->data[index].state == DATA_LOST;
    GLenum buffer = payload_buffer(call->function, index);
    if (payload.kind == PAYLOAD_OFFSET)
        add_offset(source, parameter, call->args[index].u);
    else if (payload.kind == PAYLOAD_VERTEX_ARRAY)
        add_client_memory(source, call);
    else if (buffer == GL_ELEMENT_ARRAY_BUFFER && payload.kind == PAYLOAD_INPUT &&
             step_cannot_read(step, buffer, 0))
        text_add(&source->body, "unreadable()");
    else if (payload.kind == PAYLOAD_OPAQUE || (!call->args[index].u && !data && !is_lost))
        text_add(&source->body, "NULL");
    else if ((buffer == GL_PIXEL_PACK_BUFFER || buffer == GL_PIXEL_UNPACK_BUFFER) &&
             add_short_memory(source, step))
        return;
    else if (payload.kind != PAYLOAD_INPUT && payload.kind != PAYLOAD_STRING &&
             payload.kind != PAYLOAD_POINTERS && payload.kind != PAYLOAD_ATTRIBUTES)
        add_output(source, parameter, &payload, data);
    else if (!data || (step->blank && index == step->bulk))
        add_zeros(source, payload.room);
    else if (payload.kind == PAYLOAD_POINTERS)
        add_pointers(source, call, index, thread);
    else if (payload.kind == PAYLOAD_STRING || index == role_position(call->function, ARG_string))
        add_string(&source->body, data->bytes, data->size);
    else
        add_array(source, step, call, index, payload.size);
    source->has_blanks |= step->blank && index == step->bulk && !parameter->is_output;
}

void add_argument(Source *source, const Step *step, const Call *call, int index,
                  const ValidatorThread *thread)
{
    const Parameter *parameter = &functions[call->function].parameters[index];
    ObjectKind kind = argument_object(call, index);
    if (kind && (!parameter->indirection || parameter->type == TYPE_VOID))
        add_name(source, step, kind, call->args[index].u);
    else if (parameter->indirection)
        add_pointer(source, step, call, index, thread);
    else
        add_scalar(source, step, call, index);
}
