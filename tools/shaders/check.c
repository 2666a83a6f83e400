#include "tools/shaders/check.h"

#include <stdio.h>

#include "api/memory.h"
#include "tools/glsl/judge.h"
#include "validators/program/stages.h"
#include "validators/shader/build.h"
#include "validators/shader/excerpt.h"

/* Of one rule in one finding. */
enum { MOST_REMARKS = 50 };

static const RuleId rule_of_kind[REMARK_KIND_COUNT] = {
    [REMARK_VERSION] = RULE_SHADER_VERSION,
    [REMARK_EXTENSION] = RULE_SHADER_EXTENSION,
    [REMARK_LATE_EXTENSION] = RULE_SHADER_EXTENSION,
    [REMARK_REMOVED] = RULE_SHADER_REMOVED,
    [REMARK_REDECLARED] = RULE_SHADER_LANGUAGE,
    [REMARK_NO_PRECISION] = RULE_SHADER_PRECISION,
    [REMARK_WEBGL] = RULE_SHADER_WEBGL,
    [REMARK_LANGUAGE] = RULE_SHADER_LANGUAGE,
    [REMARK_UNMATCHED_INPUT] = RULE_LINK_INTERFACE,
    [REMARK_STAGE_MISMATCH] = RULE_LINK_INTERFACE,
    [REMARK_MIXED_VERSIONS] = RULE_LINK_VERSIONS,
    [REMARK_LINK] = RULE_LINK_INVALID,
    [REMARK_UNPORTABLE] = RULE_SHADER_UNPORTABLE,
    [REMARK_NEVER_WRITTEN] = RULE_SHADER_NEVER_WRITTEN,
    [REMARK_NO_POSITION] = RULE_LINK_NO_POSITION,
    [REMARK_UNWRITTEN_INPUT] = RULE_LINK_UNWRITTEN_INPUT,
    [REMARK_LIMIT] = RULE_LINK_LIMIT,
};

static RuleId rule_of(const Target *target, const Build *build, const Remark *remark)
{
    if (target->live && remark_refuses(remark->kind))
        return build->kind == BUILD_COMPILE ? RULE_SHADER_LENIENT : RULE_LINK_LENIENT;
    return rule_of_kind[remark->kind];
}

static const Judgement *judge_build(const Target *target, const Build *build)
{
    static Judge *judge;
    if (!judge)
        judge = judge_create();
    ShaderSource *sources = allocate(build->source_count, sizeof *sources);
    for (size_t i = 0; i < build->source_count; i++) {
        const Source *source = build->sources[i];
        sources[i] = (ShaderSource){source->type, source->text, source->length, source->string_lengths,
                                    source->string_count};
    }
    const Judgement *judgement =
        build->kind == BUILD_COMPILE
            ? judge_shader(judge, target, sources)
            : judge_link(judge, target, sources, build->source_count, build->is_separable);
    free(sources);
    return judgement;
}

/* "fragment shader 3" */
static void describe_shader(Text *text, const Source *source)
{
    const char *kind = shader_kind(stage_of_type(source->type));
    if (source->shader.name)
        text_printf(text, "%s %u", kind, source->shader.name);
    else
        text_printf(text, "the %s", kind);
}

static void describe_verdict(Text *text, const Check *check, const Build *build, const Remark *remark)
{
    bool is_compile = build->kind == BUILD_COMPILE;
    if (is_compile)
        describe_shader(text, build->sources[0]);
    else
        text_printf(text, "program %u", build->program->name);
    if (remark_refuses(remark->kind) && check->target->live)
        text_printf(text, " %s only on a lenient driver", is_compile ? "compiles" : "links");
    else if (remark_refuses(remark->kind) || remark->kind == REMARK_LIMIT)
        text_printf(text, " %s %s on %s", remark->kind == REMARK_LIMIT ? "may not" : "does not",
                    is_compile ? "compile" : "link", check->target->name);
    text_add(text, ": ");
}

static void describe_place(Text *text, const Build *build, const Remark *remark)
{
    if (build->kind != BUILD_COMPILE) {
        describe_shader(text, build->sources[remark->shader]);
        text_add(text, ", ");
    }
    if (remark->place.string)
        text_printf(text, "string %u, ", remark->place.string);
    text_printf(text, "line %u: ", remark->place.line);
}

static void mention_shader(Check *check, const Source *source)
{
    mention(check, source->shader.name ? &source->shader : NULL);
}

/* `previous` is null for the first of a finding. */
static void word_remark(Check *check, const Build *build, const Remark *remark, const Remark *previous)
{
    const Place *place = &remark->place;
    Text text = {0};
    if (!previous)
        describe_verdict(&text, check, build, remark);
    if (place->row)
        describe_place(&text, build, remark);
    word(check, "%s%s", text_string(&text), remark->message);
    text_free(&text);
    mention(check, build->program);
    if (place->row || build->kind == BUILD_COMPILE)
        mention_shader(check, build->sources[remark->shader]);
    if (place->row && !(previous && previous->shader == remark->shader && previous->place.row == place->row))
        note_excerpt(check, build->sources[remark->shader],
                     (SourceLine){.row = place->row, .string = place->string, .line = place->line},
                     remark->message);
}

/* All the remarks of a rule make one finding. Its fix is the last remark's, and the others' stand with them.
 */
static void word_remarks(Check *check, const Build *build, const Judgement *judgement, RuleId rule)
{
    size_t count = 0;
    const Remark *last = NULL;
    for (size_t i = 0; i < judgement->remark_count; i++) {
        const Remark *remark = &judgement->remarks[i];
        if (rule_of(check->target, build, remark) != rule || ++count > MOST_REMARKS)
            continue;
        if (last && last->fix && !(remark->fix && strcmp(last->fix, remark->fix) == 0))
            note(check, "fix: %s", last->fix);
        word_remark(check, build, remark, last);
        last = remark;
    }
    if (count > MOST_REMARKS)
        note(check, "and %zu more", count - MOST_REMARKS);
    if (last && last->fix)
        advise(check, "%s", last->fix);
}

static void add_rules(RuleSet *set, const Target *target, const Build *build)
{
    const Judgement *judgement = judge_build(target, build);
    for (size_t i = 0; i < judgement->remark_count; i++)
        set->has[rule_of(target, build, &judgement->remarks[i])] = true;
}

static const char *check_source(Check *check, const Build *build, const TargetList *targets)
{
    RuleSet passed = {.has[RULE_LINK_NO_POSITION] = build->has_feedback};
    /* The named targets have had their turn, and `auto` does not repeat their warnings. */
    for (const Target *other = targets->targets; other < targets->targets + targets->count; other++)
        if (check->target->live && !other->live && has_shading_language(other))
            add_rules(&passed, other, build);
    const Judgement *judgement = judge_build(check->target, build);
    for (size_t i = 0; i < judgement->remark_count; i++) {
        RuleId rule = rule_of(check->target, build, &judgement->remarks[i]);
        if (!passed.has[rule] && violate(check, rule))
            word_remarks(check, build, judgement, rule);
        passed.has[rule] = true;
    }
    return judgement->verdict == VERDICT_NOT_CHECKED ? judgement->reason : NULL;
}

static void check_point_size(Check *check, const Build *build)
{
    if (!judge_build(check->target, build)->lacks_point_size)
        return;
    report(check, RULE_POINT_SIZE_UNWRITTEN,
           "program %u never writes gl_PointSize, so the size of its points is undefined on %s",
           build->program->name, check->target->name);
    mention(check, build->program);
    for (size_t i = 0; i < build->source_count; i++)
        if (build->sources[i]->type == GL_VERTEX_SHADER)
            mention_shader(check, build->sources[i]);
}

static const char *find_obstacle(const Build *build)
{
    for (size_t i = 0; i < build->source_count; i++) {
        if (!build->sources[i]->text)
            return "a source is too long, or was not captured";
        if (!build->sources[i]->type)
            return "a shader is of a stage that glvet does not know";
    }
    return build->source_count ? NULL : "a program was loaded as a binary";
}

static const char *check_build(Check *check, const Build *build, const TargetList *targets)
{
    if (!has_shading_language(check->target))
        return NULL;
    const char *obstacle = find_obstacle(build);
    if (build->kind != BUILD_POINTS)
        return obstacle ? obstacle : check_source(check, build, targets);
    if (!obstacle)
        check_point_size(check, build);
    return NULL;
}

void shaders_check(ValidatorThread *thread, const Build *build)
{
    build_check(thread, build, check_build);
}
