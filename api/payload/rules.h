/* The generated table behind api/payload.h, and the measures that its rows name. All static. */
#pragma once

#include "api/payload.h"

/* How a size follows from the operands, which the comments list. An element is one of the parameter's type.
 */
typedef enum Measure {
    MEASURE_FIXED,      /* `factor` elements */
    MEASURE_COUNT,      /* count: that many times `factor` elements */
    MEASURE_BYTES,      /* size */
    MEASURE_PNAME,      /* pname */
    MEASURE_LENGTH,     /* length, terminated when it is negative or absent; for strings: count, -, lengths */
    MEASURE_MARKER,     /* length, terminated when it is 0 too */
    MEASURE_ATTRIBUTES, /* none */
    MEASURE_INDICES,    /* count, type; for a multi-draw: draws, type, counts */
    MEASURE_STRIDED,    /* count, stride: records of `factor` bytes */
    MEASURE_LIST_NAMES, /* count, type */
    MEASURE_CONTROL_POINTS, /* target, stride, order, second stride, second order */
    MEASURE_PIXEL,          /* format, type */
    MEASURE_COUNTER_INFO,   /* pname */
    MEASURE_RENDERER_VALUE, /* attribute */
    MEASURE_PLANES,         /* none */

    /* These depend on the pixel store. */
    MEASURE_IMAGE,         /* width, height, depth, format, type, target */
    MEASURE_COMPRESSED,    /* width, height, depth, size, -, target */
    MEASURE_BITMAP,        /* width, height; a stipple has neither */
    MEASURE_TEXTURE_LEVEL, /* texture or unit, target, level, format, type */

    /* Only the driver knows these, like the last. */
    MEASURE_PIXEL_MAP,      /* map */
    MEASURE_EVALUATOR,      /* target, query */
    MEASURE_UNIFORM,        /* program, location */
    MEASURE_PROGRAM_STRING, /* target, program */
} Measure;

/* Each position is that of an argument, or -1. */
typedef struct PayloadRule {
    uint8_t kind;    /* a PayloadKind */
    uint8_t measure; /* a Measure */
    uint8_t factor;
    bool nullable;
    uint16_t buffer; /* the binding that makes the pointer an offset, or 0 */
    int8_t limit;    /* the `bufSize` of a robust function, in bytes */
    int8_t written;  /* the output or result that tells how many elements were written */
    int8_t operands[6];
} PayloadRule;

extern const PayloadRule payload_rules[];
extern const uint16_t first_payload_rule[FUNCTION_COUNT];

static inline const PayloadRule *payload_rule(FunctionId function, int index)
{
    return &payload_rules[first_payload_rule[function] + index];
}

/* One pointer that is being measured. */
typedef struct Measurement {
    const Call *call;
    const PayloadRule *rule;
    const PayloadState *state;
    Payload *payload;
} Measurement;

static inline int64_t operand(const Measurement *measurement, int which, int64_t otherwise)
{
    int position = (int)measurement->rule->operands[which];
    return position < 0 ? otherwise : measurement->call->args[position].i;
}

/* Null when there is no driver, or it lacks the function. */
static inline DriverFunction driver_function(const Measurement *measurement, FunctionId function)
{
    const PayloadState *state = measurement->state;
    return state->driver ? state->driver(state->user, function) : NULL;
}

/* What a function below returns when it needs a driver and has none. */
enum { COUNT_UNKNOWN = -1 };

/* In api/payload/images.c. Each returns bytes, and may set the payload's layout and room. */
int64_t measure_image(const Measurement *measurement);
int64_t measure_compressed(const Measurement *measurement);
int64_t measure_bitmap(const Measurement *measurement);
int64_t measure_texture_level(const Measurement *measurement);

/* In api/payload/values.c. Each returns elements. */
int64_t count_pname_values(const Measurement *measurement);
int64_t count_control_points(const Measurement *measurement);
int64_t count_evaluator_values(const Measurement *measurement);
int64_t count_pixel_map_values(const Measurement *measurement);
int64_t count_uniform_values(const Measurement *measurement);
int64_t count_program_characters(const Measurement *measurement);
