/* Facts: what only the driver or the process knows, recorded so that a trace can be checked and replayed
 * without them. A fact borrows what it points to, like a call. It holds for the calls that follow it; one
 * about an object belongs to the current context of the thread that the last ThreadFact named. */
#pragma once

#include "api/call.h"

/* A list of records, which the comment on each such member names. */
typedef struct List {
    const void *items;
    size_t count;
} List;

/* The calls and facts that follow come from this thread. Threads count from 1, where a trace starts. */
typedef struct ThreadFact {
    int64_t id;
} ThreadFact;

typedef struct Limit {
    GLenum name; /* GL_MAX_TEXTURE_SIZE */
    int64_t value;
} Limit;

/* Comes once, when a context is first made current. Ids count from 1 and are not reused. */
typedef struct ContextFact {
    int64_t id;
    int64_t share_group; /* equal for contexts that share objects */
    bool es;
    int64_t major, minor;
    bool core; /* the context lacks what 3.1 removed */
    bool forward_compatible, no_error, debug, robust;
    const char *vendor, *renderer, *version, *shading_language;
    const char *extensions; /* separated by spaces */
    List limits;            /* Limit */
} ContextFact;

typedef struct ContextEndFact {
    int64_t id;
} ContextEndFact;

/* A window, pixmap or pbuffer. Comes before it is first made current, and again when its size changes. */
typedef struct SurfaceFact {
    int64_t id;
    uint64_t handle; /* the GLXDrawable or EGLSurface, as a swap names it */
    bool window;
    int64_t width, height;
    int64_t red_bits, green_bits, blue_bits, alpha_bits;
    int64_t depth_bits, stencil_bits, accum_bits, aux_buffers, samples;
    bool double_buffered, stereo, srgb, floating_point;
    bool preserved; /* a swap keeps the back buffer's content, or the program can ask for its age */
} SurfaceFact;

/* The thread's context and surfaces from now on. 0 is none. */
typedef struct CurrentFact {
    int64_t context, draw, read;
} CurrentFact;

/* The driver's word on the framebuffer objects that are bound, for as long as their attachments stay. */
typedef struct FramebufferFact {
    int64_t name;
    GLenum status;
    int64_t samples;
    GLenum read_format, read_type; /* GL_IMPLEMENTATION_COLOR_READ_*; 0 when not asked */
} FramebufferFact;

/* Follows a compile. */
typedef struct ShaderFact {
    int64_t name;
    bool compiled;
    const char *log;
} ShaderFact;

typedef struct Variable {
    const char *name;
    GLenum type;
    int64_t location;    /* for a block, its index */
    int64_t size;        /* elements of an array, else 1 */
    int64_t unit;        /* of a sampler or an image, after the link */
    int64_t binding;     /* of a block or a buffer, after the link */
    int64_t data_size;   /* bytes of a block, or of one vertex in a buffer */
    int64_t members_end; /* where a block's last member, or a counter, ends in its buffer; or 0 */
} Variable;

/* A subroutine that the subroutine uniform at a location can take. */
typedef struct SubroutineChoice {
    GLenum stage; /* GL_VERTEX_SHADER and the like */
    int64_t location, index;
} SubroutineChoice;

enum { PROGRAM_VARIABLE_LISTS = 11 };

/* Follows a link. Each element of an array of samplers is a variable of its own. */
typedef struct ProgramFact {
    int64_t name;
    bool linked;
    const char *log;
    union {
        struct {
            List uniforms;         /* the active ones that have a location */
            List attributes;       /* the active ones; built-in ones have location -1 */
            List blocks;           /* uniform blocks */
            List outputs;          /* those of the fragment shader; built-in ones have location -1 */
            List varyings;         /* what transform feedback records */
            List feedback_buffers; /* where it records them */
            List images;           /* the uniforms that are images again, element by element */
            List storage_blocks;   /* an array without a size is not among their members */
            List counters;         /* atomic ones */
            List stage_inputs;     /* what a separable program takes from the one before it, */
            List stage_outputs;    /* and gives to the next */
        };
        List variables[PROGRAM_VARIABLE_LISTS]; /* Variable: all of those */
    };
    List subroutines; /* SubroutineChoice */
    /* Limit: what glGetProgramiv says of a pname, or how many active resources an interface has. One that is
     * missing was not asked, and neither was the list above that it counts. */
    List properties;
} ProgramFact;

enum { PROPERTY_UNKNOWN = -1 };

static inline GLint property_in(List properties, GLenum name)
{
    const Limit *items = properties.items;
    for (size_t i = 0; i < properties.count; i++)
        if (items[i].name == name)
            return items[i].value < 0 || items[i].value > INT32_MAX ? PROPERTY_UNKNOWN
                                                                    : (GLint)items[i].value;
    return PROPERTY_UNKNOWN;
}

/* Evidence about the memory to which the next call transfers pixels, or from which. */
typedef struct MemoryFact {
    int64_t available; /* bytes from the call's pointer to the end of the memory */
    bool heap_block;   /* a heap block ends there, rather than the mapped pages */
} MemoryFact;

/* An array in the program's memory that the next draw reads, and that cannot be read. */
typedef struct UnreadableFact {
    GLenum array; /* as in a ClientArrayFact, or GL_ELEMENT_ARRAY_BUFFER for the indices */
    int64_t index;
} UnreadableFact;

/* The part of a client-side vertex array that the next draw reads. */
typedef struct ClientArrayFact {
    GLenum array;  /* GL_VERTEX_ARRAY and the like, or GL_VERTEX_ATTRIB_ARRAY_POINTER for a generic one */
    int64_t index; /* the generic attribute, or the texture unit */
    int64_t size;  /* 1 to 4, or GL_BGRA */
    GLenum type;
    bool normalized, integer, is_double;
    int64_t stride; /* never 0 */
    int64_t offset; /* of `data`, in bytes from the array's pointer */
    Data data;
} ClientArrayFact;

/* What the program wrote into a mapped buffer. */
typedef struct BufferWriteFact {
    int64_t buffer;
    int64_t offset; /* from the start of the buffer */
    Data data;
} BufferWriteFact;

/* A display list that glXUseXFont filled with one glBitmap. Follows that call. */
typedef struct GlyphFact {
    int64_t list;
    int64_t width, height, x_origin, y_origin, advance;
    Data data; /* the bottom row first, at an alignment of 1 */
} GlyphFact;

/* The process has loaded an API that can write into buffers and images without a GL call. */
typedef struct InteropFact {
    const char *api; /* "CUDA" */
} InteropFact;

/* A place in the program from which GL is called. Comes before the first call that cites it. */
typedef struct SiteFact {
    int64_t id;
    const char *module;          /* the path of the executable or library */
    uint64_t offset;             /* of the return address, as the module's own file counts addresses */
    const char *function, *file; /* empty when unknown */
    int64_t line;
} SiteFact;

/* The callers of the next call, innermost first. */
typedef struct BacktraceFact {
    List frames; /* SiteFact, without ids */
} BacktraceFact;

/* A finding of the live run. */
typedef struct FindingFact {
    int64_t call;
    const char *severity, *rule, *message;
} FindingFact;

/* What the driver said, through KHR_debug, of the error that the next call raised. */
typedef struct DriverMessageFact {
    int64_t call;
    const char *text;
} DriverMessageFact;

/* The layer stopped following the program, which went on. Nothing comes after it. */
typedef struct StopFact {
    const char *reason;
} StopFact;

typedef enum FactKind {
    FACT_THREAD,
    FACT_CONTEXT,
    FACT_CONTEXT_END,
    FACT_SURFACE,
    FACT_CURRENT,
    FACT_FRAMEBUFFER,
    FACT_SHADER,
    FACT_PROGRAM,
    FACT_MEMORY,
    FACT_CLIENT_ARRAY,
    FACT_BUFFER_WRITE,
    FACT_GLYPH,
    FACT_SITE,
    FACT_BACKTRACE,
    FACT_FINDING,
    FACT_DRIVER_MESSAGE,
    FACT_STOP,
    FACT_INTEROP,
    FACT_UNREADABLE,
    FACT_KIND_COUNT
} FactKind;

static inline bool is_about_next_call(FactKind kind)
{
    return kind == FACT_MEMORY || kind == FACT_UNREADABLE || kind == FACT_CLIENT_ARRAY ||
           kind == FACT_BACKTRACE || kind == FACT_DRIVER_MESSAGE;
}

/* Whoever makes a fact may leave a string null; the trace reader gives an empty one. */
typedef struct Fact {
    FactKind kind;
    union {
        ThreadFact thread;
        ContextFact context;
        ContextEndFact context_end;
        SurfaceFact surface;
        CurrentFact current;
        FramebufferFact framebuffer;
        ShaderFact shader;
        ProgramFact program;
        MemoryFact memory;
        UnreadableFact unreadable;
        ClientArrayFact client_array;
        BufferWriteFact buffer_write;
        GlyphFact glyph;
        SiteFact site;
        BacktraceFact backtrace;
        FindingFact finding;
        DriverMessageFact driver_message;
        StopFact stop;
        InteropFact interop;
    };
} Fact;
