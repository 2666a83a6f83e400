/* Every GL, GLX and EGL function, with its parameters. All static. */
#pragma once

#include "api/extensions.h"
#include "api/objects.h"

enum { MAX_PARAMETERS = 24 };

typedef enum Type {
    TYPE_VOID,
    TYPE_BOOLEAN,
    TYPE_CHAR,
    TYPE_INT8,
    TYPE_UINT8,
    TYPE_INT16,
    TYPE_UINT16,
    TYPE_INT32,
    TYPE_UINT32,
    TYPE_INT64,
    TYPE_UINT64,
    TYPE_FLOAT,
    TYPE_DOUBLE,
    TYPE_ENUM,
    TYPE_BITFIELD,
    TYPE_INTPTR, /* signed, as wide as a pointer */
    TYPE_HANDLE, /* opaque, as wide as a pointer: GLsync, Display *, an X id, a callback */
} Type;

typedef struct Parameter {
    const char *name;
    const char *declared; /* its C type in the registry: "const GLfloat *" */
    uint8_t type;         /* a Type; for a pointer, that of its elements */
    uint8_t indirection;  /* 0 for a value, 1 for a pointer, 2 for a pointer to pointers */
    bool is_output;       /* a pointer to what is not const */
    uint8_t object;       /* an ObjectKind */
    uint16_t group;       /* an EnumGroup */
} Parameter;

typedef struct Function {
    const char *name;
    uint8_t api; /* an Api */
    uint8_t parameter_count;
    uint16_t canonical;          /* the FunctionId of which this is another spelling, or its own */
    const Parameter *parameters; /* the result comes last, at [parameter_count] */
    Availability availability;   /* for API_GL only */
} Function;

/* Sorted by name. An id depends on the registry's version, so it never goes into a file. */
extern const Function functions[FUNCTION_COUNT];

/* FUNCTION_COUNT when no function has exactly this name. */
FunctionId function_find(const char *name);

/* The position of a parameter, or -1. It compares strings, so keep it off hot paths. */
int parameter_find(FunctionId function, const char *name);

/* The size in this process of one element of a type; 1 for TYPE_VOID. */
size_t type_size(Type type);
bool type_is_signed(Type type);

bool function_is_swap(FunctionId function);

/* A frame ends at each swap, and at glFlush or glFinish on a single-buffered window. */
static inline bool function_ends_frame(FunctionId function, bool single_buffered_window)
{
    return function == FN_glFlush || function == FN_glFinish
               ? single_buffered_window
               : functions[function].api != API_GL && function_is_swap(function);
}
