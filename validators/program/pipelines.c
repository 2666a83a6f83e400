/* What the programs of a pipeline must have in common: their interfaces, and the limits on their resources.
 * GL 4.6 compatibility §11.1.3.11; ES 3.2 §7.4.1 and §11.1.3.11. */
#include "validators/program/handlers.h"
#include "validators/program/uses.h"

/* A stage that takes several vertices has arrays where the other has none. */
static bool have_one_name(const char *one, const char *other)
{
    for (;; one++, other++) {
        while (*one == '[')
            one += strcspn(one, "]") + (strchr(one, ']') != NULL);
        while (*other == '[')
            other += strcspn(other, "]") + (strchr(other, ']') != NULL);
        if (*one != *other || !*one)
            return *one == *other;
    }
}

static bool is_own(const Resource *variable)
{
    return *variable->name && strncmp(variable->name, "gl_", strlen("gl_")) != 0;
}

static const Resource *partner_of(const Resource *variable, Resources others)
{
    const Resource *by_name = NULL;
    for (const Resource *other = others.items; other < others.items + others.count; other++) {
        if (variable->location >= 0 && other->location == variable->location && other->type == variable->type)
            return other;
        if ((variable->location >= 0 && other->location == variable->location) ||
            (!by_name && (variable->location < 0 || other->location < 0) &&
             have_one_name(variable->name, other->name)))
            by_name = other;
    }
    return by_name;
}

/* A driver lists only the active variables, while the declared ones count. So it has the last word on one
 * that seems to be missing. */
static bool check_partners(Check *check, const Program *program, Resources variables, const Program *other,
                           Resources others)
{
    bool is_input = variables.items == program->stage_inputs.items;
    for (const Resource *variable = variables.items; variable < variables.items + variables.count;
         variable++) {
        const Resource *partner = partner_of(variable, others);
        if (!is_own(variable) || (partner && partner->type == variable->type))
            continue;
        await_driver(check, partner ? FOR_AUTO : FOR_ALL_TARGETS);
        report(check, RULE_PIPELINE_INTERFACE, "%s `%s %s` of %s has no %s of that %s in %s",
               is_input ? "input" : "output", variable->type->name, variable->name, object_text(program).text,
               is_input ? "output" : "input", partner ? "type" : "name or location", object_text(other).text);
        mention_link(check, program);
        mention_link(check, other);
        return false;
    }
    return true;
}

bool check_interface(Check *check, const Program *producer, const Program *consumer)
{
    return !has(check, &exact_interfaces) ||
           (check_partners(check, consumer, consumer->stage_inputs, producer, producer->stage_outputs) &&
            check_partners(check, producer, producer->stage_outputs, consumer, consumer->stage_inputs));
}

static bool check_sum(Check *check, size_t sum, const char *what, LimitId limit)
{
    if (within_limit(check, limit, (int64_t)sum))
        return true;
    await_driver(check, FOR_AUTO);
    report(check, RULE_PIPELINE_RESOURCES, "the pipeline's programs have %zu %s together, but %s is %d", sum,
           what, enum_text(limit_names[limit]).text, check->context->limits[limit]);
    mention(check, check->context->programs.pipeline);
    return false;
}

/* A resource that several stages of one program use counts for each, which only makes the sums larger. */
bool check_combined_limits(Check *check)
{
    size_t samplers = 0, images = 0, blocks = 0, storage_blocks = 0, counters = 0;
    RunningPrograms running = running_programs(check);
    for (size_t i = 0; i < running.count; i++) {
        samplers += running.items[i]->sampler_count;
        images += running.items[i]->image_count;
        blocks += running.items[i]->blocks.count;
        storage_blocks += running.items[i]->storage_blocks.count;
        counters += running.items[i]->counters.count;
    }
    return running.count < 2 ||
           (check_sum(check, samplers, "samplers", LIMIT_COMBINED_TEXTURE_IMAGE_UNITS) &&
            check_sum(check, images, "images", LIMIT_COMBINED_IMAGE_UNIFORMS) &&
            check_sum(check, blocks, "uniform blocks", LIMIT_COMBINED_UNIFORM_BLOCKS) &&
            check_sum(check, storage_blocks, "storage blocks", LIMIT_COMBINED_SHADER_STORAGE_BLOCKS) &&
            check_sum(check, counters, "atomic counters", LIMIT_COMBINED_ATOMIC_COUNTERS));
}
