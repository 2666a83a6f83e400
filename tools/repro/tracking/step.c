#include "tools/repro/tracking/step.h"

#include <stdlib.h>
#include <string.h>

#include "api/memory.h"
#include "api/payload.h"
#include "api/semantics.h"

enum { READABLE_SIZE = 256, ALWAYS_KEPT_SIZE = 4096 };
enum { USUAL_PARTS = 256 }; /* the bytes of a step's call and of its short arrays */

static void *keep(Copies *copies, const void *bytes, size_t size)
{
    void *copy = allocate(size, 1);
    if (size)
        memcpy(copy, bytes, size);
    copies->blocks = grow_array(copies->blocks, &copies->capacity, copies->count + 1, sizeof(void *));
    copies->blocks[copies->count++] = copy;
    copies->bytes += size;
    return copy;
}

static void keep_string(Copies *copies, const char **string)
{
    *string = *string ? keep(copies, *string, strlen(*string) + 1) : "";
}

static void keep_data(Copies *copies, Data *data)
{
    if (data->state == DATA_PRESENT)
        data->bytes = keep(copies, data->bytes, data->size);
}

static void keep_variables(Copies *copies, List *list)
{
    Variable *variables = keep(copies, list->items, list->count * sizeof *variables);
    for (size_t i = 0; i < list->count; i++)
        keep_string(copies, &variables[i].name);
    list->items = variables;
}

static void keep_program(Copies *copies, ProgramFact *program)
{
    keep_string(copies, &program->log);
    for (size_t i = 0; i < PROGRAM_VARIABLE_LISTS; i++)
        keep_variables(copies, &program->variables[i]);
    program->subroutines.items =
        keep(copies, program->subroutines.items, program->subroutines.count * sizeof(SubroutineChoice));
    program->properties.items =
        keep(copies, program->properties.items, program->properties.count * sizeof(Limit));
}

Fact fact_keep(const Fact *fact, Copies *copies)
{
    Fact copy = *fact;
    if (copy.kind == FACT_CONTEXT) {
        ContextFact *context = &copy.context;
        const char **strings[] = {&context->vendor, &context->renderer, &context->version,
                                  &context->shading_language, &context->extensions};
        for (size_t i = 0; i < COUNT_OF(strings); i++)
            keep_string(copies, strings[i]);
        context->limits.items = keep(copies, context->limits.items, context->limits.count * sizeof(Limit));
    } else if (copy.kind == FACT_SITE) {
        keep_string(copies, &copy.site.module);
        keep_string(copies, &copy.site.function);
        keep_string(copies, &copy.site.file);
    } else if (copy.kind == FACT_SHADER) {
        keep_string(copies, &copy.shader.log);
    } else if (copy.kind == FACT_PROGRAM) {
        keep_program(copies, &copy.program);
    } else if (copy.kind == FACT_INTEROP) {
        keep_string(copies, &copy.interop.api);
    } else if (copy.kind == FACT_CLIENT_ARRAY) {
        keep_data(copies, &copy.client_array.data);
    } else if (copy.kind == FACT_BUFFER_WRITE) {
        keep_data(copies, &copy.buffer_write.data);
    }
    return copy;
}

void copies_free(Copies *copies)
{
    for (size_t i = 0; i < copies->count; i++)
        free(copies->blocks[i]);
    free(copies->blocks);
    *copies = (Copies){0};
}

/* Content that is only stored, unlike a program's text or binary. */
static int bulk_argument(const Call *call)
{
    const Function *function = &functions[call->function];
    for (int i = 0; call->data && i < function->parameter_count; i++) {
        const Parameter *parameter = &function->parameters[i];
        if (call_data(call, i) && call->data[i].size > READABLE_SIZE && parameter->indirection == 1 &&
            (payload_buffer(call->function, i) == GL_PIXEL_UNPACK_BUFFER ||
             (parameter->type == TYPE_VOID &&
              (parameter->is_output || i == role_position(call->function, ARG_data)))))
            return i;
    }
    return -1;
}

Step *step_create(const Call *call, KeptData kept)
{
    Step *step = allocate(1, sizeof *step);
    step->bulk = call && kept != DATA_NONE ? bulk_argument(call) : -1;
    if (!call)
        return step;
    const Function *function = &functions[call->function];
    Data data[MAX_PARAMETERS + 1];
    Call shortened = *call;
    if (step->bulk >= 0 && (function->parameters[step->bulk].is_output ||
                            (kept == DATA_SMALL && call->data[step->bulk].size > ALWAYS_KEPT_SIZE))) {
        shortened.data = memcpy(data, call->data, (function->parameter_count + 1) * sizeof *data);
        data[step->bulk] = (Data){.size = data[step->bulk].size, .state = DATA_ABSENT};
        step->blank = true;
    }
    step->call = call_copy(&shortened, kept == DATA_NONE ? 0 : SIZE_MAX);
    return step;
}

void step_free(Step *step)
{
    copies_free(&step->copies);
    free(step->call);
    free(step->runs);
    free(step->facts);
    free(step->needs);
    free(step->objects);
    free(step);
}

void step_need(Step *step, Step *needed, bool firm)
{
    if (!needed || needed == step)
        return;
    if (needed->need_at < step->need_count && step->needs[needed->need_at].step == needed) {
        step->needs[needed->need_at].firm |= firm;
        return;
    }
    needed->need_at = step->need_count;
    step->needs = grow_array(step->needs, &step->need_capacity, step->need_count + 1, sizeof *step->needs);
    step->needs[step->need_count++] = (Need){needed, firm};
}

void step_pair(Step *step, Step *needed)
{
    step_need(step, needed, true);
    if (needed)
        step_need(needed, step, true);
}

void step_cover(Step *step, Run run)
{
    Run *last = step->run_count ? &step->runs[step->run_count - 1] : NULL;
    if (last && last->first + last->count == run.first) {
        last->count += run.count;
        return;
    }
    step->runs = grow_array(step->runs, &step->run_capacity, step->run_count + 1, sizeof run);
    step->runs[step->run_count++] = run;
}

void event_set_add(EventSet *set, Run run)
{
    uint64_t end = run.first + run.count;
    set->words = grow_array(set->words, &set->capacity, end / 64 + 1, sizeof(uint64_t));
    for (uint64_t event = run.first; event < end; event++)
        set->words[event / 64] |= UINT64_C(1) << event % 64;
}

bool event_set_has(const EventSet *set, uint64_t event)
{
    return event / 64 < set->capacity && set->words[event / 64] >> event % 64 & 1;
}

bool event_sets_equal(const EventSet *one, const EventSet *other)
{
    for (size_t i = 0; i < one->capacity || i < other->capacity; i++)
        if ((i < one->capacity ? one->words[i] : 0) != (i < other->capacity ? other->words[i] : 0))
            return false;
    return true;
}

void step_add_object(Step *step, ObjectKey key)
{
    step->objects = grow_array(step->objects, &step->object_capacity, step->object_count + 1, sizeof key);
    step->objects[step->object_count++] = key;
}

void step_add_fact(Step *step, const Fact *fact)
{
    step->facts = grow_array(step->facts, &step->fact_capacity, step->fact_count + 1, sizeof *fact);
    step->facts[step->fact_count++] = fact_keep(fact, &step->copies);
}

size_t step_size(const Step *step)
{
    const Data *bulk = step->bulk >= 0 ? call_data(step->call, step->bulk) : NULL;
    return sizeof *step + USUAL_PARTS + step->need_count * sizeof(Need) + step->copies.bytes +
           (bulk ? bulk->size : 0);
}

bool step_has_outcome(const Step *step)
{
    FactKind last = step->fact_count ? step->facts[step->fact_count - 1].kind : FACT_KIND_COUNT;
    return last == FACT_SHADER || last == FACT_PROGRAM;
}

bool step_is_bulky(const Step *step)
{
    for (size_t i = 0; i < step->fact_count; i++) {
        const Fact *fact = &step->facts[i];
        if ((fact->kind == FACT_CLIENT_ARRAY && fact->client_array.data.size > READABLE_SIZE) ||
            (fact->kind == FACT_BUFFER_WRITE && fact->buffer_write.data.size > READABLE_SIZE))
            return true;
    }
    return step->bulk >= 0;
}

/* Valid until a larger size is asked for. Pages that nobody reads cost nothing. */
static const void *zeros(size_t size)
{
    static void *block;
    static size_t block_size;
    if (size > block_size) {
        free(block);
        block = allocate(size, 1);
        block_size = size;
    }
    return block;
}

Call step_call(const Step *step, Data data[MAX_PARAMETERS + 1])
{
    Call call = *step->call;
    if (step->blank && step->bulk >= 0) {
        call.data = memcpy(data, call.data, (functions[call.function].parameter_count + 1) * sizeof *data);
        size_t size = data[step->bulk].size;
        data[step->bulk] = (Data){.bytes = zeros(size), .size = size, .state = DATA_PRESENT};
    }
    return call;
}

ObjectKey object_key(const Step *step, ObjectKind kind, uint64_t name)
{
    return object_key_in(step->share_group, step->current.context, kind, name);
}
