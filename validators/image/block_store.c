#include "validators/image/block_store.h"

#include <inttypes.h>

void check_block_skips(Check *check, const PixelSide *side, int dimensions)
{
    static const char *const units[] = {"pixels", "rows", "images"};
    const PixelStore *store = &side->store;
    if (store->block_size <= 0 || check->target->es)
        return;
    const int32_t skips[] = {store->skip_pixels, store->skip_rows, store->skip_images};
    const int32_t blocks[] = {store->block_width, store->block_height, store->block_depth};
    for (int axis = 0; axis < dimensions && axis < 3; axis++) {
        if (blocks[axis] > 0 && skips[axis] % blocks[axis]) {
            report(check, RULE_IMAGE_COMPRESSED_SKIP,
                   "the pixel-store state skips %d %s, which is not a multiple of the %d in its block",
                   skips[axis], units[axis], blocks[axis]);
            note(check, "a skip was last set at call %" PRIu64, side->skip_at);
            return;
        }
    }
}

static int64_t blocks_in(int64_t size, int64_t block)
{
    return size > 0 ? (size + block - 1) / block : 0;
}

int64_t block_store_size(const PixelStore *store, int dimensions, const Format *format, const Region *region)
{
    int64_t row = blocks_in(region->width, format->block_width) * format->bytes;
    int64_t rows = blocks_in(region->height, format->block_height);
    if (!row || !rows || region->depth <= 0)
        return 0;
    int64_t row_stride = row;
    int64_t image_rows = rows;
    int64_t last_byte = row;
    int64_t last_row = rows - 1;
    int64_t last_image = region->depth - 1;
    if (store->block_size > 0 && store->block_width > 0) {
        row_stride = store->row_length > 0
                         ? blocks_in(store->row_length, store->block_width) * store->block_size
                         : row;
        last_byte += blocks_in(store->skip_pixels, store->block_width) * store->block_size;
    }
    if (store->block_size > 0 && store->block_height > 0 && dimensions > 1) {
        image_rows = store->image_height > 0 ? blocks_in(store->image_height, store->block_height) : rows;
        last_row += blocks_in(store->skip_rows, store->block_height);
    }
    if (store->block_size > 0 && store->block_depth > 0 && dimensions > 2)
        last_image += blocks_in(store->skip_images, store->block_depth);
    last_row = saturating_add(saturating_multiply(last_image, image_rows), last_row);
    return saturating_add(saturating_multiply(last_row, row_stride), last_byte);
}
