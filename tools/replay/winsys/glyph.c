#include "tools/replay/winsys/glyph.h"

#include <inttypes.h>

void glyph_compile(Player *player, const GlyphFact *glyph)
{
    static const GLenum cleared[] = {GL_UNPACK_LSB_FIRST, GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_ROWS,
                                     GL_UNPACK_SKIP_PIXELS};
    size_t held = glyph->data.state == DATA_PRESENT ? glyph->data.size : 0;
    if ((uint64_t)glyph->width > UINT16_MAX || (uint64_t)glyph->height > UINT16_MAX ||
        (glyph->width + 7) / 8 * glyph->height > (int64_t)held) {
        refuse(player, "a glyph of %" PRId64 "x%" PRId64 " pixels, for which the trace has %zu bytes",
               glyph->width, glyph->height, held);
        return;
    }
    if (!driver_answers() || driver_integer(GL_LIST_INDEX))
        return;
    REAL(glPushClientAttrib, GL_CLIENT_PIXEL_STORE_BIT);
    REAL(glBindBuffer, GL_PIXEL_UNPACK_BUFFER, 0);
    REAL(glPixelStorei, GL_UNPACK_ALIGNMENT, 1);
    for (size_t i = 0; i < COUNT_OF(cleared); i++)
        REAL(glPixelStorei, cleared[i], 0);
    REAL(glNewList, (GLuint)glyph->list, GL_COMPILE);
    REAL(glBitmap, (GLsizei)glyph->width, (GLsizei)glyph->height, (float)glyph->x_origin,
         (float)glyph->y_origin, (float)glyph->advance, 0, held ? glyph->data.bytes : NULL);
    REAL(glEndList);
    REAL(glPopClientAttrib);
}
