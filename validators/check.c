/* The parts of check.h that do not concern findings, which are in core/draft.c. */
#include "validators/check.h"

#include "validators/core/core.h"
#include "validators/mismatch/margins.h"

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

/* A use counts for the targets whose rules are running, since another may hold it against another limit. */
static void compare_with_least(const Check *check, LimitId limit, int64_t value,
                               void (*add)(Shortfall *shortfall, const Call *call, int64_t value))
{
    const Draft *draft = check->draft;
    Validator *validator = draft->thread->validator;
    for (uint32_t rest = draft->target_bit & ~validator->live_bit; rest && draft->call; rest &= rest - 1)
        add(&validator->requirements.shortfalls[__builtin_ctz(rest)][limit], draft->call, value);
}

/* Not in an `apply`, which would say it again, nor while another finding is under way. */
static bool wants_margins(const Check *check)
{
    return is_on(check, RULE_LIMIT_UNPORTABLE) && check->draft->check && !has_error(check) &&
           !check->awaits_driver;
}

bool within_limit(Check *check, LimitId limit, int64_t value)
{
    int64_t *needed = &check->draft->thread->validator->requirements.limits[limit];
    if (value > check->context->limits[limit])
        return false;
    if (value > *needed)
        *needed = value;
    compare_with_least(check, limit, value, shortfall_add_size);
    if (wants_margins(check))
        check_size_margin(check, limit, value);
    return true;
}

bool is_aligned(Check *check, LimitId alignment, int64_t offset)
{
    int32_t multiple = check->context->limits[alignment];
    if (multiple != LIMIT_UNKNOWN && offset % multiple != 0)
        return false;
    compare_with_least(check, alignment, offset, shortfall_add_offset);
    if (wants_margins(check))
        check_offset_margin(check, alignment, offset);
    return true;
}

bool some_target_has(const Check *check, const Feature *feature)
{
    const TargetList *list = &check->draft->thread->validator->targets;
    for (size_t i = 0; i < list->count; i++)
        if (target_has(list->targets[i].live ? &check->context->live : &list->targets[i], feature))
            return true;
    return false;
}

uint64_t current_frame(const Check *check)
{
    return check->draft->thread->validator->frame;
}

Context *all_contexts(const Check *check)
{
    return check->draft->thread->validator->contexts;
}

size_t call_length(const Call *call, int position)
{
    const Data *data = position < 0 ? NULL : call_data(call, position);
    if (!data)
        return 0;
    const Parameter *parameter = &functions[call->function].parameters[position];
    return data->size / (parameter->indirection == 2 ? sizeof(Data) : type_size(parameter->type));
}

Value call_element(const Call *call, int position, size_t element)
{
    return data_element(&call->data[position], functions[call->function].parameters[position].type, element);
}

size_t arg_length(const Check *check, ArgumentRole role)
{
    return call_length(check->call, check->positions[role] - 1);
}

Value arg_element(const Check *check, ArgumentRole role, size_t element)
{
    return call_element(check->call, check->positions[role] - 1, element);
}

static int names_position(const Check *check)
{
    return check->does->creates >= 0 ? check->does->creates : check->does->deletes;
}

size_t name_count(const Check *check)
{
    size_t given = arg_int(check, ARG_n) > 0 ? (size_t)arg_int(check, ARG_n) : 0;
    return least(given, call_length(check->call, names_position(check)));
}

GLuint name_at(const Check *check, size_t index)
{
    return (GLuint)call_element(check->call, names_position(check), index).u;
}

bool creates_subject(FunctionId function)
{
    const uint16_t *extension = functions[function].availability.extensions;
    while (extension && *extension && *extension != EXTENSION_EXT_direct_state_access)
        extension++;
    return semantics[function].subject == 0 && extension && *extension;
}
