/* EGL's calls as C. */
#include <inttypes.h>

#include "tools/repro/source.h"

static bool is_handle(const Parameter *parameter)
{
    return parameter->type == TYPE_HANDLE && !parameter->indirection;
}

static bool makes_handle(const Call *call)
{
    const Function *function = &functions[call->function];
    return function->api == API_EGL && is_handle(&function->parameters[function->parameter_count]);
}

/* The earlier step whose result a handle is, such as a sync object; or null. */
static const Step *maker_of(const Slice *slice, const Step *user, uint64_t handle)
{
    const Step *maker = NULL;
    for (Step *const *each = slice->steps; handle && *each != user; each++)
        if ((*each)->call && makes_handle((*each)->call) && (*each)->call->result.u == handle)
            maker = *each;
    return maker;
}

/* Null for an argument that is none of EGL's displays, configs, contexts, surfaces and windows. */
static const char *variable_at(const Source *source, const HandleUse *use, int place,
                               const char *const *handles)
{
    return place == use->display      ? "display"
           : place == use->config     ? "config"
           : place == use->context    ? handles[ROLE_CONTEXT]
           : place == use->surface    ? handles[ROLE_DRAW]
           : place == use->read       ? handles[ROLE_READ]
           : place != use->window     ? NULL
           : source->slice->in_window ? "(void *)window"
                                      : "0";
}

void add_egl_call(Source *source, const Step *step, const ValidatorThread *thread, const char *const *handles)
{
    const Call *call = step->call;
    const Function *function = &functions[call->function];
    look_up_function(source, &source->body, call->function);
    text_add(&source->body, "    ");
    if (makes_handle(call) && step != source->slice->tracker->chosen)
        text_printf(&source->body, "void *handle_%" PRIu64 " = ", call->n);
    text_printf(&source->body, "%s(", function->name);
    for (int index = 0; index < function->parameter_count; index++) {
        const char *variable = variable_at(source, &handle_uses[call->function], index + 1, handles);
        const Step *maker = maker_of(source->slice, step, call->args[index].u);
        text_add(&source->body, index ? ", " : "");
        if (variable)
            text_add(&source->body, variable);
        else if (!is_handle(&function->parameters[index]))
            add_argument(source, step, call, index, thread);
        else if (maker)
            text_printf(&source->body, "handle_%" PRIu64, maker->call->n);
        else
            text_add(&source->body, "0");
    }
    text_add(&source->body, ")");
}
