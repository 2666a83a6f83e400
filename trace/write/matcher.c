/* Two calls with equal arguments differ only in their numbers. So a line is a head, which for a call runs to
 * the end of its number and is otherwise empty, and a body. A body is matched whole, and the match runs on
 * into the next head for as long as the two numbers begin alike. */
#include "trace/write/matcher.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "api/memory.h"

#define CALL_START "{\"n\":"

enum {
    REMEMBERED = 1 << 19, /* lines: about a window's worth */
    SLOTS = 1 << 17,
    RELATIVES = 1 << 10,
    WORD_BITS = 14,
    LONGEST_RELATIVE = 400, /* a longer body is mostly a payload or a string */
    OPENING = 24,           /* bytes that tell a body's function or kind of fact, nearly always */
    SHORTEST_MATCH = 6,     /* a shorter one saves nothing */
    FARTHEST = (1 << MATCH_WINDOW_LOG) - LARGEST_BLOCK,
    NUMBER_OFFSET = sizeof CALL_START - 1,
};

typedef struct Earlier {
    uint64_t hash;     /* of the line's body */
    uint64_t position; /* of that, in the whole text */
    uint64_t number;   /* the first eight characters of a call's, or 0 */
} Earlier;

/* A part of the block. */
typedef struct Span {
    uint32_t start, end;
} Span;

struct Matcher {
    const char *block;
    uint64_t position;     /* of the block */
    uint32_t size;         /* of its lines so far */
    uint32_t covered;      /* the matches so far reach to here in it */
    uint32_t last_head;    /* where its last call began */
    bool matched_expected; /* the last body was that of the line before `expected` */
    uint32_t match_count;

    uint32_t count;    /* of lines; this and the next two wrap around `lines` */
    uint32_t expected; /* the one after the last that matched */
    uint32_t slots[SLOTS];
    Earlier lines[REMEMBERED];

    Span relatives[RELATIVES];      /* for each opening, the block's last body that was new */
    uint32_t words[1 << WORD_BITS]; /* where each shortest match last stood, in this block or another */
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

/* The match that ends here, or null. */
static inline Match *match_before(Matcher *matcher, uint32_t start)
{
    return matcher->match_count && start == matcher->covered ? &matcher->matches[matcher->match_count - 1]
                                                             : NULL;
}

static inline void add_match(Matcher *matcher, uint32_t start, uint32_t length, uint32_t distance)
{
    Match *last = match_before(matcher, start);
    if (last && last->distance == distance) {
        last->length += length;
    } else if (length >= SHORTEST_MATCH) {
        matcher->matches[matcher->match_count++] = (Match){distance, start - matcher->covered, length};
    } else {
        return;
    }
    matcher->covered = start + length;
}

static inline uint64_t word_at(const char *text)
{
    uint64_t word = 0;
    memcpy(&word, text, sizeof word);
    return word;
}

/* As many bytes as the shortest match has. It reads a whole word. */
static inline uint64_t shortest_at(const char *text)
{
    return word_at(text) << 8 * (sizeof(uint64_t) - SHORTEST_MATCH);
}

static inline bool begins_with(const char *text, const char *start)
{
    return memcmp(text, start, strlen(start)) == 0;
}

static uint32_t common_length(const char *a, const char *b, uint32_t most)
{
    uint32_t length = 0;
    for (; length + sizeof(uint64_t) <= most; length += sizeof(uint64_t)) {
        uint64_t difference = word_at(a + length) ^ word_at(b + length);
        if (difference)
            return length + __builtin_ctzll(difference) / 8;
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

/* A new body has the keys of the last one like it, and often some of its values. */
static void match_relative(Matcher *matcher, Span body)
{
    const char *block = matcher->block;
    Span *relative = &matcher->relatives[XXH3_64bits(block + body.start, OPENING) % RELATIVES];
    Span old = *relative;
    *relative = body;
    while (body.start < body.end && old.start < old.end) {
        uint32_t length = common_length(block + body.start, block + old.start, body.end - body.start);
        add_match(matcher, body.start, length, body.start - old.start);
        /* A difference at a value's first byte must still be passed. */
        body.start = skip_value(block, body.start + length + !length, body.end);
        old.start = skip_value(block, old.start + length + !length, old.end);
    }
}

/* The usual search, byte by byte, with longer strides for as long as it finds nothing. */
static void match_words(Matcher *matcher, Span body)
{
    enum { PATIENCE = 128 };
    const char *block = matcher->block;
    for (uint32_t at = body.start; at + sizeof(uint64_t) <= body.end;) {
        uint64_t word = shortest_at(block + at);
        uint32_t *slot = &matcher->words[word * UINT64_C(0x9E3779B97F4A7C15) >> (64 - WORD_BITS)];
        uint32_t old = *slot;
        *slot = at;
        if (old >= at || shortest_at(block + old) != word) {
            at += 1 + (at - body.start) / PATIENCE;
            continue;
        }
        for (; at > body.start && old && block[at - 1] == block[old - 1]; at--)
            old--;
        uint32_t length = common_length(block + at, block + old, body.end - at);
        add_match(matcher, at, length, at - old);
        body.start = at += length;
    }
}

static inline void match_head(Matcher *matcher, Span head, uint64_t number)
{
    const char *text = matcher->block + head.start;
    const Match *last = match_before(matcher, head.start);
    uint64_t expected = matcher->lines[matcher->expected % REMEMBERED].number;
    uint32_t most = head.end - head.start;
    if (last && matcher->matched_expected && expected) {
        uint32_t length = NUMBER_OFFSET + __builtin_ctzll((number ^ expected) | UINT64_C(1) << 63) / 8;
        add_match(matcher, head.start, length < most ? length : most, last->distance);
    } else if (head.start) {
        bool runs_on = last && last->distance <= head.start && begins_with(text - last->distance, CALL_START);
        uint32_t distance = runs_on ? last->distance : head.start - matcher->last_head;
        add_match(matcher, head.start, common_length(text, text - distance, most), distance);
    }
    matcher->last_head = head.start;
}

/* Equal hashes are taken for equal text. That fails once in 2^63 lines, and the checksum would tell. */
static inline bool has_body(const Matcher *matcher, uint32_t index, const Earlier *line)
{
    const Earlier *earlier = &matcher->lines[index % REMEMBERED];
    return earlier->hash == line->hash && line->position - earlier->position - 1 < FARTHEST;
}

/* Following the last frame keeps the distance the same, and zstd then need not store it. */
static inline void match_body(Matcher *matcher, Span body, const Earlier *line, uint32_t latest)
{
    uint32_t found = has_body(matcher, matcher->expected, line) ? matcher->expected : latest;
    matcher->matched_expected = has_body(matcher, found, line);
    if (matcher->matched_expected) {
        add_match(matcher, body.start, body.end - body.start,
                  line->position - matcher->lines[found % REMEMBERED].position);
        matcher->expected = found;
    } else if (body.end - body.start > LONGEST_RELATIVE) {
        match_words(matcher, body);
    } else if (body.end - body.start >= OPENING) {
        match_relative(matcher, body);
    }
    matcher->expected++;
}

static Recall study_line(Matcher *matcher, Span line)
{
    const char *text = matcher->block + line.start;
    uint32_t length = line.end - line.start;
    uint32_t head = 0;
    if (length >= OPENING && begins_with(text, CALL_START))
        head = skip_value(text, NUMBER_OFFSET, length);
    uint64_t hash = XXH3_64bits(text + head, length - head);
    Recall recall = {hash, length - head, matcher->slots[hash % SLOTS]};
    matcher->slots[hash % SLOTS] = matcher->count;
    return recall;
}

void matcher_add_line(Matcher *matcher, const char *block, size_t size, Recall *recall)
{
    Span whole = {matcher->size, size};
    matcher->block = block;
    matcher->size = size;
    Recall known = recall && recall->length ? *recall : study_line(matcher, whole);
    Span body = {whole.end - known.length, whole.end};
    Earlier line = {known.hash, matcher->position + body.start};
    if (body.start > whole.start) {
        line.number = word_at(block + whole.start + NUMBER_OFFSET);
        match_head(matcher, (Span){whole.start, body.start}, line.number);
    }
    match_body(matcher, body, &line, known.latest);
    if (recall)
        *recall = (Recall){known.hash, known.length, matcher->count};
    matcher->lines[matcher->count++ % REMEMBERED] = line;
}

Matches matcher_end_block(Matcher *matcher)
{
    matcher->matches[matcher->match_count] = (Match){.literals = matcher->size - matcher->covered};
    Matches matches = {matcher->matches, matcher->match_count + 1};
    matcher->position += matcher->size;
    matcher->size = matcher->covered = matcher->last_head = matcher->match_count = 0;
    memset(matcher->relatives, 0, sizeof matcher->relatives);
    return matches;
}
