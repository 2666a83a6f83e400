/* The report's pictures of frames, copies and textures, from one replay of the trace. */
#pragma once

#include "tools/report/read_rectangle.h"

enum { MOST_PICTURED_COPIES = 32, MOST_PICTURED_TEXTURES = 256 };

/* A texture as it is before a call. */
typedef struct TextureWish {
    uint64_t n;
    TextureImage image;
} TextureWish;

/* What to take pictures of. */
typedef struct Wishes {
    Copy copies[MOST_PICTURED_COPIES];
    size_t copy_count;
    TextureWish textures[MOST_PICTURED_TEXTURES]; /* in the order of their calls */
    size_t texture_count;
    uint64_t frames; /* how many the trace ends; some of them are chosen */
} Wishes;

/* False when there is no room. */
bool wishes_add_copy(Wishes *wishes, const Copy *copy);

/* Adds "pictures" and "pictureNotes" to the page's data. What is left out is also said on stderr. */
void pictures_take(const char *trace, const Wishes *wishes, uint64_t seconds, cJSON *data);
