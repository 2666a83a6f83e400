/* What each kind of call does to the tables of entries. */
#pragma once

#include "tools/state/follow/entries.h"

/* values.c */

/* Up to `most` of a call's numbers, from the argument at `position` on, with arrays spread out and the first
 * `skipped` left out. Returns how many there were. */
typedef struct Reading {
    int position;
    size_t skipped;
    bool is_fixed, is_normalized;
} Reading;

int read_numbers(const Call *call, Reading reading, double *numbers, int most);

/* Keeps the call itself, in place of the last one of its family that addressed the same piece of state. */
void keep_call(const Change *change, EntryTable *table, Mark mark);
void forget_call(const Change *change, EntryTable *table, Mark mark);

/* A copy for an entry, with as much data as describe_call shows. */
Call *copy_for_entry(const Call *call);

/* assign.c */

/* False when settings.txt does not know what the call sets. */
bool assign_settings(const Change *change);

/* Makes the call the author of each binding that the validator now has otherwise, as after a deletion. */
void reconcile_bindings(const Change *change);

/* `object` is the texture, sampler or vertex array that has the setting, and else is not used. */
Piece setting_value(const Context *context, const Setting *setting, const void *object, uint32_t index);
Piece setting_default(const Context *context, const Setting *setting, const void *object, uint32_t index);
const void *setting_bound(const Context *context, const Setting *setting, uint32_t unit);

/* The first row for a name, among those of lights or the others; or null. */
const Setting *setting_named(GLenum name, bool of_light);

/* matrices.c */

void change_matrix(const Change *change);
const Matrix *top_matrix(const Context *context, size_t stack);

/* Takes a point, a direction or a plane to eye coordinates. */
void vector_to_eye(const Context *context, double *numbers, int count);
void plane_to_eye(const Context *context, double plane[4]);

/* attribs.c */

void push_attribs(const Change *change);
void pop_attribs(const Change *change);
void saved_frames_free(SavedFrame *top);

/* objects.c: which call gave an object its images, attachments and arrays. */

void mark_objects(const Change *change);

/* Which table has the indexed bindings of a target. */
EntryTable *ranges_table(const Context *context, GLenum target);

/* programs.c */

void follow_build(const Change *change);
void follow_uniform(const Change *change);
