/* What shaders write is seen only after a glMemoryBarrier with the bit for the way in which it is then used.
 * GL 4.6 core §7.13.2; ES 3.2 §7.11.2. */
#include <inttypes.h>

#include "api/describe.h"
#include "api/memory.h"
#include "validators/ordering/handlers.h"

typedef struct Store {
    Stamp stamp; /* none for a free place */
    Portion portion;
    Members members;
    Via via;
    GLuint index; /* the binding or the unit */
    GLuint program;
    bool is_atomic;        /* it built on what was there with atomic operations */
    bool is_coherent_draw; /* it was a draw whose shaders keep their own accesses in order */
    bool was_read;         /* after the right barrier, so that it is done when that read is */
} Store;

/* Enough for buffers that take turns by ranges. To forget the oldest can only hide a mistake. */
enum { REMEMBERED_STORES = 4 };

struct ShaderStores {
    Store items[REMEMBERED_STORES];
};

static const GLbitfield barriers_by_region =
    GL_ATOMIC_COUNTER_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT |
    GL_SHADER_STORAGE_BARRIER_BIT | GL_TEXTURE_FETCH_BARRIER_BIT | GL_UNIFORM_BARRIER_BIT;

bool has_barrier_after(const Check *check, const Stamp *stamp, GLbitfield bits)
{
    const OrderingState *state = issuer_of(check, stamp);
    for (; state && bits; bits &= bits - 1)
        if (state->barrier_ticks[__builtin_ctz(bits)] > stamp->tick)
            return true;
    return !state;
}

static void apply_barrier(Check *check)
{
    OrderingState *state = &check->context->ordering;
    state->barrier = stamp_call(check);
    state->barrier_bits = arg_uint(check, ARG_barriers) & (check->variant ? barriers_by_region : UINT32_MAX);
    for (int bit = 0; bit < BARRIER_BITS; bit++)
        if (state->barrier_bits >> bit & 1)
            state->barrier_ticks[bit] = state->barrier.tick;
}

static bool goes_through_shader(const Touch *touch)
{
    return touch->use && touch->use->via & VIA_STORES;
}

/* As in appending to a list, there may be plain stores too. */
static bool is_atomic(Access access)
{
    return access & ACCESS_ATOMIC || (access & ACCESS_READS && !(access & ACCESS_LOADS));
}

static bool is_coherent_draw(const Check *check, const Touch *touch)
{
    return check->does->effect != EFFECT_DISPATCH && touch->use->program->outline.has_coherent;
}

static bool meets(const Check *check, const Store *store, const Touch *touch)
{
    return is_own(check, &store->stamp) && portions_overlap(store->portion, known_portion(touch));
}

/* Members can be told apart only in storage blocks that start at the same byte. */
static UsedMembers members_beside(const Store *store, const Touch *touch)
{
    bool is_comparable = store->via == VIA_STORAGE_BLOCK && touch->use->via == VIA_STORAGE_BLOCK &&
                         store->portion.span.offset == touch->portion.span.offset;
    return is_comparable ? touch->use->block->members : (UsedMembers){ALL_MEMBERS, ALL_MEMBERS};
}

static bool reads_members_of(const Store *store, const Touch *touch)
{
    return touch->access & ACCESS_READS && members_overlap(store->members, members_beside(store, touch).read);
}

static bool writes_members_of(const Store *store, const Touch *touch)
{
    return touch->access & ACCESS_WRITES &&
           members_overlap(store->members, members_beside(store, touch).written);
}

/* A shader may read and write any part of what is bound, so that what looks like a race may be none. */
static RuleId rule_between_shaders(const Check *check, const Store *store, const Touch *touch)
{
    bool is_same_program = store->program == touch->use->program->object.name;
    /* A program that updates in place may read only members that it leaves alone. */
    bool is_next_step = is_same_program && store->was_read && touch->access & ACCESS_MAY_WRITE;
    if (is_next_step || (store->is_coherent_draw && is_coherent_draw(check, touch)))
        return RULE_COUNT;
    /* Atomic operations need no order among themselves, but must start from what was stored. */
    bool joins_in =
        store->is_atomic && is_atomic(touch->access) && (is_same_program || !(touch->access & ACCESS_LOADS));
    if (reads_members_of(store, touch) && !joins_in)
        return RULE_BARRIER_MISSING;
    bool has_any_barrier = check->context->ordering.barrier.tick > store->stamp.tick;
    return writes_members_of(store, touch) && !is_same_program && !has_any_barrier
               ? RULE_BARRIER_BETWEEN_WRITES
               : RULE_COUNT;
}

/* The latest call that may have told a program which part of a block or an image to work on, or 0. */
static uint64_t steered_at(const Check *check, const Program *program)
{
    uint64_t latest = 0;
    for (size_t i = 0; program && i < program->uniforms.count; i++) {
        const Resource *uniform = &program->uniforms.items[i];
        if ((uniform->type->base == GLSL_INT || uniform->type->base == GLSL_UINT) && uniform->set_at > latest)
            latest = uniform->set_at;
    }
    const BufferRanges *ranges = buffer_ranges(check->context, GL_UNIFORM_BUFFER);
    for (size_t i = 0; program && i < program->blocks.count; i++) {
        GLuint binding = program->blocks.items[i].binding;
        const BufferRange *range = binding < ranges->count ? &ranges->items[binding] : NULL;
        if (range && range->buffer && range->bound_at > latest)
            latest = range->bound_at;
        if (range && range->buffer && range->buffer->object.change.stamp.n > latest)
            latest = range->buffer->object.change.stamp.n;
    }
    return latest;
}

/* A program that is steered may write a slice of what is bound, which is then no more than a half. */
static bool may_be_other_slice(const Check *check, const Store *store, const Touch *touch)
{
    const Program *writer = object_find(check->context, OBJECT_PROGRAM, store->program);
    if (store->via == VIA_COUNTER || !steered_at(check, writer))
        return false;
    /* Of many commands, the touch has only the first. */
    if (touch->use && touch->use->via == VIA_COMMANDS && has_arg(check, ARG_drawcount))
        return false;
    if (!goes_through_shader(touch))
        return touched_buffer(touch) ? touch->portion.span.size <= store->portion.span.size / 2
                                     : touch->is_patch;
    const Program *user = touch->use->program;
    return steered_at(check, user) > (user == writer ? store->stamp.n : 0);
}

/* Which of its levels a sampler reads is up to the shader. The base level is taken to be among them, unless
 * shaders work on the texture level by level. */
static bool may_be_other_level(const Touch *touch)
{
    Span levels = touch->portion.span;
    if (!touch->use || touch->use->via != VIA_SAMPLER || touched_buffer(touch) || levels.size == 1)
        return false;
    for (const Store *each = touch->object->stores->items, *end = each + REMEMBERED_STORES; each < end;
         each++)
        if (each->stamp.tick && each->portion.span.offset != levels.offset)
            return true;
    return false;
}

/* RULE_COUNT when the touch is in order, or may be. */
static RuleId rule_broken(const Check *check, const Store *store, const Touch *touch)
{
    if (!touch->barriers || !meets(check, store, touch) ||
        has_barrier_after(check, &store->stamp, touch->barriers) || may_be_other_level(touch) ||
        may_be_other_slice(check, store, touch))
        return RULE_COUNT;
    if (goes_through_shader(touch))
        return rule_between_shaders(check, store, touch);
    /* A write needs only that the shader is done. */
    bool overtakes = touch->access & ACCESS_WRITES && !store->was_read && is_in_flight(check, &store->stamp);
    return touch->access & ACCESS_READS || overtakes ? RULE_BARRIER_MISSING : RULE_COUNT;
}

static const char *barrier_name(GLbitfield barriers)
{
    return enum_name_in_group(GROUP_MemoryBarrierMask, barriers & -barriers);
}

static void note_last_barrier(Check *check, const Store *store)
{
    const OrderingState *state = &check->context->ordering;
    Text bits = {0};
    describe_bitfield(&bits, GROUP_MemoryBarrierMask, state->barrier_bits);
    if (state->barrier.tick > store->stamp.tick)
        note(check, "%s has only %s; a bit names how the data is used next, not how it was written",
             stamp_text(&state->barrier).text, text_string(&bits));
    else if (state->barrier.n > store->stamp.n)
        note(check, "%s took effect at once, as it does not go into a display list",
             stamp_text(&state->barrier).text);
    else if (state->barrier.tick && state->barrier.frame == store->stamp.frame)
        note(check, "%s came before the write", stamp_text(&state->barrier).text);
    if (state->completed > store->stamp.tick)
        note(check, "a wait for the GPU is no barrier: it leaves caches as they are");
    text_free(&bits);
}

static void report_store(Check *check, RuleId rule, const char *use, const Store *store, const Touch *touch)
{
    word(check, "%s, which a shader wrote in %s, with no glMemoryBarrier(%s) in between", use,
         stamp_text(&store->stamp).text, barrier_name(touch->barriers));
    mention(check, touch->object);
    note(check, "program %u wrote it through %s %u", store->program,
         store->via == VIA_IMAGE     ? "the image on unit"
         : store->via == VIA_COUNTER ? "an atomic counter at binding"
                                     : "the storage block at binding",
         store->index);
    note_last_barrier(check, store);
    if (rule == RULE_BARRIER_MISSING)
        advise(check, "call glMemoryBarrier(%s) after call %" PRIu64 " and before %s",
               barrier_name(touch->barriers), store->stamp.n,
               touch->barriers == GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT ? "the fence or glFinish" : "this one");
}

void check_barrier(Check *check, const Touch *touch)
{
    const Store *store = touch->object->stores->items;
    for (const Store *end = store + REMEMBERED_STORES; store < end; store++) {
        RuleId rule = rule_broken(check, store, touch);
        if (rule == RULE_COUNT)
            continue;
        if (violate(check, rule)) {
            Text use = touch_text(check, touch);
            report_store(check, rule, text_string(&use), store, touch);
            text_free(&use);
        }
        return;
    }
}

/* GL 4.6 core §6.2. The program's reads are not seen, but its wait tells that they are coming. */
static void check_mapped_buffer(Check *check, Buffer *buffer, uint64_t tick)
{
    const GLbitfield needed = GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT;
    if (!buffer || !buffer->object.stores || !buffer->mapped_at ||
        (buffer->map_access & (needed | GL_MAP_COHERENT_BIT)) != needed)
        return;
    const Touch touch = {&buffer->object,
                         {mapped_span(buffer), WHOLE_SPAN},
                         ACCESS_READ_ONLY,
                         GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT};
    const Store *store = buffer->object.stores->items;
    for (const Store *end = store + REMEMBERED_STORES; store < end; store++) {
        if (store->stamp.tick > tick || !is_in_flight(check, &store->stamp) ||
            rule_broken(check, store, &touch) == RULE_COUNT || !violate(check, RULE_BARRIER_MISSING))
            continue;
        Text use = {0};
        text_printf(&use, "the program waits to read its persistent mapping of %s", object_text(buffer).text);
        report_store(check, RULE_BARRIER_MISSING, text_string(&use), store, &touch);
        text_free(&use);
        return;
    }
}

/* A program that uses the bit at all may be waiting for something else. */
void check_mapped_stores(Check *check, uint64_t tick)
{
    const OrderingState *state = &check->context->ordering;
    if (state->barrier_ticks[__builtin_ctz(GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT)])
        return;
    for (size_t i = 0; i < REMEMBERED_MAPPINGS; i++)
        if (state->stored_mappings[i])
            check_mapped_buffer(check, object_find(check->context, OBJECT_BUFFER, state->stored_mappings[i]),
                                tick);
}

static void check_finish(Check *check)
{
    check_mapped_stores(check, check->context->ordering.tick);
}

static void add_store(Check *check, const Touch *touch)
{
    OrderingState *state = &check->context->ordering;
    Object *object = touch->object;
    if (!object->stores)
        object->stores = allocate(1, sizeof *object->stores);
    Store *oldest = object->stores->items;
    for (Store *store = oldest; store < object->stores->items + REMEMBERED_STORES; store++) {
        if (portions_overlap(store->portion, touch->portion) && writes_members_of(store, touch))
            *store = (Store){0};
        if (store->stamp.tick < oldest->stamp.tick)
            oldest = store;
    }
    const DrawUse *use = touch->use;
    *oldest = (Store){state->command,
                      touch->portion,
                      use->via == VIA_STORAGE_BLOCK ? use->block->members.written : ALL_MEMBERS,
                      use->via,
                      use->index,
                      use->program->object.name,
                      is_atomic(touch->access),
                      is_coherent_draw(check, touch)};
    state->has_stores = true;
    if (touched_buffer(touch) && touched_buffer(touch)->storage_flags & GL_MAP_PERSISTENT_BIT)
        state->stored_mappings[object->name % REMEMBERED_MAPPINGS] = object->name;
}

void follow_stores(Check *check, const Touch *touch)
{
    ShaderStores *stores = touch->object->stores;
    for (size_t i = 0; stores && i < REMEMBERED_STORES; i++) {
        Store *store = &stores->items[i];
        if (!portions_overlap(store->portion, touch->portion))
            continue;
        if (touch->access & ACCESS_MAY_WRITE && !goes_through_shader(touch))
            *store = (Store){0};
        else if (touch->access & ACCESS_MAY_READ && has_barrier_after(check, &store->stamp, touch->barriers))
            store->was_read = true;
    }
    if (goes_through_shader(touch) && touch->access & ACCESS_WRITES)
        add_store(check, touch);
}

const Handler barrier_handlers[] = {
    {FOR(FN_glMemoryBarrier), NULL, apply_barrier},
    {FOR(FN_glMemoryBarrierByRegion), NULL, apply_barrier, .variant = true},
    {FOR(FN_glFinish), check_finish},
    {0},
};
