/* Runs a replay in a child process, so that a driver that is missing, crashes or hangs costs only what the
 * replay was for. The child sends its results as it goes. */
#pragma once

#include <cJSON.h>
#include <stdio.h>

#include "tools/replay/pictures/picture.h"

typedef struct ChildJob {
    void (*work)(const char *trace, const void *order, FILE *parent);
    const char *trace;
    const void *order;
    uint64_t seconds;
    const char *loss; /* what an early end means: "later pictures are left out" */
} ChildJob;

/* Adds the child's objects to one array, and its notes to the other. Notes are also said on stderr. */
void child_run(ChildJob job, cJSON *objects, cJSON *notes);

/* For the child. The first deletes the object, and returns how many bytes that was. */
size_t child_send(FILE *parent, cJSON *object);
void child_send_note(FILE *parent, const char *lead, const char *cause);

/* Adds a picture as a PNG's data address, under "image". */
void json_add_image(cJSON *object, const Picture *picture);
