/* What the parts of a listing are written with. */
#pragma once

#include "tools/state/follow/changes.h"
#include "tools/state/listing.h"

typedef struct Lister {
    const Context *context;
    bool with_defaults;
    StateListing listing;
    Section section; /* of the items that are added next, like `of` */
    Text of;
} Lister;

/* items.c. An item is valid until the next is added. */

__attribute__((format(printf, 2, 3))) void list_under(Lister *lister, const char *format, ...);
__attribute__((format(printf, 2, 3))) StateItem *list_item(Lister *lister, const char *format, ...);

/* Leaves out one that is no call, or is there already. */
void item_add_author(StateItem *item, Author author);

void item_set_numbers(StateItem *item, Form form, const double *numbers, int columns, int rows);

/* Adds to the text: buffer 3 "ship" (1,024 bytes). The call that last wrote to it becomes an author. */
void item_add_buffer(StateItem *item, const Buffer *buffer);

/* Adds to the text: 256x256 GL_RGBA8. */
void item_add_image(StateItem *item, const Image *image);

/* The calls that a table keeps under a mark. Takes a null table. */
void list_calls(Lister *lister, const EntryTable *table, Mark mark);

/* settings.c */

/* Null when it is left out. `object` is as for setting_value. */
StateItem *list_setting(Lister *lister, const Setting *setting, const void *object, uint32_t index);

/* Those of the section that the context has, but for what list_textures lists. */
void list_settings(Lister *lister);
void list_matrices(Lister *lister);

/* objects.c */

void list_framebuffers(Lister *lister);
void list_arrays(Lister *lister);
void list_buffer_ranges(Lister *lister);

/* Adds an indexed binding's buffer and authors. */
void item_add_range(StateItem *item, const Context *context, GLenum target, size_t index);

/* textures.c */

void list_textures(Lister *lister);

/* programs.c */

void list_programs(Lister *lister);

/* The program of a stage, unless an earlier stage has it too; or null. */
const Program *distinct_program(const Context *context, Stage stage);
