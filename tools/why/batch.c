#include "tools/why/batch.h"

#include <stdlib.h>
#include <string.h>

#include "api/memory.h"
#include "api/semantics.h"

static void add_item(Batch *batch, BatchItem item)
{
    batch->items = grow_array(batch->items, &batch->capacity, batch->count + 1, sizeof item);
    batch->items[batch->count++] = item;
}

void batch_add_call(Batch *batch, const Call *call)
{
    Call *copy = call_copy(call, SIZE_MAX);
    add_item(batch, (BatchItem){copy});
    if (!batch->first)
        batch->first = copy;
}

void batch_add_array(Batch *batch, const Fact *fact)
{
    const Data *data = &fact->client_array.data;
    size_t size = data->state == DATA_PRESENT ? data->size : 0;
    Fact *copy = allocate(1, sizeof *copy + size);
    *copy = *fact;
    copy->client_array.data.bytes = size ? memcpy(copy + 1, data->bytes, size) : copy + 1;
    add_item(batch, (BatchItem){.array = copy});
}

void batch_clear(Batch *batch)
{
    for (size_t i = 0; i < batch->count; i++) {
        free(batch->items[i].call);
        free(batch->items[i].array);
    }
    free(batch->items);
    *batch = (Batch){0};
}

void batch_rehearse(const Batch *batch, Player *player)
{
    for (const BatchItem *item = batch->items; item < batch->items + batch->count; item++) {
        if (item->array)
            player_fact(player, item->array);
        else if (item->call == batch->first || (function_has(item->call->function, FLAG_IN_BEGIN_END) &&
                                                functions[item->call->function].api == API_GL))
            player_call(player, item->call);
    }
}
