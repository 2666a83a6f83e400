#include "tools/state/listing.h"

#include <inttypes.h>

#include "tools/state/list/lister.h"

static void list_under_way(Lister *lister)
{
    list_calls(lister, &context_annex(lister->context)->table, MARK_UNDER_WAY);
}

static void list_other_calls(Lister *lister)
{
    list_calls(lister, &context_annex(lister->context)->table, MARK_OTHER);
}

static const struct {
    const char *id, *title;
    void (*list_rest)(Lister *lister); /* what it has besides its rows of settings.txt; or null */
} sections[SECTION_COUNT] = {
    [SECTION_UNDER_WAY] = {"under-way", "Under way", list_under_way},
    [SECTION_FRAMEBUFFER] = {"framebuffer", "Framebuffer", list_framebuffers},
    [SECTION_PROGRAM] = {"program", "Program", list_programs},
    [SECTION_ARRAYS] = {"attributes", "Attributes", list_arrays},
    [SECTION_TEXTURES] = {"textures", "Textures", list_textures},
    [SECTION_BUFFERS] = {"buffers", "Buffers", list_buffer_ranges},
    [SECTION_TRANSFORM] = {"transform", "Transformation", list_matrices},
    [SECTION_LIGHTING] = {"lighting", "Lighting and fog"},
    [SECTION_RASTERIZATION] = {"rasterization", "Rasterization"},
    [SECTION_TESTS] = {"tests", "Fragment tests"},
    [SECTION_BLENDING] = {"blending", "Blending and masks"},
    [SECTION_PIXELS] = {"pixels", "Pixel transfer"},
    [SECTION_OTHER] = {"other", "Other", list_other_calls},
};

const char *section_title(Section section)
{
    return sections[section].title;
}

const char *section_id(Section section)
{
    return sections[section].id;
}

StateListing state_list(const Follower *follower, bool with_defaults)
{
    Lister lister = {follower_context(follower), with_defaults};
    for (; lister.section < SECTION_COUNT; lister.section++) {
        list_settings(&lister);
        if (sections[lister.section].list_rest)
            sections[lister.section].list_rest(&lister);
    }
    text_free(&lister.of);
    return lister.listing;
}

void state_listing_free(StateListing *listing)
{
    for (StateItem *item = listing->items; item < listing->items + listing->count; item++) {
        Text *texts[] = {&item->of, &item->name, &item->text, &item->json, &item->initial};
        for (size_t i = 0; i < COUNT_OF(texts); i++)
            text_free(texts[i]);
        source_drop(item->source);
    }
    free(listing->items);
    *listing = (StateListing){0};
}

static void add_member(Text *json, const char *key, const Text *text)
{
    text_printf(json, ",\"%s\":", key);
    text_add_json(json, text_string(text), text->length);
}

void item_add_identity(Text *json, const StateItem *item)
{
    text_printf(json, "\"section\":\"%s\"", section_id(item->section));
    if (item->of.length)
        add_member(json, "of", &item->of);
    add_member(json, "name", &item->name);
    if (item->type)
        text_printf(json, ",\"type\":\"%s\"", item->type);
}

static void add_author(Text *json, Author author, const Origins *origins)
{
    const SiteFact *site = author.n ? origins_find(origins, author.site).site : NULL;
    if (author.n)
        text_printf(json, "{\"n\":%" PRIu64 ",\"fn\":\"%s\"", author.n, functions[author.function].name);
    else
        text_add(json, "{\"n\":null");
    if (site) {
        Text place = {0};
        format_site(&place, site);
        add_member(json, "place", &place);
        text_free(&place);
    }
    if (author.run_at)
        text_printf(json, ",\"run_at\":%" PRIu64, author.run_at);
    if (author.restored_at)
        text_printf(json, ",\"restored_at\":%" PRIu64, author.restored_at);
    text_add(json, "}");
}

void item_add_value(Text *json, const StateItem *item, const Origins *origins)
{
    text_add(json, "\"value\":");
    if (item->json.length)
        text_add(json, item->json.bytes);
    else
        text_add_json(json, text_string(&item->text), item->text.length);
    add_member(json, "text", &item->text);
    text_add(json, ",\"calls\":[");
    for (size_t i = 0; i < item->author_count; i++) {
        text_add(json, i ? "," : "");
        add_author(json, item->authors[i], origins);
    }
    text_add(json, "]");
}
