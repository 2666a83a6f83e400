/* The state of the current context, as a list for people and scripts. It stays valid while the follower goes
 * on, and the caller frees it. Its texts are safe for a terminal. */
#pragma once

#include "findings/origins.h"
#include "tools/state/follower.h"
#include "tools/state/settings.h"

/* Two items are about the same piece of state when their section, `of` and `name` are equal. */
typedef struct StateItem {
    Section section;
    Text of;          /* "unit 1", "light 0"; or empty */
    Text name;        /* "GL_DEPTH_FUNC", or a uniform's */
    const char *type; /* a variable's in GLSL, or null */
    Text text;        /* its value; a matrix has a line for each row */
    Text json;        /* the same as JSON, or empty when the text says it all */
    Text initial;     /* the text of its default, if that is the same at any call */
    bool is_default;  /* and so not worth listing */

    Author authors[MAX_FACTORS];
    size_t author_count;
    uint64_t version; /* tells apart contents that have the same text, or is 0 */

    GLuint sampled; /* the name of a texture that a draw would sample, or 0, */
    int level;      /* and its base level */
    Source *source; /* a shader's text, held; or null */
} StateItem;

typedef struct StateListing {
    StateItem *items; /* by section, and together for each `of` */
    size_t count, capacity;
} StateListing;

/* Without `with_defaults`, no item is at its default. A context must be current. */
StateListing state_list(const Follower *follower, bool with_defaults);
void state_listing_free(StateListing *listing);

/* "Fragment tests", and for scripts "tests". */
const char *section_title(Section section);
const char *section_id(Section section);

/* The members of an item's JSON object that say which piece it is, and those that say how it is. */
void item_add_identity(Text *json, const StateItem *item);
void item_add_value(Text *json, const StateItem *item, const Origins *origins);
