/* The rules of a link that are about whole shaders and stages (GL 4.6 core §7.3; ES 3.2 §7.3). */
#include "tools/glsl/wire.h"
#include "tools/glsl/worker/steps.h"

/* In the order of the pipeline. */
static const Stage stages[] = {STAGE_VERTEX,   STAGE_TESS_CONTROL, STAGE_TESS_EVALUATION,
                               STAGE_GEOMETRY, STAGE_FRAGMENT,     STAGE_COMPUTE};

/* Its first shader, or `count`. */
static size_t find_stage(const Link *link, Stage stage)
{
    size_t index = 0;
    while (index < link->count && link->units[index]->stage != stage)
        index++;
    return index;
}

static bool has_stage(const Link *link, Stage stage)
{
    return find_stage(link, stage) < link->count;
}

static bool stage_writes(const Link *link, Stage stage, const char *built_in)
{
    for (size_t i = 0; i < link->count; i++)
        if (link->units[i]->stage == stage && unit_writes(link->units[i], built_in))
            return true;
    return false;
}

/* A porter's faults leave the declarations as they were meant. Any other may not. */
static bool has_sound_outline(const Unit *unit)
{
    for (size_t i = 0; i < unit->judgement.remark_count; i++)
        if (unit->judgement.remarks[i].kind == REMARK_LANGUAGE)
            return false;
    return unit->has_outline;
}

/* GLSL 4.50 §3.3 and GLSL ES 3.00 §3.4. */
static bool check_versions(Link *link)
{
    const Unit *first = link->units[0];
    for (size_t i = 1; i < link->count; i++) {
        const Unit *unit = link->units[i];
        if (!(first->language.es || unit->language.es) || first->language.version == unit->language.version)
            continue;
        if (!first->is_foreign && !unit->is_foreign)
            add_remark(&link->judgement, REMARK_MIXED_VERSIONS, i, (Place){0}, "give both the same #version",
                       "the %s is in %s, and the %s in %s", shader_kind(first->stage),
                       language_name(first->language).text, shader_kind(unit->stage),
                       language_name(unit->language).text);
        return false;
    }
    return true;
}

static void check_stages(Link *link)
{
    const char *fault = NULL;
    bool has_vertex = has_stage(link, STAGE_VERTEX), has_compute = has_stage(link, STAGE_COMPUTE);
    for (size_t i = 0; i < link->count; i++) {
        Stage stage = link->units[i]->stage;
        if (has_compute && stage != STAGE_COMPUTE)
            fault = "a compute shader cannot be linked with another stage";
        else if (has_compute || link->is_separable)
            continue;
        else if (!has_vertex && (link->target->es || stage != STAGE_FRAGMENT))
            fault = "the program has no vertex shader";
        else if (link->target->es && !has_stage(link, STAGE_FRAGMENT))
            fault = "the program has no fragment shader";
        else if (link->target->es && find_stage(link, stage) != i)
            fault = "ES takes only one shader for each stage";
    }
    if (fault)
        add_remark(&link->judgement, REMARK_LINK, 0, (Place){0}, NULL, "%s", fault);
}

/* What glslang finds among the shaders of one stage: a missing main() or function, recursion, layouts. */
static void check_within_stage(Link *link, Stage stage)
{
    Unit **units = allocate(link->count, sizeof(Unit *));
    const Unit *least_trusted = NULL;
    size_t count = 0, compiled = 0;
    for (size_t i = 0; i < link->count; i++) {
        if (link->units[i]->stage != stage)
            continue;
        units[count++] = link->units[i];
        compiled += link->units[i]->compiled != NULL;
        if (!least_trusted || link->units[i]->hazard)
            least_trusted = link->units[i];
    }
    char *merged = count > 1 && compiled == count ? link_stage(units, count) : NULL;
    const char *log = count == 1 ? units[0]->link_log : merged;
    if (log)
        read_link_log(&link->judgement, least_trusted, find_stage(link, stage), log);
    free(merged);
    free(units);
}

/* GLSL ES 1.00 §4.6.4. */
static void check_built_in_invariance(Link *link, const char *input, const char *output)
{
    size_t vertex = find_stage(link, STAGE_VERTEX), fragment = find_stage(link, STAGE_FRAGMENT);
    if (vertex == link->count || fragment == link->count || link->units[vertex]->is_all_invariant ||
        link->units[vertex]->language.version != 100)
        return;
    const Declaration *read = unit_built_in(link->units[fragment], input);
    const Declaration *written = unit_built_in(link->units[vertex], output);
    if (read && read->read && (read->qualifiers & IS_INVARIANT) &&
        !(written && (written->qualifiers & IS_INVARIANT)))
        link_remark(link, REMARK_STAGE_MISMATCH, fragment, read->name, "declare both invariant, or neither",
                    "`%s` is invariant, and `%s` is not", input, output);
}

/* GLSL 4.50 §7.1 and GLSL ES 3.00 §7.1 leave both undefined. */
static void check_rasterized(Link *link, Stage stage)
{
    size_t shader = find_stage(link, stage);
    if (!stage_writes(link, stage, "gl_Position"))
        add_remark(&link->judgement, REMARK_NO_POSITION, shader, (Place){0}, "assign the position in main()",
                   "the %s never writes gl_Position, so where it draws is undefined", shader_kind(stage));
    link->judgement.lacks_point_size =
        link->target->es && stage == STAGE_VERTEX && !stage_writes(link, stage, "gl_PointSize");
}

/* An extension may change what matches, as one that passes inputs through does. */
static void take_back_mismatches(Link *link)
{
    const char *hazard = NULL;
    for (size_t i = 0; !hazard && i < link->count; i++)
        hazard = link->units[i]->hazard;
    for (size_t i = 0; hazard && i < link->judgement.remark_count; i++) {
        RemarkKind kind = link->judgement.remarks[i].kind;
        if (kind == REMARK_UNMATCHED_INPUT || kind == REMARK_STAGE_MISMATCH) {
            judgement_free(&link->judgement);
            doubt(&link->judgement, hazard);
        }
    }
}

void check_link(Link *link)
{
    bool is_refused = false, is_sound = link->count > 0;
    for (size_t i = 0; i < link->count; i++) {
        const Unit *unit = link->units[i];
        is_refused |= unit->judgement.verdict == VERDICT_REFUSED;
        is_sound &= has_sound_outline(unit);
        if (unit->judgement.verdict == VERDICT_NOT_CHECKED)
            doubt(&link->judgement, unit->judgement.reason);
    }
    if (is_sound && check_versions(link)) {
        check_stages(link);
        Stage last = STAGE_COUNT;
        for (const Stage *stage = stages; stage < stages + COUNT_OF(stages); stage++) {
            if (!has_stage(link, *stage))
                continue;
            if (!is_refused)
                check_within_stage(link, *stage);
            if (last != STAGE_COUNT)
                check_interface(link, last, *stage);
            if (last != STAGE_COUNT && *stage == STAGE_FRAGMENT && link->judgement.verdict != VERDICT_REFUSED)
                check_rasterized(link, last);
            last = *stage;
        }
        take_back_mismatches(link);
        check_built_in_invariance(link, "gl_FragCoord", "gl_Position");
        check_built_in_invariance(link, "gl_PointCoord", "gl_PointSize");
        check_uniforms(link);
        check_limits(link);
    }
    if (is_refused)
        link->judgement.verdict = VERDICT_REFUSED;
}
