/* What /proc says of a process. Ids are as /proc numbers them, which in a sandbox need not be as getpid does.
 */
#pragma once

#include <sys/types.h>

#include "api/text.h"

/* In place of an id: the calling thread. */
enum { PROC_SELF = 0 };

/* Fields of /proc/PID/stat, as proc(5) numbers them. */
typedef enum StatField { STAT_ID = 1, STAT_PARENT = 4, STAT_START_TIME = 22, STAT_HEAP_START = 47 } StatField;

/* Adds one of the process's files to `text`, or nothing when it cannot be read. */
void proc_read(pid_t process, const char *name, Text *text);

typedef enum HeldFile { HELD_MAPS, HELD_STATUS, HELD_COUNT } HeldFile;

/* Keeps these files of the calling thread open, since a later seccomp filter may make it fatal to open any.
 */
void proc_hold_files(void);

/* Like proc_read. It adds nothing once that thread has ended, or the program has closed the descriptor. Two
 * threads that read one file at once may get broken lines. */
void proc_read_held(HeldFile file, Text *text);

/* 0 when it cannot be read. */
int64_t proc_stat(pid_t process, StatField field);

/* The last number on the line of /proc/PID/status that has this label, or -1. */
int64_t proc_status(const Text *status, const char *label);

/* Equal for the processes of one PID namespace, and 0 when it cannot be told. */
uint64_t proc_pid_namespace(pid_t process);
