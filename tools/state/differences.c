#include "tools/state/differences.h"

#include <stdlib.h>
#include <string.h>

#include "api/hash.h"

/* A heading of either listing, or a piece of state under one. Each table keeps the order of first mention. */
typedef struct Node {
    Text key;
    struct Node *pieces;   /* of a heading */
    Difference difference; /* of a piece */
    size_t mentions[2];    /* of its name, in each listing */
    UT_hash_handle hh;
} Node;

static Node *node_of(Node **table, size_t number, const Text *name)
{
    Text key = {0};
    text_printf(&key, "%zu %s", number, text_string(name));
    Node *node = NULL;
    HASH_FIND(hh, *table, key.bytes, key.length, node);
    if (node) {
        text_free(&key);
        return node;
    }
    node = allocate(1, sizeof *node);
    node->key = key;
    HASH_ADD_KEYPTR(hh, *table, key.bytes, key.length, node);
    return node;
}

/* A variable is not a setting of the same name. Where a name comes again, the items pair up in their order.
 */
static void add_item(Node *heading, const StateItem *item, int side)
{
    size_t is_variable = item->type != NULL;
    size_t earlier = node_of(&heading->pieces, is_variable, &item->name)->mentions[side]++;
    node_of(&heading->pieces, 2 * earlier + is_variable, &item->name)->difference.sides[side] = item;
}

static void free_node(Node *node)
{
    HASH_FREE(node->pieces, free_node);
    text_free(&node->key);
    free(node);
}

static bool differ(const StateItem *one, const StateItem *other)
{
    if (!one || !other)
        return !(one ? one : other)->is_default;
    return one->version != other->version || strcmp(text_string(&one->text), text_string(&other->text)) != 0;
}

Differences listings_compare(const StateListing *first, const StateListing *second)
{
    Node *headings[SECTION_COUNT] = {0};
    for (int side = 0; side < 2; side++) {
        const StateListing *listing = side ? second : first;
        for (const StateItem *item = listing->items; item < listing->items + listing->count; item++)
            add_item(node_of(&headings[item->section], 0, &item->of), item, side);
    }
    Differences differences = {allocate(first->count + second->count + 1, sizeof(Difference))};
    for (Section section = 0; section < SECTION_COUNT; section++) {
        for (const Node *heading = headings[section]; heading; heading = heading->hh.next)
            for (const Node *piece = heading->pieces; piece; piece = piece->hh.next)
                if (differ(piece->difference.sides[0], piece->difference.sides[1]))
                    differences.items[differences.count++] = piece->difference;
        HASH_FREE(headings[section], free_node);
    }
    return differences;
}
