#include "trace/ring/ring.h"

#include <errno.h>
#include <linux/futex.h>
#include <sys/mman.h>
#include <sys/shm.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "api/facts.h"

enum {
    STRETCH = RING_SIZE / 16, /* the game wakes the writer after each */
    WRITER_NAP_MS = 4,
    GAME_NAP_MS = 50,

    /* Records hold ids, which differ between builds. Raise the revision when their layout changes. */
    REVISION = 4,
    SIGNATURE = REVISION << 24 | FACT_KIND_COUNT << 16 | FUNCTION_COUNT,
};

_Static_assert(offsetof(RingMemory, last_call) == 8 && offsetof(RingMemory, bytes) == 3 * (size_t)CACHE_LINE,
               "the layout does not depend on the architecture");

static bool map(Ring *ring, int id)
{
    void *memory = id < 0 ? MAP_FAILED : shmat(id, NULL, 0);
    if (memory == MAP_FAILED)
        return false;
    madvise(memory, sizeof(RingMemory), MADV_DONTFORK);
    *ring = (Ring){.memory = memory, .id = id};
    return true;
}

bool ring_create(Ring *ring)
{
    int id = shmget(IPC_PRIVATE, sizeof(RingMemory), 0600);
    bool mapped = map(ring, id);
    int error = errno;
    /* It goes with its last user. Until then, Linux still lets the writer attach. */
    if (id >= 0)
        shmctl(id, IPC_RMID, NULL);
    errno = error;
    if (mapped) {
        ring->memory->signature = SIGNATURE;
        ring->memory->pointer_size = sizeof(void *);
    }
    return mapped;
}

/* See set_robust_list(2). The game then needs no system call to learn of the writer's death, where shmctl
 * could be fatal to one that has since installed a seccomp filter. */
void ring_show_death(_Atomic uint32_t *word)
{
    static struct robust_list_head head;
    static struct robust_list entry = {&head.list};
    head.list.next = &entry;
    head.futex_offset = (long)((uintptr_t)word - (uintptr_t)&entry);
    if (syscall(SYS_set_robust_list, &head, sizeof head) == 0)
        *word = (uint32_t)syscall(SYS_gettid);
}

bool ring_attach(Ring *ring, int id)
{
    if (!map(ring, id))
        return false;
    if (ring->memory->signature == SIGNATURE) {
        ring->is_writer = true;
        ring_show_death(&ring->memory->writer);
        return true;
    }
    ring_detach(ring);
    errno = EPROTO;
    return false;
}

void ring_detach(Ring *ring)
{
    if (ring->is_writer)
        ring->memory->writer = 0;
    shmdt(ring->memory);
    ring->memory = NULL;
}

bool ring_has_peer(const Ring *ring)
{
    if (!ring->is_writer && ring->memory->writer)
        return !(ring->memory->writer & FUTEX_OWNER_DIED);
    int error = errno;
    struct shmid_ds status;
    /* A game that has since given up its privileges may not ask, which says nothing about the writer. */
    bool attached = shmctl(ring->id, IPC_STAT, &status) != 0 || status.shm_nattch > 1;
    errno = error;
    return attached;
}

/* Set `asleep` before the last look at the condition, so that no wake is missed. */
static void nap(_Atomic uint32_t *asleep, long milliseconds)
{
    syscall(SYS_futex, asleep, FUTEX_WAIT, 1, &(struct timespec){.tv_nsec = milliseconds * 1000000}, NULL, 0);
}

static void wake(_Atomic uint32_t *asleep)
{
    if (atomic_exchange(asleep, 0))
        syscall(SYS_futex, asleep, FUTEX_WAKE, 1, NULL, NULL, 0);
}

static bool stretch_is_free(const Ring *ring)
{
    return ring->position - ring->memory->consumed <= RING_SIZE - STRETCH;
}

static void claim_stretch(Ring *ring)
{
    RingMemory *memory = ring->memory;
    ring_publish(ring);
    wake(&memory->writer_asleep);
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): it takes a pointer into `memory` for null
    while (!memory->abandoned && ring_has_peer(ring)) {
        if (stretch_is_free(ring)) {
            ring->limit += STRETCH;
            return;
        }
        memory->game_asleep = 1;
        if (!stretch_is_free(ring))
            nap(&memory->game_asleep, GAME_NAP_MS);
    }
    ring->broken = true;
}

void ring_put_slowly(Ring *ring, const void *bytes, size_t size)
{
    int error = errno;
    for (size_t done = 0; done < size && !ring->broken;) {
        size_t room = ring->limit - ring->position;
        size_t part = size - done < room ? size - done : room;
        ring_put(ring, (const char *)bytes + done, part);
        done += part;
        if (done < size)
            claim_stretch(ring);
    }
    errno = error;
}

void ring_await_storing(const Ring *ring)
{
    enum { MOST_NAPS = 5000 / GAME_NAP_MS };
    int error = errno;
    RingMemory *memory = ring->memory;
    memory->awaited = memory->produced;
    memory->awaits_storing = 1;
    wake(&memory->writer_asleep);
    for (int i = 0; i < MOST_NAPS && memory->awaits_storing && !memory->abandoned && ring_has_peer(ring); i++)
        nap(&memory->awaits_storing, GAME_NAP_MS);
    errno = error;
}

bool ring_has_taken_awaited(const Ring *ring)
{
    return ring->memory->awaits_storing && (int32_t)(ring->position - ring->memory->awaited) >= 0;
}

void ring_confirm_storing(Ring *ring)
{
    wake(&ring->memory->awaits_storing);
}

size_t ring_take(Ring *ring, void *bytes, size_t capacity)
{
    RingMemory *memory = ring->memory;
    size_t start = ring->position % RING_SIZE;
    size_t size = memory->produced - ring->position;
    if (size > RING_SIZE - start)
        size = RING_SIZE - start;
    if (size > capacity)
        size = capacity;
    memcpy(bytes, memory->bytes + start, size);
    ring->position += size;
    memory->consumed = ring->position;
    /* A game that was woken for each stretch would spend its time going back to sleep. */
    if (!ring_is_filling_up(ring))
        wake(&memory->game_asleep);
    return size;
}

void ring_await_bytes(Ring *ring)
{
    RingMemory *memory = ring->memory;
    memory->writer_asleep = 1;
    if (memory->produced - ring->position < STRETCH / 2)
        nap(&memory->writer_asleep, WRITER_NAP_MS);
    memory->writer_asleep = 0;
}
