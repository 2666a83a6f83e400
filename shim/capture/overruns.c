/* Evidence that a transfer passes the end of its memory: pages that are not there, or a block of glibc's
 * heap.
 *
 * The words before a pointer prove nothing, since it may point into the middle of a block or belong to
 * another allocator. They only say when it is worth looking for proof, which is that the chain of blocks
 * leads from the start of a heap to this one, and on to the heap's end. A layout that differs from glibc's
 * breaks the chain, and so can only hide an overrun. */
#include <malloc.h>
#include <unistd.h>

#include "shim/capture/capture.h"
#include "shim/capture/pages.h"

/* glibc 2.33. Without it nothing is said about blocks that have a mapping of their own. */
#pragma weak mallinfo2

enum {
    WORD = sizeof(size_t),
    HEADER = 2 * WORD,
    ALIGNMENT = 16,
    PREVIOUS_IN_USE = 1,
    OWN_MAPPING = 2,
    THREAD_ARENA = 4,
    FLAGS = 7,
    SMALLEST_MAPPING = 128 << 10, /* mallopt(3), M_MMAP_THRESHOLD */
    /* A thread's arena keeps its blocks in heaps of this size and alignment. */
    THREAD_HEAP_SIZE = WORD == 8 ? 64 << 20 : 1 << 20,
    ARENA_SIZE = WORD == 8 ? 2200 : 1116,
};

typedef struct ThreadHeap {
    uintptr_t arena, previous;
    size_t size, writable_size;
} ThreadHeap;

/* A block is named by the address that malloc returned. The word before that holds its size and flags. */
static size_t size_word(uintptr_t block)
{
    return *(const volatile size_t *)(block - WORD);
}

static size_t block_size(uintptr_t block)
{
    return size_word(block) & ~(size_t)FLAGS;
}

static uintptr_t first_block(uintptr_t start)
{
    return (start + HEADER + ALIGNMENT - 1) & ~(uintptr_t)(ALIGNMENT - 1);
}

/* A program that overruns in every frame must not pay for a walk of its heap in every frame. */
static _Thread_local int64_t steps_left = 50000000;

/* Only the blocks before `block` are read: those after it may be given back to the kernel at any moment. */
static bool chain_reaches(uintptr_t start, uintptr_t block, uintptr_t end)
{
    steps_left += 1000;
    if (block < start || block >= end || block_size(block) > end - block)
        return false;
    uintptr_t next = block + block_size(block);
    if (!is_readable(next - WORD, WORD) || !(size_word(next) & PREVIOUS_IN_USE) ||
        block_size(next) < HEADER || block_size(next) > end - next + HEADER)
        return false;
    uintptr_t here = first_block(start);
    for (uintptr_t checked = 0; here < block && steps_left > 0; steps_left--) {
        /* The program may have protected pages inside its blocks, and a racing thread may lead this astray.
         */
        if (here - WORD >= checked) {
            if (accessible_size(here - WORD, WORD, false) != WORD)
                return false;
            checked = ((here - WORD) | 4095) + 1;
            steps_left -= 50;
        }
        size_t size = block_size(here);
        if (size < ALIGNMENT || size % ALIGNMENT || size > block - here)
            return false;
        here += size;
    }
    return here == block;
}

static bool is_in_thread_heap(uintptr_t block)
{
    uintptr_t start = block & ~(uintptr_t)(THREAD_HEAP_SIZE - 1);
    if (accessible_size(start, sizeof(ThreadHeap), false) != sizeof(ThreadHeap))
        return false;
    const ThreadHeap *heap = (const ThreadHeap *)start;
    /* An arena lies just after the header of its first heap, which tells how long such a header is. */
    size_t header = heap->arena % THREAD_HEAP_SIZE;
    if (header < sizeof *heap || header > 2 * sizeof *heap || heap->size > heap->writable_size ||
        heap->writable_size > THREAD_HEAP_SIZE)
        return false;
    return chain_reaches(start + header + (heap->previous ? 0 : ARENA_SIZE), block, start + heap->size);
}

/* The size of the mapping that a block at the start of this page would have to itself, or 0. */
static size_t mapping_size(uintptr_t page)
{
    uintptr_t block = first_block(page);
    size_t padding = *(const size_t *)(block - HEADER);
    size_t size = block_size(block) + padding;
    bool fits = (size_word(block) & FLAGS) == OWN_MAPPING && padding == block - HEADER - page;
    return fits && size % page_size() == 0 ? size : 0;
}

/* Such a block is in no chain. malloc must have mapped at least as much, and no earlier block may cover it.
 */
static bool has_own_mapping(uintptr_t block)
{
    uintptr_t start = block & ~(page_size() - 1);
    size_t size = block == first_block(start) ? mapping_size(start) : 0;
    steps_left += 1000;
    if (size < SMALLEST_MAPPING || !mallinfo2 || is_in_lasting_memory(block, 1) || steps_left <= 0 ||
        accessible_size(start, size, false) != size)
        return false;
    size_t mapped = mallinfo2().hblkhd;
    steps_left -= 10000;
    for (size_t back = page_size(); back < mapped && back < start; back += page_size(), steps_left -= 50) {
        if (!accessible_size(start - back, page_size(), false))
            break;
        size_t earlier = mapping_size(start - back);
        if (earlier)
            return earlier <= back && size <= mapped;
    }
    return size <= mapped;
}

/* The bytes of the heap block that starts at `block`, if it is proved to have fewer than `needed`; else 0. */
static size_t smaller_block(uintptr_t block, size_t needed)
{
    if (block % ALIGNMENT || !is_readable(block - HEADER, HEADER))
        return 0;
    size_t flags = size_word(block) & FLAGS;
    size_t size = block_size(block);
    /* A block in a chain has the first word of the next one's header too. */
    size_t usable = size - (flags & OWN_MAPPING ? HEADER : WORD);
    if (size < ALIGNMENT || usable >= needed || accessible_size(block - HEADER, HEADER, false) != HEADER)
        return 0;
    if (flags & OWN_MAPPING)
        return has_own_mapping(block) ? usable : 0;
    if (size % ALIGNMENT)
        return 0;
    if (flags & THREAD_ARENA)
        return is_in_thread_heap(block) ? usable : 0;
    return main_heap_start() && chain_reaches(main_heap_start(), block, main_heap_end()) ? usable : 0;
}

/* A program streams from the same few blocks. Asking about each of their pages costs as much as the copy, so
 * memory that was whole before is only asked about at its end. That can hide an overrun, but not invent one.
 */
static size_t available_size(uintptr_t address, size_t size, bool writes)
{
    enum { REMEMBERED = 61 };
    static struct {
        atomic_uintptr_t address;
        atomic_size_t size;
    } whole[2][REMEMBERED];
    size_t slot = address / ALIGNMENT % REMEMBERED;
    if (whole[writes][slot].address == address && whole[writes][slot].size == size &&
        accessible_size(address + size - 1, 1, writes))
        return size;
    size_t available = accessible_size(address, size, writes);
    whole[writes][slot].address = address;
    whole[writes][slot].size = available;
    return available;
}

bool capture_memory_evidence(uint64_t address, uint64_t size, bool writes, MemoryFact *evidence)
{
    if (!address || !size)
        return false;
    size_t needed = size > SIZE_MAX ? SIZE_MAX : (size_t)size;
    size_t available = available_size((uintptr_t)address, needed, writes);
    /* A collector or an emulator opens such pages as they are touched. */
    if (available < needed && program_handles_faults() && is_mapped((uintptr_t)address, needed))
        available = needed;
    size_t usable = available ? smaller_block((uintptr_t)address, needed) : 0;
    bool heap_block = usable && usable <= available;
    *evidence =
        (MemoryFact){.available = (int64_t)(heap_block ? usable : available), .heap_block = heap_block};
    return heap_block || available < size;
}

static bool is_unreadable_byte(uint64_t address)
{
    return address > UINTPTR_MAX || (!is_readable((uintptr_t)address, 1) &&
                                     !(program_handles_faults() && is_mapped((uintptr_t)address, 1)));
}

bool capture_is_unreadable(uint64_t address, uint64_t size)
{
    return size && (is_unreadable_byte(address) || is_unreadable_byte(address + size - 1));
}
