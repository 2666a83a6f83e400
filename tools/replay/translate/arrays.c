#include "tools/replay/translate/arrays.h"

#include <inttypes.h>
#include <string.h>
#include <sys/mman.h>

#include "api/vertex_range.h"
#include "tools/replay/translate/driver_state.h"

enum {
    FIRST_CAPACITY = 16 << 20, /* enough that a mirror seldom moves between glBegin and glEnd */
    LONGEST_STRIDE = 2048,
    SLACK = 4096, /* drivers fetch whole vectors, and an attribute may lie 2047 bytes into its binding */
};
static const int64_t longest_array = INT64_C(1) << 32;

static bool reserve(Mirror *mirror, int64_t size)
{
    size_t capacity = mirror->capacity ? mirror->capacity : FIRST_CAPACITY;
    while (capacity < (size_t)size + SLACK)
        capacity *= 2;
    if (capacity == mirror->capacity)
        return true;
    void *bytes =
        mmap(NULL, capacity, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (bytes == MAP_FAILED)
        return false;
    if (mirror->bytes)
        munmap(mirror->bytes, mirror->capacity);
    *mirror = (Mirror){.bytes = bytes, .capacity = capacity};
    return true;
}

void arrays_free(Player *player)
{
    for (Mirror *mirror = player->mirrors; mirror < player->mirrors + ARRAY_SLOTS; mirror++)
        if (mirror->bytes)
            munmap(mirror->bytes, mirror->capacity);
}

void arrays_take_data(Player *player, const ClientArrayFact *fact)
{
    VertexSlot slot = array_slot_find(fact->array, fact->index);
    if (slot == ARRAY_SLOTS) {
        refuse(player, "data for a kind of client array that glvet does not know");
        return;
    }
    Mirror *mirror = &player->mirrors[slot];
    int64_t end = saturating_add(fact->offset, (int64_t)fact->data.size);
    player->mirrors_given |= UINT64_C(1) << slot;
    mirror->state = fact->data.state == DATA_LOST ? DATA_LOST : DATA_ABSENT;
    if (fact->data.state != DATA_PRESENT)
        return;
    if (fact->offset < 0 || end > longest_array || fact->stride < 1 || fact->stride > LONGEST_STRIDE ||
        !reserve(mirror, end)) {
        refuse(player,
               "a client array with stride %" PRId64 " and %zu bytes at offset %" PRId64 " is out of bounds",
               fact->stride, fact->data.size, fact->offset);
        return;
    }
    memcpy(mirror->bytes + fact->offset, fact->data.bytes, fact->data.size);
    *mirror = (Mirror){mirror->bytes, mirror->capacity, DATA_PRESENT, fact->offset, end, fact->stride};
}

static void raise_to(uint8_t *last, uint64_t index, int count)
{
    if (index > *last)
        *last = index < (uint64_t)count ? (uint8_t)index : count - 1;
}

void arrays_note_change(Arrays *arrays, const Call *call)
{
    arrays->surveyed = false;
    switch (functions[call->function].canonical) {
    case FN_glClientActiveTexture:
        raise_to(&arrays->last_unit, (GLenum)call->args[0].u - GL_TEXTURE0, MAX_TEXTURE_ARRAYS);
        break;
    case FN_glEnableVertexAttribArray:
        raise_to(&arrays->last_attribute, call->args[0].u, MAX_ATTRIBUTE_ARRAYS);
        break;
    case FN_glEnableVertexArrayAttrib:
    case FN_glEnableVertexArrayAttribEXT:
        raise_to(&arrays->last_attribute, call->args[1].u, MAX_ATTRIBUTE_ARRAYS);
        break;
    case FN_glEnableClientStateIndexedEXT:
    case FN_glEnableClientStateiEXT:
    case FN_glEnableVertexArrayEXT:
        arrays->last_unit = MAX_TEXTURE_ARRAYS - 1;
        break;
    default:
        break;
    }
}

/* EXT_vertex_array had no glEnableClientState, and drivers still honour its way. */
void arrays_note_enable(Arrays *arrays, GLenum capability)
{
    if (array_slot_find(capability, 0) != ARRAY_SLOTS) {
        arrays->listed = true;
        arrays->last_unit = MAX_TEXTURE_ARRAYS - 1;
        arrays->surveyed = false;
    }
}

static uint64_t slots_between(int first, int last)
{
    return (UINT64_C(2) << last) - (UINT64_C(1) << first);
}

static uint64_t possible_slots(const PlayedContext *context)
{
    const Target *target = &context->actual;
    const Arrays *arrays = &context->arrays;
    uint64_t generic = slots_between(ARRAY_SLOT_GENERIC, ARRAY_SLOT_GENERIC + arrays->last_attribute);
    uint64_t texture = slots_between(ARRAY_SLOT_TEXTURE, ARRAY_SLOT_TEXTURE + arrays->last_unit);
    if (target->es && target->version < 20)
        return slots_between(ARRAY_SLOT_VERTEX, ARRAY_SLOT_COLOR) | UINT64_C(1) << ARRAY_SLOT_POINT_SIZE |
               texture;
    if (target->es || (target->core && target->version >= 32))
        return generic;
    return slots_between(ARRAY_SLOT_VERTEX, ARRAY_SLOT_EDGE_FLAG) | texture | generic;
}

/* False when the arrays are unknown and the driver cannot be asked. */
static bool survey(PlayedContext *context)
{
    Arrays *arrays = &context->arrays;
    if (arrays->surveyed)
        return true;
    if (!driver_answers())
        return false;
    arrays->client = 0;
    for (uint64_t rest = possible_slots(context); rest; rest &= rest - 1) {
        VertexSlot slot = __builtin_ctzll(rest);
        arrays->aims[slot].pointer = NULL;
        if (array_slot_is_client(slot))
            arrays->client |= UINT64_C(1) << slot;
    }
    arrays->surveyed = true;
    return true;
}

/* Points an array at its mirror, in the format that the program gave it. A stride of 0 is a packed array. */
static bool aim(Player *player, VertexSlot slot, int64_t stride)
{
    Aim *aim = &player->context->arrays.aims[slot];
    Mirror *mirror = &player->mirrors[slot];
    if (aim->pointer && aim->pointer == mirror->bytes && aim->stride == (stride ? stride : aim->element_size))
        return true;
    if (!driver_answers() || !reserve(mirror, 0))
        return false;
    SlotFormat format = array_slot_format(slot);
    int64_t element_size = vertex_element_size(format.size, format.type);
    GLint buffer = driver_integer(GL_ARRAY_BUFFER_BINDING);
    if (buffer)
        REAL(glBindBuffer, GL_ARRAY_BUFFER, 0);
    bool taken = element_size && array_slot_point(slot, &format, (GLsizei)stride, mirror->bytes);
    if (buffer)
        REAL(glBindBuffer, GL_ARRAY_BUFFER, buffer);
    *aim = (Aim){taken ? mirror->bytes : NULL, stride ? stride : element_size, element_size, format.divisor};
    return taken;
}

void arrays_prepare_for_elements(Player *player)
{
    if (survey(player->context))
        for (uint64_t rest = player->context->arrays.client; rest; rest &= rest - 1)
            aim(player, __builtin_ctzll(rest), 0);
}

static const void *read_buffer(void *player, GLenum target, uint64_t offset, int64_t size)
{
    return driver_read_buffer(player, target, offset, size);
}

static VertexRange find_vertex_range(Player *player, const Call *call)
{
    const Target *target = &player->context->actual;
    VertexRangeSource source = {.user = player, .buffer_bytes = read_buffer, .restart_index = -1};
    if (function_takes(call->function, ARG_type)) {
        source.fixed_index_restart =
            target->version >= 30 && REAL(glIsEnabled, GL_PRIMITIVE_RESTART_FIXED_INDEX);
        if (!target->es && target->version >= 31 && REAL(glIsEnabled, GL_PRIMITIVE_RESTART))
            source.restart_index = (GLuint)driver_integer(GL_PRIMITIVE_RESTART_INDEX);
        else if (target_has_extension(target, EXTENSION_NV_primitive_restart) &&
                 REAL(glIsEnabled, GL_PRIMITIVE_RESTART_NV))
            source.restart_index = (GLuint)driver_integer(GL_PRIMITIVE_RESTART_INDEX_NV);
    }
    return draw_vertex_range(call, &source);
}

/* The program had an array enabled that led nowhere, and lived, so its driver did not read it. */
static bool do_without(Player *player, VertexSlot slot, const VertexRange *range)
{
    if (!driver_answers())
        return range->known && aim(player, slot, 0) &&
               (range->highest + 1) * player->context->arrays.aims[slot].stride < (int64_t)FIRST_CAPACITY;
    array_slot_enable(slot, false);
    player->context->arrays.disabled |= UINT64_C(1) << slot;
    return true;
}

static bool supply(Player *player, VertexSlot slot, const VertexRange *range)
{
    const Mirror *mirror = &player->mirrors[slot];
    const Aim *aimed = &player->context->arrays.aims[slot];
    DataState state = player->mirrors_given >> slot & 1 ? mirror->state : DATA_ABSENT;
    if (state == DATA_LOST || player->context->recorded.core)
        return do_without(player, slot, range);

    int64_t first = 0, last = 0;
    bool pointed = state == DATA_PRESENT && range->known && aim(player, slot, mirror->stride);
    vertex_range_elements(range, aimed->divisor, &first, &last);
    if (pointed && first * aimed->stride >= mirror->start &&
        last * aimed->stride + aimed->element_size <= mirror->end)
        return true;

    char name[64];
    array_slot_describe(slot, name, sizeof name);
    if (state != DATA_PRESENT)
        return refuse(player, "%s is enabled with no buffer, and the trace has no data for it", name);
    if (!range->known)
        return refuse(player, "glvet cannot tell which elements of %s it reads", name);
    if (!pointed)
        return refuse(player, "the driver does not take %s from memory here", name);
    return refuse(player,
                  "it reads elements %" PRId64 " to %" PRId64 " of %s, and the trace has %" PRId64
                  " to %" PRId64,
                  first, last, name, mirror->start / aimed->stride,
                  (mirror->end - aimed->element_size + aimed->stride) / aimed->stride - 1);
}

/* A driver may fetch the whole range that glDrawRangeElements promises, and only what is used was kept. */
static void narrow_range(const Call *call, Value *args, const VertexRange *range)
{
    int start = role_position(call->function, ARG_start), end = role_position(call->function, ARG_end);
    if (end < 0 || args[start].u > args[end].u)
        return;
    int64_t base = call_argument(call, ARG_basevertex, 0);
    args[start].i = range->lowest - base;
    args[end].i = range->highest - base;
}

bool arrays_begin_draw(Player *player, const Call *call, Value *args)
{
    if (!survey(player->context))
        return refuse(player, "the vertex arrays changed between glBegin and glEnd");
    uint64_t client = player->context->arrays.client;
    if (!client)
        return true;
    VertexRange range =
        player->context->recorded.core ? (VertexRange){.known = false} : find_vertex_range(player, call);
    if (range.known && range.lowest > range.highest)
        return false; /* it draws nothing */
    for (; client; client &= client - 1)
        if (!supply(player, __builtin_ctzll(client), &range))
            return false;
    if (range.known)
        narrow_range(call, args, &range);
    return true;
}

void arrays_end_draw(Player *player)
{
    Arrays *arrays = &player->context->arrays;
    for (; arrays->disabled; arrays->disabled &= arrays->disabled - 1)
        array_slot_enable(__builtin_ctzll(arrays->disabled), true);
    player->mirrors_given = 0;
}
