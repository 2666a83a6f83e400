/* What a draw or a clear gives to each colour buffer, against the kind of numbers that it holds. GL 4.6 core
 * §15.2.3 and §17.4.3; WebGL 2.0 "Draw Buffers" and "Invalid Clears". */
#include "validators/framebuffer/planes.h"
#include "validators/mismatch/handlers.h"
#include "validators/subject.h"

/* One of the draw buffers. */
typedef struct Destination {
    Side side;
    int index;
    Plane plane;
    GlslBase holds; /* GLSL_UNKNOWN too when nothing is there */
} Destination;

static Destination destination_at(const Check *check, Framebuffer *framebuffer, int index)
{
    Destination to = {side_of(check->context, ROLE_DRAW, framebuffer), index};
    if (!framebuffer->opaque)
        to.plane = color_plane(check, &to.side, framebuffer->draw_buffers[index]);
    if (to.plane.present && to.plane.known)
        to.holds = base_of_number(number_in_shader(&to.plane.format));
    return to;
}

static bool is_written(const Check *check, const Framebuffer *framebuffer, int index)
{
    return framebuffer->draw_buffers[index] != GL_NONE &&
           !(check->context->draw.switches.colors_masked >> index & 1);
}

static void mention_destination(Check *check, const Destination *destination)
{
    mention_side(check, &destination->side);
    mention_plane(check, &destination->plane);
}

/* Of the built-in outputs, which have no location, gl_FragColor and gl_FragData are those of type vec4.
 * Outside WebGL they stand for every draw buffer, and Program.unwritten_colors has the rest. */
static const Resource *output_at(const Check *check, const Program *program, int index)
{
    for (size_t i = 0; i < program->outputs.count; i++) {
        const Resource *output = &program->outputs.items[i];
        if (output->location < 0 && output->type->value != GL_FLOAT_VEC4)
            continue;
        int64_t first = output->location < 0 ? 0 : output->location;
        if ((index >= first && index < first + output->size) ||
            (output->location < 0 && !check->target->webgl))
            return output;
    }
    return NULL;
}

/* A shader that gives no colour at all is run for something else, and its colour buffer is often a dummy. */
static bool is_for_other_effects(const Check *check, const Program *program)
{
    const Context *context = check->context;
    const Framebuffer *framebuffer = context->framebuffer.draw;
    for (int i = 0; i < MAX_COLOR_ATTACHMENTS; i++)
        if (output_at(check, program, i) && !(program->unwritten_colors >> i & 1))
            return false;
    return program_has_side_effects(program) || is_recording(context->feedback.bound) ||
           context->queries.active_count || framebuffer->attached >> SLOT_DEPTH;
}

static void check_output(Check *check, const Program *program, const Destination *destination)
{
    const Resource *output = output_at(check, program, destination->index);
    if (output && !(program->unwritten_colors >> destination->index & 1 && !check->target->webgl)) {
        if (!is_plain_number(output->type->base) || output->type->base == destination->holds ||
            !violate_either(check, RULE_OUTPUT_TYPE, RULE_WEBGL_OUTPUT_TYPE))
            return;
        word(check, "output `%s %s` gives %s to draw buffer %d, which is %s%s", output->type->name,
             output->name, numbers_text(output->type->base), destination->index,
             plane_text(&destination->plane).text, refusal_text(check).text);
    } else {
        if ((!check->target->webgl && is_for_other_effects(check, program)) ||
            !violate_either(check, RULE_OUTPUT_MISSING, RULE_WEBGL_OUTPUT_MISSING))
            return;
        word(check, "draw buffer %d is written, but the fragment shader %s%s", destination->index,
             output ? "never assigns its output for it" : "has no output for it", refusal_text(check).text);
    }
    mention(check, program);
    mention_destination(check, destination);
}

/* Browsers too let a draw pass whose fragments are discarded. A program from a binary may lack the stage. */
void check_outputs(Check *check, const Program *program)
{
    Framebuffer *framebuffer = check->context->framebuffer.draw;
    if (check->context->draw.switches.enabled & SWITCH_RASTERIZER_DISCARD || !program->lists_outputs ||
        check->target->webgl == 1 ||
        (!program->outputs.count && !program->stages_known && !check->target->webgl))
        return;
    for (int i = 0; i < MAX_COLOR_ATTACHMENTS; i++) {
        if (!is_written(check, framebuffer, i))
            continue;
        Destination destination = destination_at(check, framebuffer, i);
        if (destination.holds)
            check_output(check, program, &destination);
    }
}

/* The variant is the GlslBase of the value. */
static void check_clear_type(Check *check, Framebuffer *framebuffer, int index)
{
    if (check->target->webgl ? framebuffer->draw_buffers[index] == GL_NONE
                             : !is_written(check, framebuffer, index) || has_error(check))
        return;
    Destination destination = destination_at(check, framebuffer, index);
    if (!destination.holds || destination.holds == (GlslBase)check->variant ||
        !violate_either(check, RULE_CLEAR_TYPE, RULE_WEBGL_CLEAR_TYPE))
        return;
    word(check, "draw buffer %d is %s, which holds %s, but is cleared with %s%s", index,
         plane_text(&destination.plane).text, numbers_text(destination.holds), numbers_text(check->variant),
         refusal_text(check).text);
    mention_destination(check, &destination);
    advise(check, "clear it with glClearBuffer%sv(GL_COLOR, %d, ...)",
           destination.holds == GLSL_INT    ? "i"
           : destination.holds == GLSL_UINT ? "ui"
                                            : "f",
           index);
}

static void check_clear(Check *check)
{
    for (int i = 0; arg_uint(check, ARG_mask) & GL_COLOR_BUFFER_BIT && i < MAX_COLOR_ATTACHMENTS; i++)
        check_clear_type(check, check->context->framebuffer.draw, i);
}

static void check_clear_buffer(Check *check)
{
    GLuint index = arg_uint(check, ARG_drawbuffer);
    Framebuffer *framebuffer = has_arg(check, ARG_framebuffer) ? call_subject(check->context, check->call)
                                                               : check->context->framebuffer.draw;
    if (framebuffer && arg_uint(check, ARG_buffer) == GL_COLOR && index < MAX_COLOR_ATTACHMENTS)
        check_clear_type(check, framebuffer, (int)index);
}

const Handler clear_type_handlers[] = {
    {FOR(FN_glClear), check_clear, .variant = GLSL_FLOAT},
    {FOR(FN_glClearBufferfv, FN_glClearNamedFramebufferfv), check_clear_buffer, .variant = GLSL_FLOAT},
    {FOR(FN_glClearBufferiv, FN_glClearNamedFramebufferiv), check_clear_buffer, .variant = GLSL_INT},
    {FOR(FN_glClearBufferuiv, FN_glClearNamedFramebufferuiv), check_clear_buffer, .variant = GLSL_UINT},
    {0},
};
