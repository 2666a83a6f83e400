/* The limits of the least driver that a named target allows, and the calls that ask for more. */
#pragma once

#include "validators/limits.h"
#include "validators/target.h"

/* The smallest limit or the largest alignment that a driver may have. 0 when the target has no such limit. */
int32_t least_limit(const Target *target, LimitId limit);

/* The same for the live context too, by the next version that is a target, which promises no less. */
int32_t promised_limit(const Target *target, LimitId limit);

/* The use of one limit that is furthest beyond one target's least driver. It holds no pointer, and is laid
 * out alike in 32-bit and 64-bit processes. */
typedef struct Shortfall {
    int64_t least;
    int64_t needed; /* 0 while there is no such use. It is below `least` for an alignment. */
    uint64_t n;     /* the first call that needed so much, */
    uint64_t function;
    char target[16]; /* its name without extensions */
} Shortfall;

Shortfall shortfall_start(const Target *target, LimitId limit);

/* Take in a call's use of a limit, or an offset that must be a multiple of it. */
void shortfall_add_size(Shortfall *shortfall, const Call *call, int64_t size);
void shortfall_add_offset(Shortfall *shortfall, const Call *call, int64_t offset);

/* Adds "GL_MAX_TEXTURE_SIZE 4096, where gles3.0 promises only 2048 (call 12, glTexImage2D)", or the like for
 * an alignment. It trusts no member, since a program can write to its shared tally. */
void shortfall_describe(const Shortfall *shortfall, LimitId limit, Text *text);

/* Adds the limit's name, with its index if it has one. */
void describe_limit(Text *text, LimitId limit);
