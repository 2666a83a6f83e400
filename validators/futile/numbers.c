/* NaN and infinity in a matrix or a viewport, whose results are unspecified. GL 4.6 compatibility §2.3.4.1.
 */
#include "validators/futile/numbers.h"

#include <math.h>

#include "validators/futile/handlers.h"

/* Anything but a float or a double gives 0. */
static double real_of(Type type, Value value)
{
    return type == TYPE_FLOAT ? value.f : type == TYPE_DOUBLE ? value.d : 0;
}

static const char *non_finite_text(double value)
{
    return isnan(value) ? "NaN" : "infinite";
}

static double real_element(const Call *call, int position, size_t element)
{
    return real_of(functions[call->function].parameters[position].type,
                   call_element(call, position, element));
}

int first_non_finite(const Call *call, int position, size_t most)
{
    const Data *data = call_data(call, position);
    Type type = functions[call->function].parameters[position].type;
    for (size_t i = 0; data && type == TYPE_FLOAT && i < least(most, data->size / sizeof(float)); i++) {
        float value = 0;
        memcpy(&value, (const char *)data->bytes + i * sizeof value, sizeof value);
        if (!isfinite(value))
            return (int)i;
    }
    for (size_t i = 0; data && type == TYPE_DOUBLE && i < least(most, data->size / sizeof(double)); i++)
        if (!isfinite(real_element(call, position, i)))
            return (int)i;
    return -1;
}

void check_uniform_matrix(Check *check, const char *uniform, size_t elements)
{
    int position = role_position(check->call->function, ARG_value);
    int element = first_non_finite(check->call, position, elements);
    if (element >= 0)
        report(check, RULE_NOT_A_NUMBER, "element %d of the matrix for uniform `%s` is %s", element, uniform,
               non_finite_text(real_element(check->call, position, element)));
}

static void check_arguments(Check *check)
{
    const Call *call = check->call;
    const Function *function = &functions[call->function];
    for (int i = 0; i < function->parameter_count; i++) {
        const Parameter *parameter = &function->parameters[i];
        int element = parameter->indirection ? first_non_finite(call, i, INT32_MAX) : -1;
        double value = parameter->indirection ? 0 : real_of(parameter->type, call->args[i]);
        if (element >= 0)
            report(check, RULE_NOT_A_NUMBER, "element %d of the %s is %s", element,
                   check->variant ? "viewport" : "matrix", non_finite_text(real_element(call, i, element)));
        else if (!isfinite(value))
            report(check, RULE_NOT_A_NUMBER, "%s is %s, which spoils the %s", parameter->name,
                   non_finite_text(value), check->variant ? "viewport" : "matrix");
        else
            continue;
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

static bool gives_matrix(FunctionId function)
{
    Effect effect = semantics[function].effect;
    return (effect == EFFECT_LOAD || effect == EFFECT_MULTIPLY) && functions[function].parameter_count;
}

/* The variant says whether the call sets the viewport. */
const Handler number_handlers[] = {
    {.serves = gives_matrix, .check = check_arguments},
    {FOR(FN_glViewportIndexedf, FN_glViewportIndexedfv, FN_glViewportArrayv, FN_glDepthRange,
         FN_glDepthRangef, FN_glDepthRangeIndexed, FN_glDepthRangeArrayv),
     check_arguments, .variant = true},
    {FOR(FN_glViewport), check_viewport},
    {0},
};
