/* Programs that use more than a named target promises. Each count is the least that any driver could make it.
 */
#include <math.h>

#include "tools/glsl/worker/steps.h"
#include "validators/porting/least.h"

typedef struct Promise {
    bool es;
    uint8_t version;
    int vertex_uniforms, fragment_uniforms, varyings; /* in vectors */
    int vertex_samplers, uniform_blocks;
} Promise;

/* From the tables that validators/porting/least.def names. The stages between have the vertex stage's. */
static const Promise promises[] = {
    {false, 21, 128, 16, 8, 0, 0}, {false, 33, 256, 256, 15, 16, 12}, {false, 46, 256, 256, 15, 16, 14},
    {true, 20, 128, 16, 8, 0, 0},  {true, 30, 256, 224, 15, 16, 12},  {true, 32, 256, 256, 15, 16, 12},
};

/* Of one kind of variable, in one stage. */
typedef struct Usage {
    double components;
    double rows[5]; /* by their width */
    double samplers;
    const Declaration *largest;
    double largest_size;
    size_t shader;
} Usage;

static void add_storage(Usage *usage, const Declaration *variable, double count)
{
    if (variable->structure) {
        FOR_MEMBERS (member, variable->structure)
            add_storage(usage, member, count * element_count(member, 0));
        return;
    }
    Shape shape = shape_of(variable->type);
    usage->components += count * shape.columns * shape.rows;
    usage->rows[shape.rows] += count * shape.columns;
}

static bool is_counted(const Link *link, size_t shader, const Declaration *variable, unsigned storage)
{
    const char *name = spelling(variable->name);
    if (variable->kind != DECLARED_VARIABLE || !variable->is_global || !(variable->qualifiers & storage) ||
        !variable->reached_read || (storage == IS_UNIFORM && is_block_instance(variable)))
        return false;
    for (size_t i = 0; i < shader; i++) {
        const Name *earlier =
            link->units[i]->stage == link->units[shader]->stage ? unit_name(link->units[i], name) : NULL;
        if (earlier && earlier->visible && earlier->visible->reached_read)
            return false;
    }
    return true;
}

static Usage measure(const Link *link, Stage stage, unsigned storage)
{
    Usage usage = {0};
    for (size_t i = 0; i < link->count; i++) {
        if (link->units[i]->stage != stage)
            continue;
        FOR_DECLARATIONS (variable, link->units[i]) {
            if (!is_counted(link, i, variable, storage))
                continue;
            double before = usage.components;
            add_storage(&usage, variable, element_count(variable, is_per_vertex(variable, stage)));
            usage.samplers += sampler_count(variable);
            if (!usage.largest || usage.components - before > usage.largest_size) {
                usage.largest = variable;
                usage.largest_size = usage.components - before;
                usage.shader = i;
            }
        }
    }
    return usage;
}

/* ES packs without splitting a vector (GLSL ES 1.00 appendix A.7), and the desktop counts components. */
static double vectors(const Link *link, const Usage *usage)
{
    double packed = link->target->es ? usage->rows[4] + usage->rows[3] + usage->rows[2] / 2 : 0;
    return packed > usage->components / 4 ? packed : usage->components / 4;
}

static void compare(Link *link, const Usage *usage, double needed, int promised, const char *what,
                    const char *fix)
{
    if (needed > promised)
        add_remark(&link->judgement, REMARK_LIMIT, usage->shader, (Place){0}, fix,
                   "the %s uses %.0f %s, and only %d %s promised",
                   shader_kind(link->units[usage->shader]->stage), ceil(needed), what, promised,
                   promised == 1 ? "is" : "are");
}

static void check_blocks(Link *link, size_t shader, int promised)
{
    double count = 0;
    FOR_DECLARATIONS (block, link->units[shader])
        count += block->kind == DECLARED_BLOCK && (block->qualifiers & IS_UNIFORM) &&
                 is_block_read(link->units[shader], block, true);
    compare(link, &(Usage){.shader = shader}, count, promised, "uniform blocks", "merge some of them");
}

static void check_stage(Link *link, const Promise *promise, Stage stage)
{
    bool is_fragment = stage == STAGE_FRAGMENT;
    Usage uniforms = measure(link, stage, IS_UNIFORM), inputs = measure(link, stage, IS_IN);
    Text fix = {0};
    if (uniforms.largest)
        text_printf(&fix, "shrink `%s`, the largest, or keep the data in a texture or a uniform block",
                    spelling(uniforms.largest->name));
    compare(link, &uniforms, vectors(link, &uniforms),
            is_fragment ? promise->fragment_uniforms : promise->vertex_uniforms, "vectors of uniforms",
            fix.bytes);
    text_free(&fix);
    compare(link, &uniforms, uniforms.samplers,
            is_fragment ? least_limit(link->target, LIMIT_TEXTURE_IMAGE_UNITS) : promise->vertex_samplers,
            "samplers", "combine textures, or ask the driver for its limit and have a way without");
    if (is_fragment)
        compare(link, &inputs, vectors(link, &inputs), promise->varyings, "vectors of varyings",
                "pack them into vec4s, or work some out in the fragment shader");
    else if (stage == STAGE_VERTEX)
        compare(link, &inputs, inputs.rows[1] + inputs.rows[2] + inputs.rows[3] + inputs.rows[4],
                least_limit(link->target, LIMIT_VERTEX_ATTRIBS), "attributes", "pack them into vec4s");
}

void check_limits(Link *link)
{
    for (const Promise *promise = promises; !link->target->live && promise < promises + COUNT_OF(promises);
         promise++) {
        if (promise->es != link->target->es || promise->version != link->target->version)
            continue;
        for (Stage stage = 0; stage < STAGE_COUNT; stage++)
            check_stage(link, promise, stage);
        for (size_t i = 0; promise->uniform_blocks && i < link->count; i++)
            check_blocks(link, i, promise->uniform_blocks);
    }
}
