/* Where WebGL takes a draw's attributes from, and which types they must have. */
#include <inttypes.h>

#include "api/vertex_range.h"
#include "validators/webgl/handlers.h"

/* WebGL 1.0 "Buffer Offset and Stride Requirements". */
static void check_multiple(Check *check, const char *what, int64_t bytes)
{
    GLenum type = arg_uint(check, ARG_type);
    int size = (int)vertex_element_size(1, type);
    if (!size || bytes % size == 0)
        return;
    report(check, RULE_WEBGL_OFFSET,
           "the %s is %" PRId64 ", but on %s it must be a multiple of %d, the size of %s", what, bytes,
           check->target->name, size, enum_text(type).text);
    name_codes(check, INVALID_OPERATION);
}

void check_offset(Check *check, int64_t offset)
{
    if (offset < 0) {
        report(check, RULE_WEBGL_OFFSET, "the offset is %" PRId64 ", which is negative", offset);
        name_codes(check, INVALID_VALUE);
        advise(check, "pass the number of bytes from the start of the buffer");
    }
    check_multiple(check, "offset", offset);
}

static void check_pointer(Check *check)
{
    if (!check->target->webgl)
        return;
    int64_t offset = arg(check, ARG_pointer).i;
    if (offset < 0 || buffer_bound(check->context, GL_ARRAY_BUFFER))
        check_offset(check, offset);
    check_multiple(check, "stride", arg_int(check, ARG_stride));
}

static const ArrayBinding *binding_of(const VertexArray *array, ArraySlot slot)
{
    return &array->bindings[array->formats[slot].binding];
}

/* WebGL 1.0 "No Client Side Arrays". One that points to the program's memory was reported when it was set. */
void check_attribute_buffers(Check *check)
{
    const VertexArray *array = check->context->arrays.bound;
    for (uint64_t rest = array->enabled >> ARRAY_GENERIC; rest; rest &= rest - 1) {
        int index = __builtin_ctzll(rest);
        const ArrayBinding *binding = binding_of(array, ARRAY_GENERIC + index);
        if (binding->buffer || (binding->offset && !binding->orphaned_at))
            continue;
        report(check, RULE_WEBGL_ATTRIBUTE_NO_BUFFER,
               "the array of attribute %d is enabled and has no buffer, which %s refuses", index,
               check->target->name);
        if (array->object.name)
            mention(check, array);
        if (binding->orphaned_at)
            note(check, "its buffer was deleted at call %" PRIu64, binding->orphaned_at);
        else if (binding->set_at)
            note(check, "it was set at call %" PRIu64 ", when no buffer was bound", binding->set_at);
    }
}

/* WebGL 2.0 "Preventing undefined behavior with Transform Feedback". */
void check_attribute_sources(Check *check, const Program *program)
{
    const VertexArray *array = check->context->arrays.bound;
    for (uint64_t rest = array->enabled & program->arrays; rest; rest &= rest - 1)
        check_not_feedback_buffer(check, binding_of(array, __builtin_ctzll(rest))->buffer,
                                  "to an attribute that the draw reads");
}

/* ANGLE_instanced_arrays, "Errors". */
void check_divisors(Check *check, const Program *program)
{
    const VertexArray *array = check->context->arrays.bound;
    for (uint64_t rest = array->enabled & program->arrays; rest; rest &= rest - 1)
        if (!binding_of(array, __builtin_ctzll(rest))->divisor)
            return;
    report(check, RULE_WEBGL_ALL_INSTANCED, "%s reads no enabled array whose divisor is 0, which %s requires",
           object_text(program).text, check->target->name);
    mention(check, program);
}

static GlslBase base_of_integers(GLenum type)
{
    return type == GL_BYTE || type == GL_SHORT || type == GL_INT ? GLSL_INT : GLSL_UINT;
}

static void advise_attribute(Check *check, bool is_array, GlslBase declared)
{
    const char *constant = declared == GLSL_INT ? "I4i" : declared == GLSL_UINT ? "I4ui" : "4f";
    if (!is_array)
        advise(check, "enable its array, or give it a value with glVertexAttrib%s", constant);
    else if (declared == GLSL_FLOAT)
        advise(check, "set the array with glVertexAttribPointer");
    else
        advise(check, "set the array with glVertexAttribIPointer and %s type",
               declared == GLSL_INT ? "a signed" : "an unsigned");
}

/* WebGL 2.0 "VertexAttrib function must match shader attribute type". */
static void check_attribute_type(Check *check, const Program *program, const Resource *attribute, int index)
{
    const VertexArray *array = check->context->arrays.bound;
    const ArrayFormat *format = &array->formats[ARRAY_GENERIC + index];
    const CurrentAttribute *current = &check->context->webgl.attributes[index];
    bool is_array = array->enabled >> (ARRAY_GENERIC + index) & 1;
    GLenum integer_type = !is_array ? current->integer_type : format->integer ? format->type : 0;
    GlslBase given = integer_type ? base_of_integers(integer_type) : GLSL_FLOAT;
    if (given == attribute->type->base)
        return;
    report(check, RULE_WEBGL_ATTRIBUTE_TYPE, "attribute %d is `%s %s`, but its %s gives %s, which %s refuses",
           index, attribute->type->name, attribute->name, is_array ? "array" : "current value",
           numbers_text(given), check->target->name);
    mention(check, program);
    uint64_t set_at = is_array ? binding_of(array, ARRAY_GENERIC + index)->set_at : current->set_at;
    if (set_at)
        note(check, "the %s was set at call %" PRIu64, is_array ? "array" : "value", set_at);
    advise_attribute(check, is_array, attribute->type->base);
}

void check_attribute_types(Check *check, const Program *program)
{
    for (size_t i = 0; i < program->attributes.count; i++) {
        const Resource *attribute = &program->attributes.items[i];
        if (attribute->location < 0 || !is_webgl_number(attribute->type->base))
            continue;
        int64_t end = (int64_t)attribute->location + attribute->type->columns;
        for (int index = attribute->location; index < end && index < CURRENT_ATTRIBUTES; index++)
            check_attribute_type(check, program, attribute, index);
    }
}

/* The variant is CurrentAttribute.integer_type. */
static void apply_current(Check *check)
{
    GLuint index = arg_uint(check, ARG_index);
    if (index < CURRENT_ATTRIBUTES)
        check->context->webgl.attributes[index] = (CurrentAttribute){check->variant, check->call->n};
}

const Handler webgl_attribute_handlers[] = {
    {FOR(FN_glVertexAttribPointer, FN_glVertexAttribIPointer), check_pointer},
    {FOR(FN_glVertexAttrib1f, FN_glVertexAttrib1fv, FN_glVertexAttrib2f, FN_glVertexAttrib2fv,
         FN_glVertexAttrib3f, FN_glVertexAttrib3fv, FN_glVertexAttrib4f, FN_glVertexAttrib4fv),
     NULL, apply_current},
    {FOR(FN_glVertexAttribI4i, FN_glVertexAttribI4iv), NULL, apply_current, GL_INT},
    {FOR(FN_glVertexAttribI4ui, FN_glVertexAttribI4uiv), NULL, apply_current, GL_UNSIGNED_INT},
    {0},
};
