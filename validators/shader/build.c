#include "validators/shader/build.h"

#include <stdio.h>

#include "validators/core/core.h"

typedef struct BuildDraft {
    Draft draft;
    const Build *build;
    BuildRules *rules;
} BuildDraft;

static const Target *target_at(const Validator *validator, const Build *build, size_t position)
{
    const Target *target = &validator->targets.targets[position];
    return target->live ? build->live : target;
}

void build_hand_over(const Check *check, Build build, BuildTargets under)
{
    ValidatorThread *thread = check->draft->thread;
    const Validator *validator = thread->validator;
    build.frame = validator->frame;
    build.live = &check->context->live;
    for (size_t i = 0; i < validator->targets.count; i++) {
        const Target *target = target_at(validator, &build, i);
        if (under == UNDER_ES ? target->es : target->live == (under == UNDER_AUTO))
            build.targets |= UINT32_C(1) << i;
    }
    if (!build.targets || !validator->host.check_build)
        return;
    objects_keep(check->context);
    validator->host.check_build(thread, &build);
    objects_let_go(check->context);
}

static void count_unchecked(UncheckedBuilds *unchecked, const char *why)
{
    if (!unchecked->count++)
        snprintf(unchecked->why, sizeof unchecked->why, "%s", why);
}

void build_check(ValidatorThread *thread, const Build *build, BuildRules *build_rules)
{
    Validator *validator = thread->validator;
    validator->frame = build->frame;
    Call call = *build->call;
    for (size_t i = 0; i < build->source_count; i++)
        call.content += build->sources[i]->hash;
    BuildDraft whole = {.build = build, .rules = build_rules};
    Draft *draft = &whole.draft;
    Check check = draft_start(draft, thread, &call);
    check.context = NULL;
    draft->check = &check;
    draft->way = WAY_OF_BUILD;
    bool is_counted = false;
    for (uint32_t rest = build->targets; rest; rest &= rest - 1) {
        size_t position = (size_t)__builtin_ctz(rest);
        check.target = target_at(validator, build, position);
        draft->target_bit = UINT32_C(1) << position;
        const char *why = build_rules(&check, build, &validator->targets);
        if (why)
            count_unchecked(&validator->requirements.unchecked_under[position], why);
        if (why && !is_counted)
            count_unchecked(&validator->requirements.unchecked, why);
        is_counted |= why != NULL;
    }
    draft_finish(draft);
}

bool build_check_again(const Draft *first, Check *check)
{
    const BuildDraft *whole = (const BuildDraft *)first;
    check->context = NULL;
    return !whole->rules(check, whole->build, &first->thread->validator->targets);
}

void unchecked_builds_describe(const UncheckedBuilds *unchecked, Text *text)
{
    text_add_count(text, unchecked->count);
    text_add(text, unchecked->count == 1 ? " compile or link: " : " compiles and links: ");
    text_add_printable(text, unchecked->why, strnlen(unchecked->why, sizeof unchecked->why));
}
