/* The parts of check.h that do not concern findings, which are in core/draft.c. */
#include "validators/check.h"

#include "validators/core/core.h"

void ask(Check *check, Question question)
{
    ValidatorThread *thread = check->draft->thread;
    const ValidatorHost *host = &thread->validator->host;
    /* A list's calls are checked before the driver has executed any of them, so its answer would be stale. */
    bool stale = check->in_list && question.kind != QUESTION_SURFACES;
    if (!host->ask || stale || thread->inside_begin_end || check->draft->refusal)
        return;
    objects_keep(check->context);
    host->ask(host->user, thread, &question);
    objects_let_go(check->context);
}

void ask_outcome(Check *check, Question question)
{
    enum { KEPT_BYTES = 256 };
    ValidatorThread *thread = check->draft->thread;
    free(thread->subject);
    thread->subject = call_copy(check->call, KEPT_BYTES);
    ask(check, question);
}

bool within_limit(Check *check, LimitId limit, int64_t value)
{
    int64_t *needed = &check->draft->thread->validator->requirements.limits[limit];
    if (value > check->context->limits[limit])
        return false;
    if (value > *needed)
        *needed = value;
    return true;
}

uint64_t current_frame(const Check *check)
{
    return check->draft->thread->validator->frame;
}

static Type type_of(const Check *check, int index)
{
    return functions[check->call->function].parameters[index].type;
}

size_t arg_length(const Check *check, int index)
{
    const Data *data = call_data(check->call, index);
    bool holds_pointers = functions[check->call->function].parameters[index].indirection == 2;
    return !data ? 0 : data->size / (holds_pointers ? sizeof(Data) : type_size(type_of(check, index)));
}

Value arg_element(const Check *check, int index, size_t element)
{
    return data_element(&check->call->data[index], type_of(check, index), element);
}
