/* A trace as the subcommands read it: with its frames counted, and its troubles said in one way. */
#pragma once

#include "trace/reader.h"

typedef struct InputMark InputMark;

typedef struct Input {
    TraceReader *reader;
    EventKind kind; /* of `event`, which is valid until the next read */
    Event event;    /* after any other kind, its call keeps the number and function of the last one */
    uint64_t calls; /* so far, with this one */
    uint64_t frame; /* to which the event belongs */
    int64_t thread;
    bool ends_frame;
    bool has_facts;   /* so far; a filter that keeps only calls takes them out */
    bool stops_early; /* if it is closed now, before input_next has given its warnings */

    InputMark *single_windows, *single_threads;
} Input;

/* Exits with one line when the trace cannot be opened. Says so when its run has other traces. */
void input_open(Input *input, const char *path);
void input_close(Input *input);

/* Reads a call or a fact. At the end returns false, after warning of a file that is cut short. Exits with one
 * line at a line that cannot be read. */
bool input_next(Input *input);

/* The same, passing over facts. */
bool input_next_call(Input *input);

/* Exits with one line when there have been calls and no facts. */
void input_require_facts(const Input *input);

/* For a first look at a trace that is then read again: the second says nothing, and returns false at a line
 * that cannot be read. */
void input_open_quietly(Input *input, const char *path);
bool input_next_quietly(Input *input);

/* Copies what is left to read. Returns false, with errno set, on failure. */
bool copy_file(int from, int to);

/* A pipe can be read only once. Returns the path to read, which is "-" for a copy that is now stdin, and must
 * be rewound for each further reading. */
const char *input_make_rereadable(const char *path);

typedef struct TraceLength {
    uint64_t calls, frames; /* that are ended */
} TraceLength;

/* Reads a trace in silence, as far as it can be read or until either count reaches that of `enough`. */
TraceLength input_measure(const char *path, TraceLength enough);
