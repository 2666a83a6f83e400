/* NaN and infinity in a matrix or a viewport, whose results are unspecified. GL 4.6 compatibility §2.3.4.1.
 */
#include "validators/futile/numbers.h"

#include "validators/futile/handlers.h"

/* "NaN" or "infinite"; null for any other number, and for what is no float or double. It looks at the bits,
 * since to compare or convert a signalling NaN would kill a program that traps invalid operations. */
static const char *non_finite_text(Type type, const void *number)
{
    uint64_t magnitude = 0, infinity = UINT64_C(0x7FF) << 52;
    if (type == TYPE_FLOAT) {
        uint32_t bits = 0;
        memcpy(&bits, number, sizeof bits);
        magnitude = bits & INT32_MAX;
        infinity = UINT32_C(0xFF) << 23;
    } else if (type == TYPE_DOUBLE) {
        memcpy(&magnitude, number, sizeof magnitude);
        magnitude &= INT64_MAX;
    }
    return magnitude < infinity ? NULL : magnitude == infinity ? "infinite" : "NaN";
}

NonFinite first_non_finite(const Call *call, int position, size_t most)
{
    const Data *data = call_data(call, position);
    Type type = functions[call->function].parameters[position].type;
    size_t size = type == TYPE_FLOAT ? sizeof(float) : sizeof(double);
    for (size_t i = 0, count = data ? least(most, data->size / size) : 0; i < count; i++) {
        const char *text = non_finite_text(type, (const char *)data->bytes + i * size);
        if (text)
            return (NonFinite){text, i};
    }
    return (NonFinite){0};
}

void check_uniform_matrix(Check *check, const char *uniform, size_t elements)
{
    NonFinite found =
        first_non_finite(check->call, role_position(check->call->function, ARG_value), elements);
    if (found.text)
        report(check, RULE_NOT_A_NUMBER, "element %zu of the matrix for uniform `%s` is %s", found.element,
               uniform, found.text);
}

static void check_arguments(Check *check)
{
    const Call *call = check->call;
    const Function *function = &functions[call->function];
    const char *whole = check->variant ? "viewport" : "matrix";
    for (int i = 0; i < function->parameter_count; i++) {
        const Parameter *parameter = &function->parameters[i];
        NonFinite found = parameter->indirection
                              ? first_non_finite(call, i, SIZE_MAX)
                              : (NonFinite){non_finite_text(parameter->type, &call->args[i])};
        if (!found.text)
            continue;
        if (parameter->indirection)
            report(check, RULE_NOT_A_NUMBER, "element %zu of the %s is %s", found.element, whole, found.text);
        else
            report(check, RULE_NOT_A_NUMBER, "%s is %s, which spoils the %s", parameter->name, found.text,
                   whole);
        return;
    }
}

/* x86 makes this of a NaN or an infinity that is converted to an int. As a size it is an error. */
static void check_viewport(Check *check)
{
    if (arg_int(check, ARG_x) == INT32_MIN || arg_int(check, ARG_y) == INT32_MIN)
        report(check, RULE_NOT_A_NUMBER, "the viewport's %s is %d, which is what NaN becomes as an int",
               arg_int(check, ARG_x) == INT32_MIN ? "x" : "y", INT32_MIN);
}

static bool are_finite(Context *context, const Routine *routine, const Call *call)
{
    (void)context;
    (void)routine;
    const Function *function = &functions[call->function];
    for (int i = 0; i < function->parameter_count; i++)
        if (non_finite_text(function->parameters[i].type, &call->args[i]))
            return false;
    return true;
}

static bool gives_matrix(FunctionId function)
{
    Effect effect = semantics[function].effect;
    return (effect == EFFECT_LOAD || effect == EFFECT_MULTIPLY) && functions[function].parameter_count;
}

static bool points_to_matrix(FunctionId function)
{
    return gives_matrix(function) &&
           functions[function].parameters[functions[function].parameter_count - 1].indirection;
}

static bool spells_out_matrix(FunctionId function)
{
    return gives_matrix(function) && !points_to_matrix(function);
}

/* The variant says whether the call sets the viewport. */
const Handler number_handlers[] = {
    {.serves = points_to_matrix, .check = check_arguments},
    {.serves = spells_out_matrix,
     .check = check_arguments,
     .shortcut = &(const Shortcut){.repeat = are_finite}},
    {FOR(FN_glViewportIndexedf, FN_glViewportIndexedfv, FN_glViewportArrayv, FN_glDepthRange,
         FN_glDepthRangef, FN_glDepthRangeIndexed, FN_glDepthRangeArrayv),
     check_arguments, .variant = true},
    {FOR(FN_glViewport), check_viewport, .stateless = true},
    {0},
};
