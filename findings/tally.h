/* The counts behind the summary. A Tally holds no pointer and is laid out alike in 32-bit and 64-bit
 * processes, so that `glvet run` can give the summary of a program that did not live to do so. */
#pragma once

#include "validators/validator.h"

enum { TALLY_ROWS = 160, TALLY_ROWS_OF_A_RULE = 5, TALLY_PLACE_SIZE = 112 };

/* The findings of one rule, function and call site. */
typedef struct TallyRow {
    uint64_t times;
    uint32_t rule, function;
    char place[TALLY_PLACE_SIZE];
} TallyRow;

typedef struct Tally {
    uint64_t calls;
    uint64_t distinct[SEVERITY_COUNT]; /* after folding */
    uint64_t times[SEVERITY_COUNT];
    uint64_t rule_distinct[RULE_COUNT], rule_times[RULE_COUNT];
    uint64_t suppressed;
    int64_t limits[LIMIT_COUNT];
    Shortfall shortfalls[LIMIT_COUNT]; /* each of the target that promises least */
    UncheckedBuilds unchecked;
    uint64_t row_count; /* a rule's later findings are counted, but have no row */
    TallyRow rows[TALLY_ROWS];
    char stopped[TALLY_PLACE_SIZE]; /* why the checks ended before the program did, or empty */
} Tally;

/* Takes in how far the program has got. `requirements` may be null. */
void tally_progress(Tally *tally, uint64_t calls, const Requirements *requirements);

/* Takes in the findings of another process, which has rules of its own, and what it could not check. */
void tally_add(Tally *tally, const Tally *other);

/* "the rest was not checked: out of memory", or nothing. */
void tally_describe_stop(const Tally *tally, Text *text);

/* The call inside which the program ended. Any right program may be stopped inside one, so only a crash goes
 * into the last line, which scripts read. */
typedef struct Ending {
    const char *text; /* or null */
    bool is_crash;
} Ending;

/* The lines of the summary. `is_whole` is false when more calls may have been made than were counted. */
void tally_summarise(const Tally *tally, bool is_whole, Ending ending, Text *text);

/* Its last lines alone, without the repeats and the limits. */
void tally_conclude(const Tally *tally, bool is_whole, Ending ending, Text *text);
