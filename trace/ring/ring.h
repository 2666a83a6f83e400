/* A pipe of bytes in shared memory, from a game to its trace writer. Its layout is the same in a 32-bit and a
 * 64-bit process. It is System V memory, so that neither side needs a descriptor, which a game might close,
 * and so that each can ask the kernel whether the other is still attached: exit, exec and SIGKILL all detach.
 */
#pragma once

#include <stdalign.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum { RING_SIZE = 4 << 20, CACHE_LINE = 64 };

typedef struct RingMemory {
    uint32_t signature;                    /* of the build that made it */
    uint32_t pointer_size;                 /* in the game */
    alignas(8) _Atomic uint64_t last_call; /* that the writer has stored */
    _Atomic uint32_t abandoned;            /* the writer has given up, and has said why */
    _Atomic uint32_t writer_asleep, game_asleep;
    _Atomic uint32_t writer;                  /* a robust futex, in which the kernel marks its death; or 0 */
    _Atomic uint32_t awaits_storing, awaited; /* the game does, for that count of bytes */

    /* Counts of bytes, which wrap. */
    alignas(CACHE_LINE) _Atomic uint32_t produced;
    alignas(CACHE_LINE) _Atomic uint32_t consumed;
    alignas(CACHE_LINE) char bytes[RING_SIZE];
} RingMemory;

/* One side's view. */
typedef struct Ring {
    RingMemory *memory;
    int id;
    uint32_t position;
    uint32_t limit; /* how far the game can go without a look at the writer */
    bool is_writer;
    bool broken; /* the writer is gone, and bytes are dropped */
} Ring;

/* Each returns false with errno set. A forked child does not inherit the memory. The thread that
 * attaches is the writer, and can then use no robust mutex. */
bool ring_create(Ring *ring);
bool ring_attach(Ring *ring, int id);
void ring_detach(Ring *ring);

bool ring_has_peer(const Ring *ring);

/* Has the kernel set FUTEX_OWNER_DIED in a word of shared memory when this thread ends, as ring_attach does.
 */
void ring_show_death(_Atomic uint32_t *word);

/* For the game. Waits while the ring is full, and keeps errno. Bytes are safe once they are published. */
void ring_put_slowly(Ring *ring, const void *bytes, size_t size);

/* Where to write the next bytes, or null when it takes ring_put_slowly. */
static inline char *ring_claim(Ring *ring, size_t size)
{
    enum { LOOK_AHEAD = 16 * CACHE_LINE };
    if (size > ring->limit - ring->position)
        return NULL;
    char *room = ring->memory->bytes + ring->position % RING_SIZE;
    ring->position += size;
    /* The writer's processor had this memory last. */
    __builtin_prefetch(ring->memory->bytes + (ring->position + LOOK_AHEAD) % RING_SIZE, 1);
    return room;
}

static inline void ring_put(Ring *ring, const void *bytes, size_t size)
{
    char *room = ring_claim(ring, size);
    if (room)
        memcpy(room, bytes, size);
    else
        ring_put_slowly(ring, bytes, size);
}

static inline void ring_publish(Ring *ring)
{
    atomic_store_explicit(&ring->memory->produced, ring->position, memory_order_release);
}

/* Waits until the writer has put all that is published into the file, for a few seconds at most. Keeps errno.
 */
void ring_await_storing(const Ring *ring);

/* For the writer. Whether it has taken all that the game so waits for, and the end of that wait. */
bool ring_has_taken_awaited(const Ring *ring);
void ring_confirm_storing(Ring *ring);

/* Whether more than half of the ring is yet to be taken, so that the game may soon have to wait. */
static inline bool ring_is_filling_up(const Ring *ring)
{
    return ring->memory->produced - ring->position > RING_SIZE / 2;
}

/* Copies out what there is, which may be nothing. */
size_t ring_take(Ring *ring, void *bytes, size_t capacity);

/* Sleeps until a good part of the ring is filled, or for a few milliseconds. */
void ring_await_bytes(Ring *ring);
