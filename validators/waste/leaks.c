/* Objects that are made frame after frame, and then neither used nor deleted. A loading screen ends, and what
 * a cache holds is used again. */
#include <inttypes.h>

#include "validators/names/history.h"
#include "validators/program/uses.h"

enum {
    LOADING_FRAMES = 3000,  /* how long an object may be waiting for its first draw */
    IDLE_FRAMES = 100,      /* how long one must lie unused to count as abandoned */
    LEAST_ABANDONED = 24,   /* from one call site, */
    ABANDONED_PER_USED = 9, /* and for each of that site's that is in use */
    REVIEW_INTERVAL = 16,
};

static bool holds_objects(ObjectKind kind)
{
    return kind == OBJECT_VERTEX_ARRAY || kind == OBJECT_FRAMEBUFFER || kind == OBJECT_TRANSFORM_FEEDBACK ||
           kind == OBJECT_PROGRAM_PIPELINE;
}

/* As on a loading screen. */
static bool awaits_first_use(const Object *object)
{
    switch (object->kind) {
    case OBJECT_TEXTURE:
        return ((const Texture *)object)->images && !((const Texture *)object)->sampled &&
               !object->has_served;
    case OBJECT_BUFFER:
        return ((const Buffer *)object)->size && !object->has_served;
    case OBJECT_VERTEX_ARRAY:
    case OBJECT_PROGRAM:
        return !object->has_served;
    case OBJECT_SHADER:
        return ((const Shader *)object)->unlinked_at;
    case OBJECT_DISPLAY_LIST:
        return !object->found_in_frame;
    default:
        return false;
    }
}

typedef struct Review {
    Census *census;
    uint64_t frame;
    bool leaks_holders;
} Review;

/* Null when more sites than there is room for have made objects. */
static Maker *maker_at(Census *census, uint32_t site)
{
    for (Maker *maker = census->makers; maker < census->makers + MAX_MAKERS; maker++) {
        if (!maker->abandoned && !maker->in_use)
            maker->site = site;
        if (maker->site == site)
            return maker;
    }
    return NULL;
}

static void judge_name(void *user, const NameOrigin *origin, const Object *object)
{
    const Review *review = user;
    const Growth *growth = &review->census->growth;
    if (origin->call < growth->began_at || origin->frame + IDLE_FRAMES > review->frame)
        return;
    /* What holds a shader is a program, and to delete the shader frees nothing while that lives. */
    bool is_held = object && object->references > 1;
    bool is_kept = is_held && (!review->leaks_holders || object->kind == OBJECT_SHADER);
    bool is_in_use =
        is_kept || (object && (object->has_handle || object->found_in_frame + IDLE_FRAMES > review->frame));
    if (!is_in_use && !is_held && object && awaits_first_use(object) &&
        review->frame - growth->first_frame < LOADING_FRAMES)
        return;
    Maker *maker = maker_at(review->census, origin->site);
    if (maker && is_in_use)
        maker->in_use++;
    else if (maker && !maker->abandoned++)
        maker->oldest = origin->name;
}

static void report_leak(Check *check, const Growth *growth, const Maker *maker, size_t count)
{
    ObjectKind kind = check->does->object;
    const char *noun = object_kind_name(kind);
    report(check, RULE_OBJECT_LEAK,
           "%s objects leak: their number has grown from %zu to %zu in %" PRIu64
           " frames, and %u that were made here are no longer used",
           noun, growth->first_count, count, current_frame(check) - growth->first_frame, maker->abandoned);
    note(check,
         "the first of those was made at call %" PRIu64 ", and has not been used for at least %d frames",
         name_made_at(check->context, kind, maker->oldest), IDLE_FRAMES);
    advise(check, "make the %s once and keep it, or delete it with %s after its last use", noun,
           newest_function(EFFECT_DELETE, kind));
}

static void apply_create(Check *check)
{
    WasteState *state = &check->context->waste;
    ObjectKind kind = check->does->object;
    Census *census = &state->censuses[kind];
    Growth *growth = &census->growth;
    const NameTable *table = names_of_kind(check->context, kind);
    size_t count = name_table_count(table);
    uint64_t frame = current_frame(check);
    bool has_grown = growth_follow(growth, check->call->n, frame, count);
    if (has_grown && growth->frames >= REVIEW_INTERVAL)
        state->watches_until = frame + LONGEST_PAUSE;
    if (!growth_is_lasting(growth))
        return;
    if (has_grown && frame >= census->review_frame) {
        census->review_frame = frame + REVIEW_INTERVAL;
        memset(census->makers, 0, sizeof census->makers);
        name_table_visit_origins(table, judge_name, &(Review){census, frame, state->leaks_holders});
    }
    for (Maker *maker = census->makers; maker < census->makers + MAX_MAKERS; maker++) {
        if (maker->site != check->call->site || maker->abandoned < LEAST_ABANDONED ||
            maker->abandoned / ABANDONED_PER_USED < maker->in_use)
            continue;
        report_leak(check, growth, maker, count);
        maker->abandoned = 0;
        state->leaks_holders |= holds_objects(kind);
    }
}

static void mark_served(void *object)
{
    if (object)
        ((Object *)object)->has_served = true;
}

static void mark_use(Check *check, const DrawUse *use, void *user)
{
    (void)check, (void)user;
    mark_served(use->range.buffer);
    mark_served(use->texture);
}

static bool is_watching(const Check *check)
{
    return check->context->waste.watches_until && current_frame(check) < check->context->waste.watches_until;
}

static void follow_draw(Check *check)
{
    if (!is_watching(check) || state_is_unchanged(check))
        return;
    mark_served(check->context->arrays.bound);
    RunningPrograms running = running_programs(check);
    for (size_t i = 0; i < running.count; i++)
        mark_served((Program *)running.items[i]);
    visit_uses(check, VIA_ANY, mark_use, NULL);
}

/* A buffer for a transfer serves without a draw. */
static void apply_bind_buffer(Check *check)
{
    GLenum target = arg_uint(check, ARG_target);
    if (target == GL_PIXEL_PACK_BUFFER || target == GL_PIXEL_UNPACK_BUFFER || target == GL_COPY_READ_BUFFER)
        mark_served(buffer_bound(check->context, target));
}

/* So does a render target. */
static void apply_attach(Check *check)
{
    mark_served(object_find(check->context, OBJECT_TEXTURE, arg_uint(check, ARG_texture)));
}

static void apply_handle(Check *check)
{
    Object *texture = object_find(check->context, OBJECT_TEXTURE, arg_uint(check, ARG_texture));
    Object *sampler = object_find(check->context, OBJECT_SAMPLER, arg_uint(check, ARG_sampler));
    if (texture)
        texture->has_handle = true;
    if (sampler)
        sampler->has_handle = true;
}

static bool attaches_texture(FunctionId function)
{
    return function_is(function, EFFECT_ATTACH, OBJECT_FRAMEBUFFER) && function_takes(function, ARG_texture);
}

static bool creates(FunctionId function)
{
    const Semantics *does = &semantics[function];
    return does->creates >= 0 && does->object != OBJECT_NONE &&
           (does->effect == EFFECT_CREATE || does->effect == EFFECT_BUILD);
}

const Handler leak_handlers[] = {
    {.serves = creates, .apply = apply_create},
    {.serves = function_has_uses, .check = follow_draw, .only_doubts = true},
    {FOR(FN_glBindBuffer), NULL, apply_bind_buffer},
    {.serves = attaches_texture, .apply = apply_attach},
    {FOR(FN_glGetTextureHandleARB, FN_glGetTextureHandleNV, FN_glGetTextureSamplerHandleARB,
         FN_glGetTextureSamplerHandleNV, FN_glGetImageHandleARB, FN_glGetImageHandleNV),
     NULL, apply_handle},
    {0},
};
