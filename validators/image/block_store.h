/* The pixel-store state as it applies to compressed images: only once the program has given the size of their
 * blocks. GL 4.6 compatibility §8.7. */
#pragma once

#include "validators/image/destination.h"

/* Reports a skip that is not of whole blocks. */
void check_block_skips(Check *check, const PixelSide *side, int dimensions);

/* The bytes from a call's pointer to the end of a region's blocks. Stops at INT64_MAX. */
int64_t block_store_size(const PixelStore *store, int dimensions, const Format *format, const Region *region);
