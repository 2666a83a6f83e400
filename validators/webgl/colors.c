/* WebGL 2 writes to a colour buffer only the kind of numbers that it holds, by a draw or by a clear. */
#include "validators/framebuffer/planes.h"
#include "validators/webgl/handlers.h"

/* One of the draw buffers. */
typedef struct Destination {
    int index;
    Plane plane;
    GlslBase holds; /* GLSL_UNKNOWN too when nothing is there */
} Destination;

static Destination destination_at(const Check *check, int index)
{
    Side side = draw_side(check->context);
    GLenum buffer = side.framebuffer->draw_buffers[index];
    if (buffer == GL_NONE || side.framebuffer->opaque)
        return (Destination){index};
    Plane plane = color_plane(check, &side, buffer);
    if (!plane.present || !plane.known)
        return (Destination){index};
    NumberType number = plane.format.number;
    return (Destination){index, plane,
                         number == NUMBER_INT    ? GLSL_INT
                         : number == NUMBER_UINT ? GLSL_UINT
                                                 : GLSL_FLOAT};
}

static void mention_destination(Check *check, const Destination *destination)
{
    Side side = draw_side(check->context);
    mention_side(check, &side);
    mention_plane(check, &destination->plane);
}

/* Of the built-in outputs, which have no location, gl_FragColor and gl_FragData are those of type vec4. */
static const Resource *output_at(const Program *program, int index)
{
    for (size_t i = 0; i < program->outputs.count; i++) {
        const Resource *output = &program->outputs.items[i];
        int64_t first = output->location < 0 ? 0 : output->location;
        if (index >= first && index < first + output->size &&
            (output->location >= 0 || output->type->value == GL_FLOAT_VEC4))
            return output;
    }
    return NULL;
}

static void check_output(Check *check, const Program *program, const Destination *destination)
{
    const Resource *output = output_at(program, destination->index);
    if (!output)
        report(check, RULE_WEBGL_OUTPUT_MISSING,
               "draw buffer %d is written, but the fragment shader has no output for it, which %s refuses",
               destination->index, check->target->name);
    else if (is_webgl_number(output->type->base) && output->type->base != destination->holds)
        report(check, RULE_WEBGL_OUTPUT_TYPE,
               "output `%s %s` gives %s to draw buffer %d, which is %s, and %s refuses that",
               output->type->name, output->name, numbers_text(output->type->base), destination->index,
               plane_text(&destination->plane).text, check->target->name);
    else
        return;
    mention(check, program);
    mention_destination(check, destination);
}

/* WebGL 2.0 "Draw Buffers". Browsers let a draw pass whose fragments are discarded. */
void check_outputs(Check *check, const Program *program)
{
    const DrawSwitches *switches = &check->context->draw.switches;
    if (switches->enabled & SWITCH_RASTERIZER_DISCARD ||
        program_property(program, GL_PROGRAM_OUTPUT) == PROPERTY_UNKNOWN)
        return;
    for (int i = 0; i < MAX_COLOR_ATTACHMENTS; i++) {
        if (check->context->framebuffer.draw->draw_buffers[i] == GL_NONE || switches->colors_masked >> i & 1)
            continue;
        Destination destination = destination_at(check, i);
        if (destination.holds)
            check_output(check, program, &destination);
    }
}

/* WebGL 2.0 "Invalid Clears". The variant is the GlslBase of the value. */
static void check_clear_type(Check *check, int index)
{
    Destination destination = destination_at(check, index);
    if (!destination.holds || destination.holds == (GlslBase)check->variant)
        return;
    report(check, RULE_WEBGL_CLEAR_TYPE, "draw buffer %d is %s, which %s cannot clear with %s", index,
           plane_text(&destination.plane).text, check->target->name, numbers_text(check->variant));
    mention_destination(check, &destination);
    advise(check, "clear it with glClearBuffer%sv(GL_COLOR, %d, ...)",
           destination.holds == GLSL_INT    ? "i"
           : destination.holds == GLSL_UINT ? "ui"
                                            : "f",
           index);
}

static void check_clear(Check *check)
{
    if (check->target->webgl < 2 || !(arg_uint(check, ARG_mask) & GL_COLOR_BUFFER_BIT))
        return;
    for (int i = 0; i < MAX_COLOR_ATTACHMENTS; i++)
        check_clear_type(check, i);
}

static void check_clear_buffer(Check *check)
{
    GLuint index = arg_uint(check, ARG_drawbuffer);
    if (check->target->webgl && arg_uint(check, ARG_buffer) == GL_COLOR && index < MAX_COLOR_ATTACHMENTS)
        check_clear_type(check, (int)index);
}

const Handler webgl_clear_handlers[] = {
    {FOR(FN_glClear), check_clear, .variant = GLSL_FLOAT},
    {FOR(FN_glClearBufferfv), check_clear_buffer, .variant = GLSL_FLOAT},
    {FOR(FN_glClearBufferiv), check_clear_buffer, .variant = GLSL_INT},
    {FOR(FN_glClearBufferuiv), check_clear_buffer, .variant = GLSL_UINT},
    {0},
};
