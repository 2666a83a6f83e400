/* A vertex shader's attributes against the arrays and values that feed them. GL 4.6 core §10.2.1 and §10.3;
 * WebGL 2.0 "VertexAttrib function must match shader attribute type". */
#include <inttypes.h>

#include "validators/mismatch/handlers.h"

/* One location of an active attribute. */
typedef struct Input {
    const Program *program;
    const Resource *attribute;
    int index;
    const ArrayFormat *format;
    const ArrayBinding *binding;
    const CurrentAttribute *current;
    bool is_array;
} Input;

static Input input_at(const Context *context, const Program *program, const Resource *attribute, int index)
{
    const VertexArray *array = context->arrays.bound;
    const ArrayFormat *format = &array->formats[ARRAY_GENERIC + index];
    return (Input){program,
                   attribute,
                   index,
                   format,
                   &array->bindings[format->binding],
                   &context->mismatch.current[index],
                   array->enabled >> (ARRAY_GENERIC + index) & 1};
}

static void mention_input(Check *check, const Input *input)
{
    const VertexArray *array = check->context->arrays.bound;
    mention(check, input->program);
    mention(check, array->object.name ? array : NULL);
}

static GlslBase base_given(const Input *input)
{
    GLenum type = !input->is_array         ? input->current->integer_type
                  : input->format->integer ? input->format->type
                                           : GL_NONE;
    if (!type)
        return input->is_array && input->format->is_double ? GLSL_DOUBLE : GLSL_FLOAT;
    return type == GL_BYTE || type == GL_SHORT || type == GL_INT ? GLSL_INT : GLSL_UINT;
}

static void advise_type(Check *check, const Input *input)
{
    GlslBase declared = input->attribute->type->base;
    const char *function = input->format->set_at == input->binding->set_at ? "Pointer" : "Format";
    if (!input->is_array)
        advise(check, "enable its array, or give it a value with glVertexAttrib%s",
               declared == GLSL_INT    ? "I4i"
               : declared == GLSL_UINT ? "I4ui"
                                       : "4f");
    else if (declared == GLSL_FLOAT || declared == GLSL_DOUBLE)
        advise(check, "set the array with glVertexAttrib%s%s", declared == GLSL_DOUBLE ? "L" : "", function);
    else
        advise(check, "set the array with glVertexAttribI%s and %s type", function,
               declared == GLSL_INT ? "a signed" : "an unsigned");
}

static void check_type(Check *check, const Input *input)
{
    const GlslType *type = input->attribute->type;
    GlslBase given = base_given(input);
    uint64_t set_at = input->is_array ? input->format->set_at : input->current->set_at;
    if (given == type->base ||
        (!is_plain_number(type->base) && (type->base != GLSL_DOUBLE || !input->is_array)) ||
        (!set_at && !check->target->webgl))
        return;
    bool is_sign =
        (given == GLSL_INT && type->base == GLSL_UINT) || (given == GLSL_UINT && type->base == GLSL_INT);
    if (!violate_either(check, is_sign || !input->is_array ? RULE_ATTRIBUTE_TYPE_LOOSE : RULE_ATTRIBUTE_TYPE,
                        RULE_WEBGL_ATTRIBUTE_TYPE))
        return;
    word(check, "attribute %d is `%s %s`, but its %s gives %s%s", input->index, type->name,
         input->attribute->name, input->is_array ? "array" : "current value", numbers_text(given),
         refusal_text(check).text);
    mention_input(check, input);
    if (set_at)
        note(check, "the %s was set at call %" PRIu64, input->is_array ? "array" : "value", set_at);
    advise_type(check, input);
}

/* The attribute, of whichever program, for which a location was last given; or null. */
static const Resource *attribute_handed_out(const Context *context, int location)
{
    const Program *program =
        object_find(context, OBJECT_PROGRAM, context->mismatch.attributes[location].program);
    for (size_t i = 0; program && i < program->attributes.count; i++)
        if (program->attributes.items[i].location == location)
            return &program->attributes.items[i];
    return NULL;
}

/* An array that is enabled and that the program does not read, at the location which another program gave for
 * an attribute of this name; or -1. */
static int misplaced_array(const Context *context, const Input *input)
{
    uint64_t unread = (context->arrays.bound->enabled & ~input->program->arrays) >> ARRAY_GENERIC;
    for (; unread && !input->attribute->asked_at; unread &= unread - 1) {
        const Resource *meant = attribute_handed_out(context, __builtin_ctzll(unread));
        if (meant && strcmp(meant->name, input->attribute->name) == 0)
            return meant->location;
    }
    return -1;
}

/* The driver has chosen the attribute's location and was never asked for it, while another program has given
 * that location for an attribute which this one has elsewhere. */
static void check_swapped(Check *check, const Input *input)
{
    const Program *program = input->program;
    const Handout *handout = &check->context->mismatch.attributes[input->index];
    if (input->attribute->asked_at || !handout->asked_at || handout->program == program->object.name ||
        program->link_settings.count || program->was_listed || !program->outline.is_whole ||
        program->outline.gives_locations)
        return;
    const Resource *meant = attribute_handed_out(check->context, input->index);
    const Resource *own = meant ? resource_named(program->attributes, meant->name) : NULL;
    if (!own || own == input->attribute)
        return;
    report(
        check, RULE_LOCATION_OTHER_PROGRAM,
        "location %d was asked of program %u, for `%s`, but its array feeds `%s` in %s, which has `%s` at %d",
        input->index, handout->program, meant->name, input->attribute->name, object_text(program).text,
        own->name, own->location);
    note(check, "that location was asked for at call %" PRIu64, handout->asked_at);
    mention_input(check, input);
}

/* For an attribute with neither an enabled array nor a value. A shader may well have one that some meshes
 * lack, so it takes more to make that a mistake. */
static void check_unfed(Check *check, const Input *input, bool is_shapeless)
{
    const VertexArray *array = check->context->arrays.bound;
    const Resource *attribute = input->attribute;
    int misplaced = misplaced_array(check->context, input);
    bool is_forgotten = input->format->set_at && !(array->ever_enabled >> (ARRAY_GENERIC + input->index) & 1);
    if (misplaced >= 0) {
        const Handout *handout = &check->context->mismatch.attributes[misplaced];
        report(check, RULE_LOCATION_OTHER_PROGRAM,
               "attribute `%s` has location %d in %s, but its array is at %d, its location in program %u",
               attribute->name, input->index, object_text(input->program).text, misplaced, handout->program);
        note(check, "that location was asked for at call %" PRIu64, handout->asked_at);
    } else if (is_forgotten || is_shapeless) {
        report(check, RULE_ATTRIBUTE_NOT_ENABLED, "attribute %d is `%s %s`, but its array %s", input->index,
               attribute->type->name, attribute->name,
               is_forgotten ? "was never enabled"
                            : "is not enabled, and nor is any other that the shader reads");
        if (input->format->set_at)
            note(check, "the array was set at call %" PRIu64, input->format->set_at);
        advise(check, "%scall glEnableVertexAttribArray(%d) while this vertex array is bound",
               input->format->set_at ? "" : "bind the right vertex array, or set the array and ",
               input->index);
    } else {
        return;
    }
    mention_input(check, input);
}

/* Whether the vertices of the draw can differ only by the generic arrays that the program reads. */
static bool needs_arrays(const Check *check, const Program *program)
{
    const ProgramState *state = &check->context->programs;
    for (size_t i = 0; i < program->attributes.count; i++)
        if (program->attributes.items[i].location < 0)
            return false;
    return program->stages_known && !program->outline.has_vertex_id && arg_or(check, ARG_count, 0) > 1 &&
           !has_arg(check, ARG_drawcount) && !program_of_stage(state, STAGE_GEOMETRY) &&
           !program_of_stage(state, STAGE_TESS_EVALUATION) && !program_has_side_effects(program) &&
           !check->context->feedback.bound->begun_at;
}

static void check_divisors(Check *check, const Program *program, uint64_t arrays)
{
    const VertexArray *array = check->context->arrays.bound;
    for (uint64_t rest = arrays; rest; rest &= rest - 1)
        if (!array_binding(array, __builtin_ctzll(rest))->divisor)
            return;
    if (has_error(check) || !needs_arrays(check, program))
        return;
    ArraySlot slot = __builtin_ctzll(arrays);
    const ArrayBinding *binding = array_binding(array, slot);
    report(check, RULE_DIVISOR_ON_ALL,
           "every array that the shader reads has a divisor, so all the vertices of %s are the same one",
           has_arg(check, ARG_instancecount) ? "an instance" : "this draw, which is not instanced,");
    mention_input(check, &(Input){program});
    note(check, "attribute %d was given divisor %u at call %" PRIu64, slot - ARRAY_GENERIC, binding->divisor,
         binding->divisor_at);
}

void check_attributes(Check *check, const Program *program)
{
    const Context *context = check->context;
    uint64_t enabled = context->arrays.bound->enabled;
    /* Some drivers let the arrays of the fixed pipeline feed generic attributes. */
    bool has_only_generic = !(enabled & ((UINT64_C(1) << ARRAY_GENERIC) - 1));
    uint64_t arrays = enabled & program->arrays;
    bool is_shapeless = !arrays && context->arrays.ever_set & program->arrays && needs_arrays(check, program);
    for (size_t i = 0; i < program->attributes.count; i++) {
        const Resource *attribute = &program->attributes.items[i];
        int64_t end = attribute->location + (int64_t)attribute->size * attribute->type->columns;
        for (int index = attribute->location; index >= 0 && index < end && index < MAX_GENERIC_ARRAYS;
             index++) {
            Input input = input_at(context, program, attribute, index);
            if (input.is_array)
                check_swapped(check, &input);
            check_type(check, &input);
            if (!input.is_array && !input.current->set_at && has_only_generic && !has_error(check))
                check_unfed(check, &input, is_shapeless);
        }
    }
    if (arrays && has_only_generic)
        check_divisors(check, program, arrays);
}

/* The variant is CurrentAttribute.integer_type. */
static void apply_current(Check *check)
{
    GLuint index = arg_uint(check, ARG_index);
    if (index < MAX_GENERIC_ARRAYS)
        check->context->mismatch.current[index] = (CurrentAttribute){check->variant, check->call->n};
}

static bool sets_current(FunctionId function)
{
    return function_has(function, FLAG_SETS_ATTRIBUTE) && function_takes(function, ARG_index);
}

const Handler current_attribute_handlers[] = {
    {FOR(FN_glVertexAttribI1i, FN_glVertexAttribI1iv, FN_glVertexAttribI2i, FN_glVertexAttribI2iv,
         FN_glVertexAttribI3i, FN_glVertexAttribI3iv, FN_glVertexAttribI4i, FN_glVertexAttribI4iv,
         FN_glVertexAttribI4bv, FN_glVertexAttribI4sv),
     NULL, apply_current, GL_INT},
    {FOR(FN_glVertexAttribI1ui, FN_glVertexAttribI1uiv, FN_glVertexAttribI2ui, FN_glVertexAttribI2uiv,
         FN_glVertexAttribI3ui, FN_glVertexAttribI3uiv, FN_glVertexAttribI4ui, FN_glVertexAttribI4uiv,
         FN_glVertexAttribI4ubv, FN_glVertexAttribI4usv),
     NULL, apply_current, GL_UNSIGNED_INT},
    {.serves = sets_current, .apply = apply_current},
    {0},
};
