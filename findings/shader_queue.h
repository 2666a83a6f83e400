/* What the layer shares with `glvet shaders`, the process that checks its shaders and prints their findings.
 * It is a file in memory: a board that both map, and behind it the jobs. The layer only appends, so it never
 * waits for the helper, and what it has sent outlasts a crash. It holds a POSIX lock on the file, which tells
 * the helper that more may come. All is laid out alike in 32-bit and 64-bit processes. */
#pragma once

#include <stdatomic.h>

#include "findings/tally.h"
#include "validators/shader/build.h"

enum { BOARD_FINDINGS = 2048, BOARD_SIGNATURE = RULE_COUNT << 16 | FUNCTION_COUNT };

/* The helper's descriptors. Its stderr is where findings go. */
enum { QUEUE_DESCRIPTOR = 0, FINDINGS_DESCRIPTOR = 1, COUNTS_DESCRIPTOR = 3 };

/* A finding on its way back, for the trace. */
typedef struct BoardFinding {
    uint64_t call;
    uint32_t rule;
    char message[500];
} BoardFinding;

typedef struct ShaderBoard {
    uint32_t signature;
    _Atomic uint32_t helper;     /* a robust futex, in which the kernel marks its end */
    _Atomic uint32_t sent, done; /* jobs; both are futexes */
    _Atomic uint32_t waiting;    /* bytes of jobs */
    _Atomic uint32_t is_counted; /* the tally has been taken, and the helper is to end */
    _Atomic uint32_t findings_made, findings_taken;
    Tally tally;
    BoardFinding findings[BOARD_FINDINGS];
} ShaderBoard;

/* Sleeps for a moment, unless the word has changed. Neither allocates. */
void board_nap(_Atomic uint32_t *word, uint32_t seen);
void board_wake(_Atomic uint32_t *word);

/* Adds the helper's counts to the game's, unless that has been done. The game's tally holds each job as not
 * checked from when it is sent, so a helper that is lost cannot make a run look clean. */
void board_count(ShaderBoard *board, Tally *tally);

/* A job is a build and then its places: the call's site, and with --backtrace the stack. It is begun in an
 * empty text, and starts with its own size as a uint64_t. */
void job_begin(Text *job, const Build *build);
void job_end(Text *job, const SiteFact *places, size_t count);

typedef struct Job {
    Build build;
    List places; /* SiteFact */

    Call call;
    Data data[MAX_PARAMETERS + 1];
    Object program;
} Job;

/* The job borrows from `bytes`, which are aligned, and as job_end left them. */
void job_read(Job *job, const char *bytes);
void job_free(Job *job);
