/* The display lists that glXUseXFont fills with an X font's characters. */
#pragma once

#include "tools/replay/state.h"

void glyph_compile(Player *player, const GlyphFact *glyph);
