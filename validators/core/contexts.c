/* The validator's life, and the facts about contexts, share groups, surfaces and threads. */
#include "api/memory.h"
#include "validators/core/core.h"
#include "validators/winsys/handles.h"

Validator *validator_create(const TargetList *targets, const ValidatorHost *host)
{
    Validator *validator = allocate(1, sizeof *validator);
    validator->targets = *targets;
    validator->host = *host;
    validator->handles = handles_create();
    handlers_build(validator->handlers, &validator->targets, &host->enabled);
    for (size_t i = 0; i < targets->count; i++) {
        const Target *target = &targets->targets[i];
        if (target->live) {
            validator->live_bit = UINT32_C(1) << i;
            continue;
        }
        validator->has_named_target = true;
        for (LimitId limit = 0; limit < LIMIT_COUNT; limit++)
            validator->requirements.shortfalls[i][limit] = shortfall_start(target, limit);
        for (FunctionId function = 0; function < FUNCTION_COUNT; function++)
            validator->lacking[function] |= !target_has_function(target, function) << i;
    }
    for (FunctionId function = 0; function < FUNCTION_COUNT; function++)
        validator->interest_without_context[function] =
            functions[function].api == API_GL
                ? INTEREST_BEFORE
                : window_system_interest(function) | (function_is_swap(function) ? INTEREST_AFTER : 0);
    key_shapes_build(validator);
    return validator;
}

static ShareGroup *join_share_group(Validator *validator, int64_t id)
{
    ShareGroup *group = NULL;
    HASH_FIND(hh, validator->share_groups, &id, sizeof id, group);
    if (!group) {
        group = allocate(1, sizeof *group);
        group->id = id;
        group->epoch = group->changes = 1;
        HASH_ADD(hh, validator->share_groups, id, sizeof id, group);
    }
    group->contexts++;
    return group;
}

static void leave_share_group(Validator *validator, ShareGroup *group)
{
    if (--group->contexts > 0)
        return;
    for (ObjectKind kind = 0; kind < OBJECT_KIND_COUNT; kind++)
        name_table_free(&group->names[kind]);
    buffer_ranges_free(&group->exposed_buffers);
    reprieve_free(&group->reprieve);
    HASH_DEL(validator->share_groups, group);
    free(group);
}

static Context *find_context(const Validator *validator, int64_t id)
{
    Context *context = NULL;
    HASH_FIND(hh, validator->contexts, &id, sizeof id, context);
    return context;
}

static int32_t limit_in(List reported, LimitId id)
{
    const Limit *limits = reported.items;
    int earlier = limit_index(id);
    for (size_t i = 0; i < reported.count; i++)
        if (limits[i].name == limit_names[id] && earlier-- <= 0)
            return limits[i].value > 0 && limits[i].value < LIMIT_UNKNOWN ? (int32_t)limits[i].value
                                                                          : LIMIT_UNKNOWN;
    return LIMIT_UNKNOWN;
}

static void create_context(Validator *validator, const ContextFact *fact)
{
    if (find_context(validator, fact->id))
        return;
    Context *context = allocate(1, sizeof *context);
    context->id = fact->id;
    context->live = target_of_context(fact);
    context->core.leeway = leeway_of(fact->extensions ? fact->extensions : "");
    context->forward_compatible = fact->forward_compatible;
    context->no_error = fact->no_error;
    context->robust = fact->robust;
    context->shared = join_share_group(validator, fact->share_group);
    for (LimitId id = 0; id < LIMIT_COUNT; id++)
        context->limits[id] = limit_in(fact->limits, id);
    interest_build(validator, context);
    for (const Family *const *family = families; *family; family++)
        if ((*family)->create)
            (*family)->create(context);
    HASH_ADD(hh, validator->contexts, id, sizeof context->id, context);
}

static void destroy_context(Validator *validator, Context *context)
{
    if (context->annex)
        context->annex->destroy(context->annex);
    attrib_stack_free(&context->core.server_attribs);
    attrib_stack_free(&context->core.client_attribs);
    object_drop(context->core.compiling);
    for (const Family *const *family = families; *family; family++)
        if ((*family)->destroy)
            (*family)->destroy(context);
    for (ObjectKind kind = 0; kind < OBJECT_KIND_COUNT; kind++)
        name_table_free(&context->names[kind]);
    leave_share_group(validator, context->shared);
    HASH_DEL(validator->contexts, context);
    free(context);
}

/* GLX 1.4 §3.3.7; EGL 1.5 §3.7.2: a destroyed context lives while it is current. */
static void destroy_if_unused(Validator *validator, Context *context)
{
    if (context && context->core.ended && !context->core.current_on)
        destroy_context(validator, context);
}

static void end_context(Validator *validator, int64_t id)
{
    Context *context = find_context(validator, id);
    if (context)
        context->core.ended = true;
    destroy_if_unused(validator, context);
}

static Surface *find_surface(const Validator *validator, int64_t id)
{
    Surface *surface = NULL;
    HASH_FIND(hh, validator->surfaces, &id, sizeof id, surface);
    return surface;
}

static int64_t plausible(int64_t size)
{
    return size < 0 ? 0 : size > INT32_MAX ? INT32_MAX : size;
}

static void describe_surface(Validator *validator, const SurfaceFact *fact)
{
    Surface *surface = find_surface(validator, fact->id);
    if (!surface) {
        surface = allocate(1, sizeof *surface);
        surface->fact.id = fact->id;
        HASH_ADD(hh, validator->surfaces, fact.id, sizeof fact->id, surface);
    }
    surface->fact = *fact;
    surface->fact.width = plausible(fact->width);
    surface->fact.height = plausible(fact->height);
}

void thread_refresh(ValidatorThread *thread)
{
    const CoreState *core = thread->context ? &thread->context->core : NULL;
    thread->inside_begin_end = core && core->begun_at;
    thread->interest = core ? core->interest[core->begun_at || core->compiling]
                            : thread->validator->interest_without_context;
}

static void make_current(ValidatorThread *thread, const CurrentFact *fact)
{
    Validator *validator = thread->validator;
    Context *old = thread->context;
    Context *context = thread->context = fact->context ? find_context(validator, fact->context) : NULL;
    if (context) {
        context->core.current_on++;
        context->draw_surface = find_surface(validator, fact->draw);
        context->read_surface = find_surface(validator, fact->read);
    }
    if (old)
        old->core.current_on--;
    if (old && !context)
        handles_abandon(thread);
    destroy_if_unused(validator, old);
    thread_refresh(thread);
}

static void keep_driver_message(ValidatorThread *thread, const DriverMessageFact *fact)
{
    text_clear(&thread->driver_message);
    text_add_printable(&thread->driver_message, fact->text, strlen(fact->text));
    thread->driver_message_at = (uint64_t)fact->call;
}

static void tell_families(ValidatorThread *thread, const Fact *fact)
{
    Draft draft;
    Check check = draft_start(&draft, thread, thread->subject);
    draft_for_all_targets(&draft);
    for (const Family *const *family = families; *family; family++)
        if ((*family)->fact)
            (*family)->fact(&check, fact);
    draft_finish(&draft);
}

void validator_fact(ValidatorThread *thread, const Fact *fact)
{
    if (fact->kind == FACT_CONTEXT)
        create_context(thread->validator, &fact->context);
    else if (fact->kind == FACT_CONTEXT_END)
        end_context(thread->validator, fact->context_end.id);
    else if (fact->kind == FACT_SURFACE)
        describe_surface(thread->validator, &fact->surface);
    else if (fact->kind == FACT_CURRENT)
        make_current(thread, &fact->current);
    else if (fact->kind == FACT_DRIVER_MESSAGE)
        keep_driver_message(thread, &fact->driver_message);
    if (!thread->context)
        return;
    /* A program, a framebuffer or a surface may be another than it seemed. */
    thread->context->shared->changes += fact->kind == FACT_PROGRAM || fact->kind == FACT_FRAMEBUFFER ||
                                        fact->kind == FACT_SURFACE || fact->kind == FACT_CURRENT;
    tell_families(thread, fact);
}

ValidatorThread *validator_thread_create(Validator *validator)
{
    ValidatorThread *thread = allocate(1, sizeof *thread);
    thread->validator = validator;
    thread->handles = validator->handles;
    thread_refresh(thread);
    return thread;
}

void validator_thread_destroy(ValidatorThread *thread)
{
    make_current(thread, &(CurrentFact){0});
    free(thread->subject);
    text_free(&thread->driver_message);
    free(thread);
}

void validator_destroy(Validator *validator)
{
    Context *context = NULL;
    Context *next = NULL;
    HASH_ITER (hh, validator->contexts, context, next)
        destroy_context(validator, context);
    HASH_FREE(validator->surfaces, free);
    handles_destroy(validator->handles);
    handlers_free(validator->handlers);
    free(validator);
}

uint64_t validator_frame(const Validator *validator)
{
    return validator->frame;
}

const Context *validator_contexts(const Validator *validator)
{
    return validator->contexts;
}

const Requirements *validator_requirements(const Validator *validator)
{
    return &validator->requirements;
}
