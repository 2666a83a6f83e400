/* A slice as a C program. */
#pragma once

#include "tools/repro/literals.h"
#include "tools/repro/recheck.h"

/* `program` is the traced command line. Returns how many calls the reproducer makes. */
size_t source_write(Text *text, const Slice *slice, const char *program);

/* The rest is shared by the files that write the program's parts. */

/* What the draws read through the pointer that one call set, at its distance from that pointer. */
typedef struct ClientMemory {
    uint64_t set_at;
    char *bytes; /* null while it is all zeros */
    size_t size;
    bool all_floats, is_unreadable;
} ClientMemory;

typedef struct NameList {
    ObjectKey *keys;
    size_t count, capacity;
} NameList;

typedef struct Source {
    const Slice *slice;
    Text defines, wrappers, body;
    NameList used, declared;
    bool has_threads;               /* one for each context, */
    NameList threads;               /* of which these have begun */
    size_t made[OBJECT_KIND_COUNT]; /* how many names the program will have generated */
    bool is_looked_up[FUNCTION_COUNT];
    ClientMemory *arrays;
    size_t array_count, array_capacity;
    CurrentFact current;
    size_t calls;
    bool has_blanks;
} Source;

/* In source.c: what stands above the chosen call. */
void add_chosen_comment(Source *source);

/* In handles.c: the statements of a slice that has `handles`. */
void add_misuse_of_handles(Source *source);

/* In egl_calls.c. `handles` has an expression for each HandleRole, or is null for a call that takes none. */
void add_egl_call(Source *source, const Step *step, const ValidatorThread *thread,
                  const char *const *handles);

/* In verdict.c: the end of main, which prints the error of the chosen call. */
void add_verdict(Source *source);

/* In arguments.c. */
bool misnames_objects(const Source *source, const Step *step); /* its names are those of another kind */
bool name_list_has(const NameList *list, ObjectKey key);
void name_list_add(NameList *list, ObjectKey key);
void add_variable(Source *source, const Step *step, ObjectKind kind, uint64_t name);
void add_argument(Source *source, const Step *step, const Call *call, int index,
                  const ValidatorThread *thread);

/* In declarations.c. The second makes all calls of a function come from one line. */
void look_up_function(Source *source, Text *text, FunctionId id);
void add_one_site(Source *source, FunctionId id);

/* In client_memory.c. */
void gather_client_memory(Source *source, const Step *step, const ValidatorThread *thread);
void add_client_memory(Source *source, const Call *call);

/* In helpers.c: those that the body uses. */
void add_helpers(Text *text, const Source *source);

/* In setup.c: the statements that make the display, contexts and surfaces. */
void add_display(Source *source, bool initializes);
void add_setup(Source *source);
void add_make_current(Source *source, CurrentFact current);
