/* The parts that items are made of. */
#include "api/describe.h"
#include "tools/state/list/lister.h"
#include "tools/state/numbers.h"

void list_under(Lister *lister, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_clear(&lister->of);
    text_vprintf(&lister->of, format, arguments);
    va_end(arguments);
}

StateItem *list_item(Lister *lister, const char *format, ...)
{
    StateListing *listing = &lister->listing;
    listing->items =
        grow_array(listing->items, &listing->capacity, listing->count + 1, sizeof *listing->items);
    StateItem *item = &listing->items[listing->count++];
    item->section = lister->section;
    text_add(&item->of, text_string(&lister->of));
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&item->name, format, arguments);
    va_end(arguments);
    return item;
}

void item_add_author(StateItem *item, Author author)
{
    for (size_t i = 0; i < item->author_count; i++)
        if (item->authors[i].n == author.n && item->authors[i].run_at == author.run_at)
            return;
    if ((author.n || author.restored_at) && item->author_count < COUNT_OF(item->authors))
        item->authors[item->author_count++] = author;
}

static void describe_matrix(Text *text, Form form, const double *numbers, int columns, int rows)
{
    Text cells[MAX_NUMBERS] = {0};
    int widths[4] = {0};
    for (int i = 0; i < columns * rows; i++) {
        describe_numbers(&cells[i], form, &numbers[i], 1);
        if ((int)cells[i].length > widths[i / rows])
            widths[i / rows] = (int)cells[i].length;
    }
    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
            Text *cell = &cells[column * rows + row];
            text_printf(text, "%s%*s", column ? "  " : row ? "\n" : "", widths[column], cell->bytes);
            text_free(cell);
        }
    }
}

void item_set_numbers(StateItem *item, Form form, const double *numbers, int columns, int rows)
{
    numbers_add_json(&item->json, form, numbers, columns * rows);
    if (columns == 1)
        describe_numbers(&item->text, form, numbers, rows);
    else
        describe_matrix(&item->text, form, numbers, columns, rows);
}

void item_add_buffer(StateItem *item, const Buffer *buffer)
{
    Author written = entry_author(entry_table_find(buffer), MARK_CONTENT, 0);
    text_add(&item->text, object_text(buffer).text);
    if (buffer->sized_at && !buffer->size_unknown) {
        text_add(&item->text, " (");
        text_add_count(&item->text, (uint64_t)buffer->size);
        text_add(&item->text, buffer->mapped_at ? " bytes, mapped)" : " bytes)");
    } else if (!buffer->size_unknown) {
        text_add(&item->text, " (no storage)");
    }
    item_add_author(item, written);
    item->version = written.n;
}

void item_add_image(StateItem *item, const Image *image)
{
    if (!image->defined) {
        text_add(&item->text, "no image");
        return;
    }
    text_printf(&item->text, "%dx%d", image->width, image->height);
    if (image->depth > 1)
        text_printf(&item->text, "x%d", image->depth);
    text_printf(&item->text, " %s", enum_text(image->internal_format).text);
    if (image->samples)
        text_printf(&item->text, ", %d samples", image->samples);
}

/* The name is the family's function with the arguments that address the piece: "glEnable GL_FOG". */
static void list_call(Lister *lister, const Entry *entry)
{
    const Semantics *does = &semantics[entry->call->function];
    StateItem *item = list_item(lister, "%s", functions[does->family].name);
    for (uint32_t rest = does->keys; rest; rest &= rest - 1) {
        text_add(&item->name, " ");
        describe_argument(&item->name, entry->call, __builtin_ctz(rest));
    }
    describe_call(&item->text, entry->call);
    item_add_author(item, entry->piece.by);
}

void list_calls(Lister *lister, const EntryTable *table, Mark mark)
{
    for (const Entry *entry = table ? table->entries : NULL; entry; entry = entry->hh.next)
        if (entry->key.mark == mark && entry->call)
            list_call(lister, entry);
}
