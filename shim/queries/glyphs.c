#include "shim/queries/glyphs.h"

#include <stdlib.h>
#include <xcb/xcb.h>

#include "api/memory.h"
#include "shim/runtime/modules.h"

/* Calls a function of the libxcb that GLX has loaded. */
#define XCB(name, ...) ((__typeof__(&xcb_##name))symbol_after_layer("xcb_" #name))(__VA_ARGS__)

enum { CHARACTER_COUNT = 1 << 16 };

typedef struct Font {
    xcb_connection_t *connection;
    xcb_font_t id;
    xcb_query_font_reply_t *metrics;
} Font;

static void ignore_error(const Font *font, xcb_void_cookie_t request)
{
    XCB(discard_reply, font->connection, request.sequence);
}

/* Null for a code outside the font's range. X Window System Protocol, "QueryFont". */
static const xcb_charinfo_t *find_character(const xcb_query_font_reply_t *metrics, int64_t code)
{
    bool is_matrix = metrics->max_byte1 > metrics->min_byte1;
    int64_t row = is_matrix ? (code >> 8) - metrics->min_byte1 : 0;
    int64_t column = (is_matrix ? code & UINT8_MAX : code) - metrics->min_char_or_byte2;
    int64_t columns = metrics->max_char_or_byte2 - metrics->min_char_or_byte2 + 1;
    if (row < 0 || row > metrics->max_byte1 - metrics->min_byte1 || column < 0 || column >= columns)
        return NULL;
    if (row * columns + column >= metrics->char_infos_len)
        return &metrics->max_bounds;
    return XCB(query_font_char_infos, metrics) + row * columns + column;
}

static xcb_get_image_reply_t *draw_character(const Font *font, int64_t code, const xcb_charinfo_t *character,
                                             const GlyphFact *glyph)
{
    xcb_connection_t *connection = font->connection;
    xcb_window_t root = XCB(setup_roots_iterator, XCB(get_setup, connection)).data->root;
    xcb_pixmap_t pixmap = XCB(generate_id, connection);
    xcb_gcontext_t pen = XCB(generate_id, connection);
    const uint32_t paper = 0, ink = 1, settings[] = {paper, font->id};
    const xcb_rectangle_t whole = {0, 0, glyph->width, glyph->height};
    const uint8_t text[] = {1, 0, code >> 8, code & UINT8_MAX}; /* one character, with no offset */

    ignore_error(font, XCB(create_pixmap_checked, connection, 1, pixmap, root, whole.width, whole.height));
    ignore_error(font,
                 XCB(create_gc_checked, connection, pen, pixmap, XCB_GC_FOREGROUND | XCB_GC_FONT, settings));
    ignore_error(font, XCB(poly_fill_rectangle_checked, connection, pixmap, pen, 1, &whole));
    ignore_error(font, XCB(change_gc_checked, connection, pen, XCB_GC_FOREGROUND, &ink));
    ignore_error(font, XCB(poly_text_16_checked, connection, pixmap, pen, -character->left_side_bearing,
                           character->ascent, sizeof text, text));
    xcb_get_image_cookie_t request =
        XCB(get_image, connection, XCB_IMAGE_FORMAT_XY_PIXMAP, pixmap, 0, 0, whole.width, whole.height, 1);
    ignore_error(font, XCB(free_gc_checked, connection, pen));
    ignore_error(font, XCB(free_pixmap_checked, connection, pixmap));
    xcb_generic_error_t *error = NULL;
    xcb_get_image_reply_t *image = XCB(get_image_reply, connection, request, &error);
    free(error);
    return image;
}

/* From the server's rows and order of bits to those of glBitmap. The caller frees the bytes. */
static Data convert_bitmap(const Font *font, const xcb_get_image_reply_t *image, const GlyphFact *glyph)
{
    bool lowest_first =
        XCB(get_setup, font->connection)->bitmap_format_bit_order == XCB_IMAGE_ORDER_LSB_FIRST;
    const uint8_t *rows = XCB(get_image_data, image);
    int64_t stride = XCB(get_image_data_length, image) / glyph->height, row_size = (glyph->width + 7) / 8;
    uint8_t *bits = allocate(glyph->height, row_size);
    for (int64_t y = 0; y < glyph->height && stride >= row_size; y++)
        for (int64_t x = 0; x < glyph->width; x++)
            if (rows[y * stride + x / 8] >> (lowest_first ? x % 8 : 7 - x % 8) & 1)
                bits[(glyph->height - 1 - y) * row_size + x / 8] |= 0x80 >> x % 8;
    return (Data){.bytes = bits, .size = (size_t)(glyph->height * row_size), .state = DATA_PRESENT};
}

/* The metrics are those that glXUseXFont gives to glBitmap. */
static void record_glyph(const Font *font, int64_t code, int64_t list, void (*record)(const Fact *fact))
{
    const xcb_charinfo_t *character = find_character(font->metrics, code);
    Fact fact = {.kind = FACT_GLYPH,
                 .glyph = {.list = list, .advance = font->metrics->max_bounds.character_width}};
    GlyphFact *glyph = &fact.glyph;
    if (character) {
        glyph->width = character->right_side_bearing - character->left_side_bearing;
        glyph->height = character->ascent + character->descent;
        glyph->x_origin = -character->left_side_bearing;
        glyph->y_origin = character->descent - 1;
        glyph->advance = character->character_width;
    }
    xcb_get_image_reply_t *image = character && glyph->width > 0 && glyph->height > 0
                                       ? draw_character(font, code, character, glyph)
                                       : NULL;
    if (image)
        glyph->data = convert_bitmap(font, image, glyph);
    else
        glyph->width = glyph->height = 0;
    record(&fact);
    free((void *)glyph->data.bytes);
    free(image);
}

void glyphs_record(void *connection, const Call *call, void (*record)(const Fact *fact))
{
    int64_t first = call->args[1].i, count = call->args[2].i, first_list = call->args[3].i;
    if (!connection || !symbol_after_layer("xcb_query_font"))
        return;
    Font font = {connection, (xcb_font_t)call->args[0].u};
    xcb_generic_error_t *error = NULL;
    font.metrics = XCB(query_font_reply, connection, XCB(query_font, connection, font.id), &error);
    for (int64_t i = 0; font.metrics && i < count && i < CHARACTER_COUNT; i++)
        record_glyph(&font, first + i, first_list + i, record);
    free(font.metrics);
    free(error);
}
