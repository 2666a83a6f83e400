#include "tools/report/frame_states.h"

#include <inttypes.h>

#include "api/hash.h"
#include "tools/common/options.h"
#include "tools/report/calls.h"
#include "tools/state/listing.h"

enum { MOST_DRAWS = 20000, MOST_BYTES = 48 << 20 };

/* Draws share most of their state, so each distinct text stands once in the page, and they cite its place. */
typedef struct Known {
    char *key;
    int place;
    UT_hash_handle hh;
} Known;

typedef struct Table {
    Known *known;
    cJSON *array;
} Table;

struct FrameStates {
    uint64_t frame;
    Follower *follower;
    Origins origins;
    bool awaits_draw; /* in the lists that a call of the frame is running */

    cJSON *json, *draws;
    size_t draw_count, bytes;
    Table items, sources, textures;
    TextureWish wishes[MOST_PICTURED_TEXTURES];
};

/* The place that a key has in the table. A new one gets the next. */
static int place_of(Table *table, const char *key, bool *is_new)
{
    Known *known = NULL;
    HASH_FIND_STR(table->known, key, known);
    *is_new = !known;
    if (!known) {
        known = allocate(1, sizeof *known);
        *known = (Known){copy_string(key), (int)HASH_COUNT(table->known)};
        HASH_ADD_KEYPTR(hh, table->known, known->key, strlen(key), known);
    }
    return known->place;
}

static int add_once(FrameStates *states, Table *table, const char *text, cJSON *(*make)(const char *text))
{
    bool is_new = false;
    int place = place_of(table, text, &is_new);
    if (is_new) {
        cJSON_AddItemToArray(table->array, make(text));
        states->bytes += strlen(text);
    }
    return place;
}

static int wish_for_texture(FrameStates *states, const StateItem *item, uint64_t n)
{
    char key[80];
    snprintf(key, sizeof key, "%" PRId64 " %u %" PRIu64, follower_context(states->follower)->shared->id,
             item->sampled, item->version);
    bool is_new = false;
    int place = place_of(&states->textures, key, &is_new);
    if (is_new && place < MOST_PICTURED_TEXTURES)
        states->wishes[place] = (TextureWish){n, {item->sampled, item->level}};
    return place;
}

static int add_item(FrameStates *states, const StateItem *item, uint64_t n)
{
    Text json = {0};
    text_add(&json, "{");
    item_add_identity(&json, item);
    text_add(&json, ",");
    item_add_value(&json, item, &states->origins);
    if (item->sampled)
        text_printf(&json, ",\"picture\":%d", wish_for_texture(states, item, n));
    if (item->source)
        text_printf(&json, ",\"source\":%d",
                    add_once(states, &states->sources, item->source->text, cJSON_CreateString));
    text_add(&json, "}");
    int place = add_once(states, &states->items, json.bytes, cJSON_CreateRaw);
    text_free(&json);
    return place;
}

static cJSON *state_json(FrameStates *states, uint64_t n)
{
    StateListing listing = state_list(states->follower, false);
    Text places = {0};
    for (size_t i = 0; i < listing.count; i++)
        text_printf(&places, "%c%d", i ? ',' : '[', add_item(states, &listing.items[i], n));
    text_add(&places, "]");
    cJSON *json = cJSON_CreateRaw(places.bytes);
    states->bytes += places.length;
    text_free(&places);
    state_listing_free(&listing);
    return json;
}

static void add_draw(FrameStates *states, const Call *call)
{
    if (++states->draw_count > MOST_DRAWS)
        return;
    cJSON *draw = call_json(call);
    const SiteFact *site = origins_find(&states->origins, call->site).site;
    Text place = {0};
    if (site)
        format_site(&place, site);
    cJSON_AddStringToObject(draw, "place", text_string(&place));
    text_free(&place);
    if (states->bytes < MOST_BYTES)
        cJSON_AddItemToObject(draw, "state", state_json(states, call->n));
    cJSON_AddItemToArray(states->draws, draw);
}

static bool draws_itself(FunctionId function)
{
    Effect effect = semantics[function].effect;
    return effect == EFFECT_DRAW || effect == EFFECT_DRAW_PIXELS || function == FN_glBegin;
}

/* A list often sets its own material or texture, so its state is that of its first draw. */
static void hear_listed_call(void *user, const Call *call, const Call *caller)
{
    FrameStates *states = user;
    if (states->awaits_draw && draws_itself(call->function)) {
        add_draw(states, caller);
        states->awaits_draw = false;
    }
}

FrameStates *frame_states_create(uint64_t frame)
{
    FrameStates *states = allocate(1, sizeof *states);
    states->frame = frame;
    states->follower = follower_create((FollowerHost){states, .ran_from_list = hear_listed_call});
    states->json = cJSON_CreateObject();
    cJSON_AddNumberToObject(states->json, "number", (double)frame);
    states->draws = cJSON_AddArrayToObject(states->json, "draws");
    states->items.array = cJSON_AddArrayToObject(states->json, "items");
    states->sources.array = cJSON_AddArrayToObject(states->json, "sources");
    cJSON *titles = cJSON_AddObjectToObject(states->json, "sections");
    for (Section section = 0; section < SECTION_COUNT; section++)
        cJSON_AddStringToObject(titles, section_id(section), section_title(section));
    return states;
}

void frame_states_event(FrameStates *states, const Input *input)
{
    if (input->frame > states->frame)
        return;
    if (input->kind == EVENT_FACT) {
        origins_fact(&states->origins, &input->event.fact);
        follower_fact(states->follower, &input->event.fact);
        return;
    }
    const Call *call = &input->event.call;
    const Context *context = follower_context(states->follower);
    bool counts = input->frame == states->frame && context &&
                  (!context->core.compiling || context->core.compile_and_execute);
    if (counts && draws_itself(call->function))
        add_draw(states, call);
    states->awaits_draw = counts && semantics[call->function].effect == EFFECT_CALL;
    follower_call(states->follower, call);
}

static void free_known(Known *known)
{
    free(known->key);
    free(known);
}

cJSON *frame_states_finish(FrameStates *states, Wishes *wishes)
{
    if (states->frame >= wishes->frames && !states->draw_count) {
        if (!wishes->frames)
            die("the trace has no frame %" PRIu64 ", nor any other whole frame", states->frame);
        die("the trace has no frame %" PRIu64 "; its last whole one is frame %" PRIu64, states->frame,
            wishes->frames - 1);
    }
    cJSON *json = states->json;
    cJSON_AddNumberToObject(json, "drawCount", (double)states->draw_count);
    wishes->texture_count = least(HASH_COUNT(states->textures.known), MOST_PICTURED_TEXTURES);
    memcpy(wishes->textures, states->wishes, sizeof states->wishes);
    HASH_FREE(states->items.known, free_known);
    HASH_FREE(states->sources.known, free_known);
    HASH_FREE(states->textures.known, free_known);
    follower_destroy(states->follower);
    origins_free(&states->origins);
    free(states);
    return json;
}
