/* What the parts of capture have in common. */
#pragma once

#include "api/vertex_range.h"
#include "shim/capture/capture.h"
#include "validators/context.h"

/* Room that lasts until the next call, or null when there is not so much. In scratch.c. */
void *scratch_take(Capture *capture, uint64_t size);
void scratch_reset(Capture *capture);

/* Says once for each function that the trace lacks `what`. Returns data that is marked so. */
Data lost_data(const Capture *capture, const Call *call, const char *what, const char *why);

/* Whether memory that cannot be read is to be tried again after the call, rather than given up. */
bool waits_for_driver(Capture *capture);

/* A function that the current context has and that may be called now, or null. Without the lock. It silences
 * the driver, until done_with_driver. */
DriverFunction context_function(const Capture *capture, FunctionId function);
void done_with_driver(const Capture *capture);

/* Reads buffers back from the driver only if `may_stall`. In draws.c. */
VertexRange capture_vertex_range(Capture *capture, const Call *call, bool may_stall);

/* Records the part of each client array that a draw reads. In client_arrays.c. */
void capture_client_arrays(Capture *capture, const Call *call);

/* What a function has to do with mapped buffers. In mappings.c. */
typedef enum MappingRole {
    MAPPING_NONE,
    MAPPING_MAP,
    MAPPING_UNMAP,
    MAPPING_FLUSH,
    MAPPING_DELETE,
    MAPPING_DRAW,
    MAPPING_SHADE,    /* it runs shaders, but not on vertex arrays */
    MAPPING_TRANSFER, /* it reads or writes the buffers that it names, or a pixel buffer */
    MAPPING_POINTER,  /* it tells a mapping's address */
    MAPPING_EXPOSE,   /* it may let later calls read a buffer in ways that glvet does not follow */
    MAPPING_MEET,     /* it is only a meeting: see mappings.c */
} MappingRole;

MappingRole mapping_role(FunctionId function);

/* Records what the program has written into mappings, as far as the call can see it. */
void capture_mappings_before(Capture *capture, const Call *call, MappingRole role);
void capture_mappings_after(Capture *capture, Call *call, MappingRole role, bool has_failed);
