/* Writing from inside a program that may close any descriptor, reuse its number, or have a broken pipe for
 * stderr. An Output never raises a signal or writes into a file of the program's. */
#pragma once

#include <sys/types.h>

#include "api/text.h"

typedef struct Output {
    bool is_open;
    int descriptor;
    dev_t device;
    ino_t inode;
    const char *path; /* borrowed; null for stderr */
} Output;

/* Keeps hold of what stderr is now. With no stderr, what is written is dropped. */
void output_open_stderr(Output *output);

/* Opens a file for appending, or returns false with errno set. */
bool output_open_file(Output *output, const char *path);

/* Takes a copy of any other descriptor, and tells later whether the program has left that copy alone. */
bool output_hold(Output *output, int descriptor);
bool output_is_intact(const Output *output);

/* The same for what `open` has just returned, which it closes. What the Output held before, as it does in the
 * child of a fork, is closed too. */
bool output_take(Output *output, int descriptor);

/* A new descriptor of the same file, which the caller closes; or -1. */
int output_lend(const Output *output);

void output_close(Output *output);

/* In one write where the system allows, so that the lines of several processes do not mix. Returns false,
 * with errno set, on failure. */
bool output_write(Output *output, const Text *text);

/* The plain write beneath it, which goes on after a part or an interruption, and may raise a signal. */
bool write_all(int descriptor, const char *bytes, size_t length);

/* Whether it is a terminal whose user has not turned colour off. */
bool output_wants_colour(const Output *output);
