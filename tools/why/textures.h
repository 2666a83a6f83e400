/* Goes through the textures that a draw or a dispatch reads and writes. */
#pragma once

#include "validators/context.h"

typedef struct TextureUse {
    const Texture *texture; /* null for one that a bindless handle reaches */
    bool reads, writes;
    int level, layer; /* that it writes */
} TextureUse;

typedef void TextureVisitor(void *user, const TextureUse *use);

void visit_textures(const Context *context, const Call *call, TextureVisitor *visit, void *user);
