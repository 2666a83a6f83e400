#include "tools/why/textures.h"

#include "validators/program/uses.h"

typedef struct Visit {
    TextureVisitor *visit;
    void *user;
} Visit;

static void pass_use(Check *check, const DrawUse *use, void *user)
{
    (void)check;
    const Visit *visit = user;
    TextureUse passed = {use->texture, use->access & ACCESS_MAY_READ, use->access & ACCESS_MAY_WRITE};
    if (use->image) {
        passed.writes &= use->image->access != GL_READ_ONLY;
        passed.level = use->image->level;
        passed.layer = use->image->layer;
    }
    if (use->texture)
        visit->visit(visit->user, &passed);
}

static bool has_handles(const Check *check)
{
    RunningPrograms running = running_programs(check);
    for (size_t i = 0; i < running.count; i++)
        for (size_t each = 0; each < running.items[i]->sampler_count; each++)
            if (running.items[i]->samplers[each].unit == UNIT_UNKNOWN)
                return true;
    return false;
}

/* Which of the bound textures an assembly program samples is not known. */
static void visit_units(const Context *context, TextureVisitor *visit, void *user)
{
    bool has_assembly = context->draw.switches.enabled & SWITCHES_FRAGMENT;
    for (GLuint index = 0; index < context->texture.units_used && index < MAX_UNITS; index++) {
        const TextureUnit *unit = &context->texture.units[index];
        for (TextureKind kind = 0; kind < TEXTURE_KIND_COUNT; kind++)
            if (unit->bound[kind] &&
                (has_assembly || (unit->enabled && kind == (TextureKind)__builtin_ctz(unit->enabled))))
                visit(user, &(TextureUse){unit->bound[kind], .reads = true});
    }
}

void visit_textures(const Context *context, const Call *call, TextureVisitor *visit, void *user)
{
    const Semantics *does = &semantics[call->function];
    Check check = {call, does, role_positions[does->signature], &context->live, (Context *)context};
    visit_uses(&check, VIA_SAMPLER | VIA_IMAGE, pass_use, &(Visit){visit, user});
    if (has_handles(&check))
        visit(user, &(TextureUse){.reads = true});
    if (does->effect != EFFECT_DISPATCH && !program_of_stage(&context->programs, STAGE_FRAGMENT))
        visit_units(context, visit, user);
}
