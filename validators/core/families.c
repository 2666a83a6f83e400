/* The families of rules, and the table that takes a function to its handlers. */
#include "api/memory.h"
#include "validators/core/core.h"

extern const Family image_family, framebuffer_family, texture_family, pixel_family, vertex_array_family,
    buffer_family, program_family, draw_family, transform_feedback_family, argument_family, uniform_family,
    query_family, compute_family, settings_family, debug_family, fixed_family, webgl_family, names_family,
    shader_family, mismatch_family, futile_family, ordering_family, contents_family, waste_family;

static const Family opening_family = {.tables = (const Handler *const[]){begin_end_handlers, list_handlers,
                                                                         attrib_push_handlers, label_handlers,
                                                                         context_switch_handlers, NULL}};
static const Family closing_family = {.tables = (const Handler *const[]){attrib_pop_handlers, NULL}};

/* Handlers run in this order, so a framebuffer lets go of a texture while that still has its name. */
const Family *const families[] = {&argument_family,
                                  &opening_family,
                                  &names_family,
                                  &image_family,
                                  &framebuffer_family,
                                  &texture_family,
                                  &pixel_family,
                                  &vertex_array_family,
                                  &buffer_family,
                                  &program_family,
                                  &uniform_family,
                                  &draw_family,
                                  &transform_feedback_family,
                                  &query_family,
                                  &compute_family,
                                  &settings_family,
                                  &debug_family,
                                  &fixed_family,
                                  &webgl_family,
                                  &shader_family,
                                  &mismatch_family,
                                  &futile_family,
                                  &ordering_family,
                                  &contents_family,
                                  &waste_family,
                                  &closing_family,
                                  NULL};

static void append(const Handler ***list, const Handler *handler)
{
    size_t count = 0;
    while (*list && (*list)[count])
        count++;
    size_t capacity = *list ? count + 1 : 0;
    *list = grow_array(*list, &capacity, count + 2, sizeof(const Handler *));
    (*list)[count] = handler;
    (*list)[count + 1] = NULL;
}

static bool is_listed(const Handler *table, FunctionId function)
{
    for (const Handler *row = table; row->functions || row->serves; row++)
        for (const FunctionId *listed = row->functions; listed && *listed != FUNCTION_COUNT; listed++)
            if (*listed == function)
                return true;
    return false;
}

/* `next_spelling` links each canonical function to its aliases, and ends with FUNCTION_COUNT. */
static void add_table(const Handler **handlers[FUNCTION_COUNT], const Handler *table,
                      const uint16_t *next_spelling, const RuleSet *enabled)
{
    for (const Handler *row = table; row->functions || row->serves; row++) {
        if (!rule_is_on(row->only_for, enabled))
            continue;
        for (FunctionId function = 0; row->serves && function < FUNCTION_COUNT; function++)
            if (row->serves(function) && !is_listed(table, function))
                append(&handlers[function], row);
        for (const FunctionId *listed = row->functions; listed && *listed != FUNCTION_COUNT; listed++) {
            append(&handlers[*listed], row);
            FunctionId alias =
                functions[*listed].canonical == *listed ? next_spelling[*listed] : FUNCTION_COUNT;
            for (; alias != FUNCTION_COUNT; alias = next_spelling[alias])
                if (!is_listed(table, alias))
                    append(&handlers[alias], row);
        }
    }
}

void handlers_build(const Handler **handlers[FUNCTION_COUNT], const TargetList *list, const RuleSet *enabled)
{
    bool has_webgl = false;
    for (size_t i = 0; i < list->count; i++)
        has_webgl |= list->targets[i].webgl;
    uint16_t next_spelling[FUNCTION_COUNT];
    for (FunctionId function = 0; function < FUNCTION_COUNT; function++)
        next_spelling[function] = FUNCTION_COUNT;
    for (FunctionId alias = 0; alias < FUNCTION_COUNT; alias++) {
        FunctionId canonical = functions[alias].canonical;
        if (canonical != alias) {
            next_spelling[alias] = next_spelling[canonical];
            next_spelling[canonical] = alias;
        }
    }
    for (const Family *const *family = families; *family; family++)
        for (const Handler *const *table = (*family)->tables; table && *table; table++)
            if (has_webgl || !(*family)->only_for_webgl)
                add_table(handlers, *table, next_spelling, enabled);
}

void handlers_free(const Handler **handlers[FUNCTION_COUNT])
{
    for (FunctionId function = 0; function < FUNCTION_COUNT; function++)
        free(handlers[function]);
}

bool validator_has_rules(const Validator *validator, FunctionId function)
{
    for (const Handler **handler = validator->handlers[function]; handler && *handler; handler++)
        if ((*handler)->check && (*handler)->check != doubt && !(*handler)->only_doubts)
            return true;
    return false;
}
