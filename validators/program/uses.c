#include "validators/program/uses.h"

#include <stdio.h>

#include "validators/array_names.h"

typedef struct Walk {
    Check *check;
    Via ways;
    UseVisitor *visit;
    void *user;
} Walk;

bool function_has_uses(FunctionId function)
{
    Effect effect = semantics[function].effect;
    return (effect == EFFECT_DRAW || effect == EFFECT_DISPATCH || effect == EFFECT_BEGIN) &&
           function_has(function, FLAG_RUNS_SHADERS);
}

RunningPrograms running_programs(const Check *check)
{
    const ProgramState *state = &check->context->programs;
    bool computes = check->does->effect == EFFECT_DISPATCH;
    if (state->program && !state->unfollowed && !computes)
        return (RunningPrograms){{state->program}, state->program->stages != GL_COMPUTE_SHADER_BIT};
    RunningPrograms running = {0};
    for (Stage stage = 0; stage < STAGE_COUNT && !state->unfollowed; stage++) {
        const Program *program = computes == (stage == STAGE_COMPUTE) ? program_of_stage(state, stage) : NULL;
        for (size_t i = 0; i < running.count; i++)
            if (running.items[i] == program)
                program = NULL;
        if (program)
            running.items[running.count++] = program;
    }
    return running;
}

bool program_lists_stores(const Program *program)
{
    return program->known &&
           program_property(program, GL_SHADER_STORAGE_BLOCK) <= (int64_t)program->storage_blocks.count &&
           (program->counters.count || program_property(program, GL_ACTIVE_ATOMIC_COUNTER_BUFFERS) <= 0);
}

static bool may_write_any(Resources blocks)
{
    for (size_t i = 0; i < blocks.count; i++)
        if (blocks.items[i].access & ACCESS_MAY_WRITE)
            return true;
    return false;
}

bool may_write_buffers(const Check *check)
{
    bool may_write = !function_has_uses(check->call->function) || check->context->programs.unfollowed ||
                     is_recording(check->context->feedback.bound);
    RunningPrograms running = running_programs(check);
    for (size_t i = 0; i < running.count; i++) {
        const Program *program = running.items[i];
        may_write |= !program_lists_stores(program) || program->image_count ||
                     may_write_any(program->storage_blocks) || may_write_any(program->counters);
    }
    return may_write;
}

static void visit_source(const Walk *walk, Via via, GLuint index, BufferRange range)
{
    if (walk->ways & via)
        walk->visit(walk->check, &(DrawUse){via, ACCESS_READ_ONLY, index, range}, walk->user);
}

static void visit_commands(const Walk *walk, GLenum target)
{
    visit_source(walk, VIA_COMMANDS, target,
                 (BufferRange){buffer_bound(walk->check->context, target), .size = INT64_MAX});
}

static void visit_sources(const Walk *walk)
{
    const Check *check = walk->check;
    const VertexArray *array = check->context->arrays.bound;
    if (has_arg(check, ARG_indirect))
        visit_commands(walk, check->does->effect == EFFECT_DISPATCH ? GL_DISPATCH_INDIRECT_BUFFER
                                                                    : GL_DRAW_INDIRECT_BUFFER);
    if (has_arg(check, ARG_maxdrawcount))
        visit_commands(walk, GL_PARAMETER_BUFFER);
    /* A display list holds the vertices that it read when it was compiled. */
    if (!function_has(check->call->function, FLAG_READS_ARRAYS) || check->in_list ||
        check->context->arrays.uses_gpu_addresses)
        return;
    if (has_arg(check, ARG_type))
        visit_source(walk, VIA_INDICES, 0, (BufferRange){array->elements, .size = INT64_MAX});
    uint64_t slots = walk->ways & VIA_ATTRIBUTE ? array->enabled & arrays_read(check->context) : 0;
    for (; slots; slots &= slots - 1) {
        ArraySlot slot = __builtin_ctzll(slots);
        const ArrayBinding *binding = array_binding(array, slot);
        visit_source(walk, VIA_ATTRIBUTE, slot,
                     (BufferRange){binding->buffer, (int64_t)binding->offset, INT64_MAX, binding->set_at});
    }
}

static void visit_blocks(const Walk *walk, Via via, GLenum target, const Program *program, Resources blocks)
{
    if (!(walk->ways & via) || !blocks.count)
        return;
    const BufferRanges *ranges = buffer_ranges(walk->check->context, target);
    for (const Resource *block = blocks.items; block < blocks.items + blocks.count; block++) {
        /* An older trace has no sizes of uniform blocks, and no bindings either. */
        if (via == VIA_UNIFORM_BLOCK && !block->data_size)
            continue;
        DrawUse use = {via, block->access, block->binding, .block = block, .program = program};
        if (block->binding < ranges->count)
            use.range = ranges->items[block->binding];
        walk->visit(walk->check, &use, walk->user);
    }
}

static void visit_samplers(const Walk *walk, const Program *program)
{
    TextureState *state = &walk->check->context->texture;
    for (size_t i = 0; i < program->sampler_count; i++) {
        const SamplerUniform *uniform = &program->samplers[i];
        if (uniform->unit >= 0)
            walk->visit(walk->check,
                        &(DrawUse){VIA_SAMPLER, ACCESS_READ_ONLY, uniform->unit,
                                   .texture = texture_of_kind(state, uniform->unit, uniform->kind),
                                   .uniform = uniform, .sampler = texture_unit(state, uniform->unit)->sampler,
                                   .program = program},
                        walk->user);
    }
}

static void visit_images(const Walk *walk, const Program *program)
{
    const ImageUnits *units = &walk->check->context->programs.image_units;
    for (size_t i = 0; i < program->image_count; i++) {
        const SamplerUniform *uniform = &program->samplers[program->sampler_count + i];
        if (uniform->unit < 0)
            continue;
        const ImageUnit *image = (size_t)uniform->unit < units->count ? &units->items[uniform->unit] : NULL;
        walk->visit(walk->check,
                    &(DrawUse){VIA_IMAGE, uniform->access, uniform->unit,
                               .texture = image ? image->texture : NULL, .uniform = uniform, .image = image,
                               .program = program},
                    walk->user);
    }
}

void visit_uses(Check *check, Via ways, UseVisitor *visit, void *user)
{
    Walk walk = {check, ways, visit, user};
    visit_sources(&walk);
    RunningPrograms running = running_programs(check);
    for (size_t i = 0; i < running.count; i++) {
        const Program *program = running.items[i];
        visit_blocks(&walk, VIA_UNIFORM_BLOCK, GL_UNIFORM_BUFFER, program, program->blocks);
        visit_blocks(&walk, VIA_STORAGE_BLOCK, GL_SHADER_STORAGE_BUFFER, program, program->storage_blocks);
        visit_blocks(&walk, VIA_COUNTER, GL_ATOMIC_COUNTER_BUFFER, program, program->counters);
        if (ways & VIA_SAMPLER)
            visit_samplers(&walk, program);
        if (ways & VIA_IMAGE)
            visit_images(&walk, program);
    }
}

ObjectText use_text(const DrawUse *use)
{
    ObjectText text;
    if (use->block)
        snprintf(text.text, sizeof text.text, "%s `%s`",
                 use->via == VIA_UNIFORM_BLOCK   ? "uniform block"
                 : use->via == VIA_STORAGE_BLOCK ? "storage block"
                                                 : "atomic counter",
                 use->block->name);
    else if (use->uniform)
        snprintf(text.text, sizeof text.text, "`%s %s`", use->uniform->type->name, use->uniform->name);
    else
        snprintf(text.text, sizeof text.text, "%s",
                 use->via == VIA_ATTRIBUTE ? array_text(use->index).text
                 : use->via == VIA_INDICES ? "the indices"
                                           : "the indirect commands");
    return text;
}
