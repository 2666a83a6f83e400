/* What the layer and `glvet symbols` say to each other, a packet at a time. A question is an offset in
 * decimal, a space and a module's path. Its answer has a function, a file and a line in decimal for each
 * frame, all three terminated. */
#pragma once

enum { SYMBOL_PACKET_SIZE = 32 * 1024, SYMBOL_FRAMES = 16 };
