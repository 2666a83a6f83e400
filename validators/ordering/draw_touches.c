/* Which parts of its buffers and textures a draw or a dispatch touches. Of several draws in one call, the
 * first stands for all. */
#include "api/draws.h"
#include "validators/ordering/touches.h"

/* GL 4.6 core §7.13.2. */
static GLbitfield barrier_of(Via via)
{
    switch (via) {
    case VIA_COMMANDS:
        return GL_COMMAND_BARRIER_BIT;
    case VIA_INDICES:
        return GL_ELEMENT_ARRAY_BARRIER_BIT;
    case VIA_ATTRIBUTE:
        return GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT;
    case VIA_UNIFORM_BLOCK:
        return GL_UNIFORM_BARRIER_BIT;
    case VIA_STORAGE_BLOCK:
        return GL_SHADER_STORAGE_BARRIER_BIT;
    case VIA_COUNTER:
        return GL_ATOMIC_COUNTER_BARRIER_BIT;
    case VIA_SAMPLER:
        return GL_TEXTURE_FETCH_BARRIER_BIT;
    default:
        return GL_SHADER_IMAGE_ACCESS_BARRIER_BIT;
    }
}

/* Every command has at least three words, and a count is one. GL 4.6 core §10.4 and §19. */
static Span commands_span(const Check *check, Touch *touch)
{
    enum { WORD = sizeof(GLuint) };
    bool is_count = touch->use->index == GL_PARAMETER_BUFFER;
    touch->grain = is_count || !has_arg(check, ARG_maxdrawcount) ? WORD : 0;
    return is_count ? (Span){arg(check, ARG_drawcount).i, WORD}
                    : (Span){arg(check, ARG_indirect).i, 3 * WORD};
}

static Span indices_span(const Check *check, Touch *touch)
{
    touch->is_open_ended = !draw_count(check->call);
    if (touch->is_open_ended)
        return WHOLE_SPAN;
    Draw draw = draw_at(check->call, 0);
    touch->grain = index_size(draw.index_type);
    return (Span){(int64_t)draw.indices.address, draw.count * touch->grain};
}

static Span attribute_span(const Check *check, Touch *touch)
{
    const VertexArray *array = check->context->arrays.bound;
    const ArrayFormat *format = &array->formats[touch->use->index];
    const ArrayBinding *binding = &array->bindings[format->binding];
    bool is_direct = draw_count(check->call);
    Draw draw = is_direct ? draw_at(check->call, 0) : (Draw){.count = 1, .instances = 1};
    int64_t first = binding->divisor  ? draw.base_instance
                    : draw.index_type ? arg_uint(check, ARG_start) + draw.base_vertex
                                      : draw.first;
    int64_t further = binding->divisor ? (draw.instances - 1) / binding->divisor : draw.count - 1;
    if (draw.count <= 0 || further < 0)
        return (Span){0};
    touch->is_open_ended = !is_direct || (draw.index_type && !binding->divisor);
    touch->grain = !is_direct ? 0 : touch->is_open_ended || !binding->stride ? INT64_MAX : binding->stride;
    int64_t start = saturating_multiply(first > 0 ? first : 0, binding->stride);
    int64_t size = saturating_add(saturating_multiply(further, binding->stride), format->element_size);
    return span_inside(range_span(&touch->use->range), (Span){saturating_add(start, format->relative_offset),
                                                              touch->is_open_ended ? INT64_MAX : size});
}

/* A shader may read any few members of a block, or none if it loops over a list that is empty. */
static Span block_span(Touch *touch)
{
    const DrawUse *use = touch->use;
    int64_t end = use->via == VIA_STORAGE_BLOCK ? INT64_MAX
                  : use->via == VIA_COUNTER     ? use->block->members_end
                                                : use->block->data_size;
    int64_t counters = use->block->size > 0 ? use->block->size : 1;
    int64_t start = use->via == VIA_COUNTER && end > 0 ? end - counters * (int64_t)sizeof(GLuint) : 0;
    bool may_be_list =
        use->via != VIA_COUNTER && !(use->access & ACCESS_ATOMIC) && use->program->outline.has_loop;
    touch->grain = may_be_list ? 0 : INT64_MAX;
    return start < 0 ? (Span){0} : span_inside(range_span(&use->range), (Span){start, end - start});
}

static Portion sampled_part(const Texture *texture, const Sampler *sampler)
{
    const TextureSettings *settings = sampler ? &sampler->settings : &texture->settings;
    GLint filter = settings->values[SETTING_MIN_FILTER];
    int64_t base = texture_base_level(texture);
    int64_t last = filter == GL_NEAREST || filter == GL_LINEAR ? base : texture_last_level(texture);
    return (Portion){{base, last - base + 1}, WHOLE_SPAN};
}

/* GL 4.6 core §8.26: an access that the unit does not allow is undefined, and is taken not to happen. */
static void touch_image(Check *check, const DrawUse *use, Touch touch, TouchVisitor *visit)
{
    const ImageUnit *image = use->image;
    const TextureTarget *shape = use->texture->shape;
    if (image->access == GL_READ_ONLY)
        touch.access &= ACCESS_READ_ONLY;
    else if (image->access == GL_WRITE_ONLY)
        touch.access = use->access == ACCESS_UNKNOWN ? ACCESS_WRITE_ONLY : use->access & ACCESS_WRITE_ONLY;
    bool is_one_layer = !image->layered && (shape->array || shape->cube || shape->dimensions == 3);
    touch_texture(check, use->texture,
                  (Portion){{image->level, 1}, is_one_layer ? (Span){image->layer, 1} : WHOLE_SPAN}, touch,
                  visit);
}

void touch_use(Check *check, const DrawUse *use, TouchVisitor *visit)
{
    Touch touch = {.access = use->access, .barriers = barrier_of(use->via), .use = use};
    if (use->texture && use->via == VIA_IMAGE) {
        touch_image(check, use, touch, visit);
    } else if (use->texture) {
        touch_texture(check, use->texture, sampled_part(use->texture, use->sampler), touch, visit);
    } else if (use->range.buffer) {
        Span span = use->block                  ? block_span(&touch)
                    : use->via == VIA_ATTRIBUTE ? attribute_span(check, &touch)
                    : use->via == VIA_INDICES   ? indices_span(check, &touch)
                                                : commands_span(check, &touch);
        touch_buffer(check, use->range.buffer, span, touch, visit);
    }
}

static uint32_t written_slots(const Context *context)
{
    const DrawSwitches *switches = &context->draw.switches;
    const Framebuffer *framebuffer = context->framebuffer.draw;
    uint32_t slots = switches->enabled & SWITCH_DEPTH_TEST && !switches->depth_masked ? 1U << SLOT_DEPTH : 0;
    for (int i = 0; i < MAX_COLOR_ATTACHMENTS; i++) {
        GLenum slot = framebuffer->draw_buffers[i] - GL_COLOR_ATTACHMENT0;
        if (slot < MAX_COLOR_ATTACHMENTS && !(switches->colors_masked >> i & 1))
            slots |= 1U << slot;
    }
    return switches->enabled & SWITCH_RASTERIZER_DISCARD ? 0 : slots;
}

void touch_draw_outputs(Check *check, TouchVisitor *visit)
{
    const Context *context = check->context;
    const TransformFeedback *feedback = context->feedback.bound;
    if (check->does->effect == EFFECT_DISPATCH)
        return;
    if (context->framebuffer.draw->attached)
        touch_attachments(check, context->framebuffer.draw, written_slots(context), ACCESS_WRITE_ONLY, visit);
    for (size_t i = 0; is_recording(feedback) && i < least(feedback->buffers.count, MAX_FEEDBACK_BUFFERS);
         i++) {
        const BufferRange *range = &feedback->buffers.items[i];
        bool is_recorded = feedback->outputs.known && feedback->outputs.buffers >> i & 1;
        if (is_recorded || !feedback->outputs.known)
            touch_buffer(check, range->buffer, range_span(range),
                         (Touch){.access = is_recorded ? ACCESS_WRITE_ONLY : ACCESS_MAY_WRITE,
                                 .barriers = GL_TRANSFORM_FEEDBACK_BARRIER_BIT,
                                 .is_open_ended = true,
                                 .point = GL_TRANSFORM_FEEDBACK_BUFFER},
                         visit);
    }
}

void touch_enabled_textures(Check *check, TouchVisitor *visit)
{
    Context *context = check->context;
    TextureState *state = &context->texture;
    if (check->does->effect == EFFECT_DISPATCH || program_of_stage(&context->programs, STAGE_FRAGMENT) ||
        context->draw.switches.enabled & SWITCHES_FRAGMENT)
        return;
    for (uint32_t units = state->enabled_units; units; units &= units - 1) {
        GLuint unit = __builtin_ctz(units);
        Texture *texture = texture_of_kind(state, unit, __builtin_ctz(state->units[unit].enabled));
        touch_texture(check, texture, sampled_part(texture, state->units[unit].sampler),
                      (Touch){.access = ACCESS_READ_ONLY, .barriers = barrier_of(VIA_SAMPLER)}, visit);
    }
}
