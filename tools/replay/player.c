#include "tools/replay/player.h"

#include <stdlib.h>

#include "api/memory.h"
#include "tools/replay/driver_gaps.h"
#include "tools/replay/special_calls.h"
#include "tools/replay/translate/arguments.h"
#include "tools/replay/translate/driver_state.h"
#include "tools/replay/translate/objects.h"
#include "tools/replay/translate/pinned_memory.h"
#include "tools/replay/translate/programs.h"
#include "tools/replay/winsys/contexts.h"
#include "tools/replay/winsys/glyph.h"
#include "tools/replay/winsys/surfaces.h"

Player *player_create(PlayerOptions options, Text *error)
{
    EglHandle display = driver_open(error);
    if (!display)
        return NULL;
    Player *player = allocate(1, sizeof *player);
    player->options = options;
    player->display = display;
    player->thread = 1;
    return player;
}

void player_destroy(Player *player)
{
    if (!player)
        return;
    contexts_free(player);
    surfaces_free(player);
    REAL(eglTerminate, player->display);
    arrays_free(player);
    number_map_clear(&player->egl_images, NULL);
    number_map_clear(&player->complaints, NULL);
    free(player);
}

const PlayerCounts *player_counts(const Player *player)
{
    return &player->counts;
}

const SurfaceFact *player_shown_surface(const Player *player)
{
    const PlayedSurface *surface = surfaces_find(player, player->shown);
    return surface ? &surface->fact : NULL;
}

static void play_object_fact(Player *player, const Fact *fact)
{
    if (fact->kind == FACT_SHADER)
        gaps_compare_shader(player, &fact->shader);
    else if (fact->kind == FACT_PROGRAM)
        programs_match_link(player, &fact->program);
    else if (fact->kind == FACT_FRAMEBUFFER)
        gaps_compare_framebuffer(player, &fact->framebuffer);
    else if (fact->kind == FACT_GLYPH)
        glyph_compile(player, &fact->glyph);
    else
        driver_write_mapping(player, &fact->buffer_write);
}

Played player_fact(Player *player, const Fact *fact)
{
    player->call = NULL;
    switch (fact->kind) {
    case FACT_THREAD:
        player->thread = fact->thread.id;
        contexts_unbind(player);
        break;
    case FACT_CONTEXT:
        contexts_add(player, &fact->context);
        break;
    case FACT_CONTEXT_END:
        contexts_end(player, fact->context_end.id);
        break;
    case FACT_SURFACE:
        surfaces_describe(player, &fact->surface);
        break;
    case FACT_CURRENT:
        contexts_set_current(player, &fact->current);
        break;
    case FACT_CLIENT_ARRAY:
        arrays_take_data(player, &fact->client_array);
        break;
    case FACT_SHADER:
    case FACT_PROGRAM:
    case FACT_FRAMEBUFFER:
    case FACT_GLYPH:
    case FACT_BUFFER_WRITE:
        if (contexts_bind(player))
            play_object_fact(player, fact);
        break;
    default:
        break;
    }
    return player->failed ? PLAYED_FAILURE : PLAYED_EVENT;
}

static void follow_call(Player *player, const Call *call, const Plan *plan, const Value *args, Value result)
{
    if (plan->traits & TRAIT_DEFINES_IMAGE)
        gaps_compare_error(player, call);
    if (plan->traits & TRAIT_CREATES_OR_DELETES)
        objects_follow(player, call, args, result);
    if (plan->traits & TRAIT_FINDS_SLOT)
        programs_learn_slot(player, call, args, result);
    if (plan->traits & TRAIT_READS_BACK && player->options.verify)
        arguments_compare_outputs(player, call, args);
    if (plan->traits & TRAIT_CHOOSES_BUFFERS)
        surfaces_follow_buffers(player, call);
}

static void play_gl_call(Player *player, const Call *call, const Plan *plan)
{
    Value args[MAX_PARAMETERS];
    if (plan->traits & TRAIT_IGNORED)
        return;
    if ((player->context->lesser || !plan->address) && !gaps_allow_call(player, call, plan))
        return;
    if (plan->traits & TRAIT_SPECIAL && !(call = special_prepare(player, call)))
        return;
    player->call = call;
    bool playable = arguments_translate(player, call, plan, args);
    if (plan->traits & TRAIT_DRAWS) {
        if (playable && arrays_begin_draw(player, call, args))
            plan->invoke(plan->address, args);
        arrays_end_draw(player);
    } else if (playable) {
        if (plan->traits & TRAIT_CHANGES_ARRAYS)
            arrays_note_change(&player->context->arrays, call);
        if (plan->traits & TRAIT_DEFINES_IMAGE)
            driver_clear_errors();
        follow_call(player, call, plan, args, plan->invoke(plan->address, args));
    }
}

static Played play_indirectly(Player *player, const Call *call, Plan *plan)
{
    if (!plan->made)
        *plan = plan_make(call->function);
    player->call = call;
    Played played = PLAYED_EVENT;
    if (plan->traits & TRAIT_WINDOW_SYSTEM) {
        played = special_window_system(player, call);
    } else if (contexts_bind(player)) {
        const SurfaceFact *surface = player->draw ? &player->draw->fact : NULL;
        if (surface && function_ends_frame(call->function, surface->window && !surface->double_buffered)) {
            player->shown = surface->id;
            played = PLAYED_FRAME;
        }
        if (plan->traits & TRAIT_BUFFER_TARGET && call->args[0].u == GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD)
            pinned_play(player, call, plan, play_gl_call);
        else
            play_gl_call(player, call, plan);
    } else if (!player->failed && !player->counts.calls_without_context++) {
        complain(player, PLAY_NOTE,
                 "this call, like any that a thread makes with no current context, does nothing");
    }
    arena_clear(&player->scratch);
    player->counts.frames += played == PLAYED_FRAME;
    return player->failed ? PLAYED_FAILURE : played;
}

Played player_call(Player *player, const Call *call)
{
    Plan *plan = &player->plans[call->function];
    player->counts.calls++;
    if (!plan->direct || !player->direct)
        return play_indirectly(player, call, plan);
    plan->invoke(plan->address, call->args);
    return PLAYED_EVENT;
}
