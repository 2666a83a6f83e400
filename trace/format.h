/* What the writer and the reader of a trace agree on. docs/trace-format.md is the specification. */
#pragma once

#include "api/facts.h"

enum {
    TRACE_VERSION = 1,

    /* A reader refuses what passes these limits, and a writer stays within them. */
    MAX_LINE_LENGTH = 16 << 20,
    MAX_LINE_VALUES = 1 << 20,
    MAX_NESTING = 32,
    MAX_LIST_LENGTH = 1 << 14,
    MAX_PAYLOAD_SIZE = 1 << 30,
    MAX_PAYLOAD_WINDOW = 256 << 20,
    MAX_ZSTD_WINDOW_LOG = 27,

    DEFAULT_PAYLOAD_WINDOW = 64 << 20,
    PAYLOAD_OVERHEAD =
        1024, /* added to each payload's size in the window, which so bounds their number too */
};

/* Up to here, a tool that reads numbers as doubles keeps every integer. */
#define MAX_EXACT_INTEGER ((INT64_C(1) << 53) - 1)

/* The bits that "NaN" stands for. */
#define FLOAT_NAN UINT64_C(0x7fc00000)
#define DOUBLE_NAN UINT64_C(0x7ff8000000000000)

typedef struct TraceHeader {
    int64_t version;      /* of the format */
    const char *writer;   /* the version of glvet that wrote it */
    const char *registry; /* equal for builds that know the same functions and enums */
    const char *program;  /* the command line */
    int64_t pid;
    const char *run;        /* equal for the traces of one run's processes */
    const char *targets;    /* of the live run */
    bool driver_errors;     /* likewise */
    int64_t payload_window; /* in bytes */
} TraceHeader;

typedef struct Schema Schema;
extern const Schema header_schema;

/* This build's `registry`. Static. */
const char *registry_fingerprint(void);

/* The fixed text of a function's line, as glvet writes it. Piece 0 leads from the call's number to its first
 * argument, and piece i + 1 follows argument i. */
typedef struct Template {
    uint16_t starts[MAX_PARAMETERS + 2];
    bool has_pointers, has_result;
    char text[]; /* with TEMPLATE_SLACK more bytes, so that a piece can be copied in whole blocks */
} Template;

enum { TEMPLATE_SLACK = 32 };

/* Start from {0}. Owns the templates, which it makes when they are first needed. */
typedef struct Templates {
    Template *of[FUNCTION_COUNT];
} Templates;

__attribute__((returns_nonnull)) Template *template_create(FunctionId id);
void templates_free(Templates *templates);

static inline const Template *template_of(Templates *templates, FunctionId function)
{
    if (!templates->of[function])
        templates->of[function] = template_create(function);
    return templates->of[function];
}
