/* Two calls with equal arguments differ only in their numbers. So the text is cut into phrases, each of which
 * runs from the end of one line's number to the start of the next line's, and the numbers are left as
 * literals. */
#include "trace/write/matcher.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "api/memory.h"

enum {
    REMEMBERED = 1 << 19, /* phrases: about a window's worth */
    SLOTS = 1 << 18,
    REFRESH_INTERVAL = 7,
    RELATIVES = 1 << 10,
    OPENING = 24,       /* bytes that tell a phrase's function or kind of fact, nearly always */
    SHORTEST_MATCH = 6, /* a shorter one saves nothing */
    FARTHEST = (1 << MATCH_WINDOW_LOG) - LARGEST_BLOCK,
};

typedef struct Phrase {
    uint64_t hash;
    uint64_t position; /* in the whole text */
} Phrase;

/* A part of the block. */
typedef struct Span {
    uint32_t start, end;
} Span;

struct Matcher {
    const char *block;
    uint64_t position; /* of the block */
    uint32_t covered;  /* the matches so far reach to here in it */
    size_t literals, match_count;

    uint32_t count;    /* of phrases; this and the next two wrap around `phrases` */
    uint32_t expected; /* the one after the last that matched */
    uint32_t slots[SLOTS];
    Phrase phrases[REMEMBERED];

    Span relatives[RELATIVES]; /* for each opening, the block's last phrase that was new */
    Match matches[LARGEST_BLOCK / SHORTEST_MATCH + 1];
};

Matcher *matcher_create(void)
{
    return allocate(1, sizeof(Matcher));
}

void matcher_destroy(Matcher *matcher)
{
    free(matcher);
}

static void add_match(Matcher *matcher, uint32_t start, uint32_t length, uint32_t distance)
{
    if (length < SHORTEST_MATCH)
        return;
    Match *next = &matcher->matches[matcher->match_count];
    if (matcher->match_count && start == matcher->covered && next[-1].distance == distance) {
        next[-1].length += length;
    } else {
        *next = (Match){distance, start - matcher->covered, length};
        matcher->literals += next->literals;
        matcher->match_count++;
    }
    matcher->covered = start + length;
}

static uint32_t common_length(const char *a, const char *b, uint32_t most)
{
    uint32_t length = 0;
    for (uint64_t words[2]; length + sizeof *words <= most; length += sizeof *words) {
        memcpy(&words[0], a + length, sizeof *words);
        memcpy(&words[1], b + length, sizeof *words);
        if (words[0] != words[1])
            return length + __builtin_ctzll(words[0] ^ words[1]) / 8;
    }
    while (length < most && a[length] == b[length])
        length++;
    return length;
}

/* Where the next value ends. */
static uint32_t skip_value(const char *block, uint32_t at, uint32_t end)
{
    while (at < end && block[at] != ',' && block[at] != '}' && block[at] != ']')
        at++;
    return at;
}

/* A new phrase has the keys of the last one like it, and often some of its values. */
static void match_relative(Matcher *matcher, Span new)
{
    enum { LONGEST_COMPARED = 1024 };
    const char *block = matcher->block;
    Span *relative = &matcher->relatives[XXH3_64bits(block + new.start, OPENING) % RELATIVES];
    Span old = *relative;
    *relative = new;
    while (new.start < new.end && old.start < old.end &&new.end - new.start <= LONGEST_COMPARED) {
        uint32_t length = common_length(block + new.start, block + old.start, new.end - new.start);
        add_match(matcher, new.start, length, new.start - old.start);
        /* A difference at a value's first byte must still be passed. */
        new.start = skip_value(block, new.start + length + !length, new.end);
        old.start = skip_value(block, old.start + length + !length, old.end);
    }
}

static bool is_usable(const Phrase *earlier, Phrase phrase)
{
    return earlier->hash == phrase.hash && phrase.position - earlier->position - 1 < FARTHEST;
}

/* Equal hashes are taken for equal text. That fails once in 2^63 lines, and the checksum would tell. */
static void match_phrase(Matcher *matcher, Span span)
{
    uint32_t length = span.end - span.start;
    Phrase phrase = {XXH3_64bits(matcher->block + span.start, length), matcher->position + span.start};
    uint32_t *slot = &matcher->slots[phrase.hash % SLOTS];

    /* Following the last frame keeps the distance the same, and zstd then need not store it. */
    uint32_t found = matcher->expected;
    bool was_expected = is_usable(&matcher->phrases[found % REMEMBERED], phrase);
    if (!was_expected)
        found = *slot;
    const Phrase *earlier = &matcher->phrases[found % REMEMBERED];
    if (is_usable(earlier, phrase)) {
        add_match(matcher, span.start, length, phrase.position - earlier->position);
        matcher->expected = found;
    } else {
        match_relative(matcher, span);
    }
    matcher->expected++;
    /* A slot is a cache miss, and a few in each run of phrases are enough to find the run again. */
    if (!was_expected || matcher->count % REFRESH_INTERVAL == 0)
        *slot = matcher->count;
    matcher->phrases[matcher->count++ % REMEMBERED] = phrase;
}

Matches matcher_run(Matcher *matcher, const char *block, size_t size)
{
    static const char call_start[] = "{\"n\":";
    static const char payload_start[] = "{\"payload\":";
    size_t payload_size = 0;
    const size_t call_start_length = strlen(call_start);
    matcher->block = block;
    matcher->covered = matcher->literals = matcher->match_count = 0;
    memset(matcher->relatives, 0, sizeof matcher->relatives);

    for (uint32_t start = 0, end = 0; start < size; start = end) {
        while (start < size && block[start] >= '0' && block[start] <= '9')
            start++;
        const char *newline = memchr(block + start, '\n', size - start);
        end = newline ? (size_t)(newline + 1 - block) : size;
        if (size - end >= call_start_length && memcmp(block + end, call_start, call_start_length) == 0)
            end += call_start_length;
        if (end - start >= OPENING && memcmp(block + start, payload_start, strlen(payload_start)) == 0)
            payload_size += end - start;
        if (end - start >= OPENING)
            match_phrase(matcher, (Span){start, end});
    }
    uint32_t rest = size - matcher->covered;
    matcher->matches[matcher->match_count] = (Match){.literals = rest};
    matcher->position += size;
    return (Matches){matcher->matches, matcher->match_count + 1, matcher->literals + rest, payload_size};
}
