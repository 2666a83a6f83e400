#include "trace/schema.h"

#include <string.h>

/* A member's name is its key in a trace: renaming one changes the format. */
// clang-format off
#define KIND_OF(member) _Generic(member, bool: FIELD_FLAG, GLenum: FIELD_ENUM, int64_t: FIELD_INTEGER, \
                                 uint64_t: FIELD_ADDRESS, const char *: FIELD_STRING, Data: FIELD_DATA)
#define FIELD(Record, member) {#member, KIND_OF(((Record *)0)->member), offsetof(Record, member)}
#define LIST(Record, member, items) {#member, FIELD_LIST, offsetof(Record, member), &(items)}
#define SCHEMA(name, Record, ...) {name, sizeof(Record), (const Field[]){__VA_ARGS__, {0}}}
// clang-format on

static const Schema limit = SCHEMA("limit", Limit, FIELD(Limit, name), FIELD(Limit, value));

static const Schema variable =
    SCHEMA("variable", Variable, FIELD(Variable, name), FIELD(Variable, type), FIELD(Variable, location),
           FIELD(Variable, size), FIELD(Variable, unit));

static const Schema block =
    SCHEMA("block", Variable, FIELD(Variable, name), FIELD(Variable, type), FIELD(Variable, location),
           FIELD(Variable, size), FIELD(Variable, unit), FIELD(Variable, binding), FIELD(Variable, data_size),
           FIELD(Variable, members_end));

static const Schema bound =
    SCHEMA("block", Variable, FIELD(Variable, name), FIELD(Variable, binding), FIELD(Variable, members_end));

static const Schema feedback_buffer =
    SCHEMA("buffer", Variable, FIELD(Variable, binding), FIELD(Variable, data_size));

static const Schema subroutine = SCHEMA("subroutine", SubroutineChoice, FIELD(SubroutineChoice, stage),
                                        FIELD(SubroutineChoice, location), FIELD(SubroutineChoice, index));

static const Schema frame = SCHEMA("frame", SiteFact, FIELD(SiteFact, module), FIELD(SiteFact, offset),
                                   FIELD(SiteFact, function), FIELD(SiteFact, file), FIELD(SiteFact, line));

const Schema fact_schemas[FACT_KIND_COUNT] = {
    [FACT_THREAD] = SCHEMA("thread", ThreadFact, FIELD(ThreadFact, id)),
    [FACT_CONTEXT] = SCHEMA(
        "context", ContextFact, FIELD(ContextFact, id), FIELD(ContextFact, share_group),
        FIELD(ContextFact, es), FIELD(ContextFact, major), FIELD(ContextFact, minor),
        FIELD(ContextFact, core), FIELD(ContextFact, forward_compatible), FIELD(ContextFact, no_error),
        FIELD(ContextFact, debug), FIELD(ContextFact, robust), FIELD(ContextFact, vendor),
        FIELD(ContextFact, renderer), FIELD(ContextFact, version), FIELD(ContextFact, shading_language),
        FIELD(ContextFact, extensions), LIST(ContextFact, limits, limit)),
    [FACT_CONTEXT_END] = SCHEMA("context_end", ContextEndFact, FIELD(ContextEndFact, id)),
    [FACT_SURFACE] = SCHEMA(
        "surface", SurfaceFact, FIELD(SurfaceFact, id), FIELD(SurfaceFact, handle),
        FIELD(SurfaceFact, window), FIELD(SurfaceFact, width), FIELD(SurfaceFact, height),
        FIELD(SurfaceFact, red_bits), FIELD(SurfaceFact, green_bits), FIELD(SurfaceFact, blue_bits),
        FIELD(SurfaceFact, alpha_bits), FIELD(SurfaceFact, depth_bits), FIELD(SurfaceFact, stencil_bits),
        FIELD(SurfaceFact, accum_bits), FIELD(SurfaceFact, aux_buffers), FIELD(SurfaceFact, samples),
        FIELD(SurfaceFact, double_buffered), FIELD(SurfaceFact, stereo), FIELD(SurfaceFact, srgb),
        FIELD(SurfaceFact, floating_point), FIELD(SurfaceFact, preserved)),
    [FACT_CURRENT] = SCHEMA("current", CurrentFact, FIELD(CurrentFact, context), FIELD(CurrentFact, draw),
                            FIELD(CurrentFact, read)),
    [FACT_FRAMEBUFFER] = SCHEMA("framebuffer", FramebufferFact, FIELD(FramebufferFact, name),
                                FIELD(FramebufferFact, status), FIELD(FramebufferFact, samples),
                                FIELD(FramebufferFact, read_format), FIELD(FramebufferFact, read_type)),
    [FACT_SHADER] = SCHEMA("shader", ShaderFact, FIELD(ShaderFact, name), FIELD(ShaderFact, compiled),
                           FIELD(ShaderFact, log)),
    [FACT_PROGRAM] = SCHEMA("program", ProgramFact, FIELD(ProgramFact, name), FIELD(ProgramFact, linked),
                            FIELD(ProgramFact, log), LIST(ProgramFact, uniforms, variable),
                            LIST(ProgramFact, attributes, variable), LIST(ProgramFact, blocks, block),
                            LIST(ProgramFact, outputs, variable), LIST(ProgramFact, varyings, variable),
                            LIST(ProgramFact, feedback_buffers, feedback_buffer),
                            LIST(ProgramFact, subroutines, subroutine), LIST(ProgramFact, properties, limit),
                            LIST(ProgramFact, images, variable), LIST(ProgramFact, storage_blocks, bound),
                            LIST(ProgramFact, counters, bound), LIST(ProgramFact, stage_inputs, variable),
                            LIST(ProgramFact, stage_outputs, variable)),
    [FACT_MEMORY] = SCHEMA("memory", MemoryFact, FIELD(MemoryFact, available), FIELD(MemoryFact, heap_block)),
    [FACT_UNREADABLE] =
        SCHEMA("unreadable", UnreadableFact, FIELD(UnreadableFact, array), FIELD(UnreadableFact, index)),
    [FACT_CLIENT_ARRAY] =
        SCHEMA("client_array", ClientArrayFact, FIELD(ClientArrayFact, array), FIELD(ClientArrayFact, index),
               FIELD(ClientArrayFact, size), FIELD(ClientArrayFact, type), FIELD(ClientArrayFact, normalized),
               FIELD(ClientArrayFact, integer), FIELD(ClientArrayFact, is_double),
               FIELD(ClientArrayFact, stride), FIELD(ClientArrayFact, offset), FIELD(ClientArrayFact, data)),
    [FACT_BUFFER_WRITE] = SCHEMA("buffer_write", BufferWriteFact, FIELD(BufferWriteFact, buffer),
                                 FIELD(BufferWriteFact, offset), FIELD(BufferWriteFact, data)),
    [FACT_GLYPH] = SCHEMA("glyph", GlyphFact, FIELD(GlyphFact, list), FIELD(GlyphFact, width),
                          FIELD(GlyphFact, height), FIELD(GlyphFact, x_origin), FIELD(GlyphFact, y_origin),
                          FIELD(GlyphFact, advance), FIELD(GlyphFact, data)),
    [FACT_SITE] =
        SCHEMA("site", SiteFact, FIELD(SiteFact, id), FIELD(SiteFact, module), FIELD(SiteFact, offset),
               FIELD(SiteFact, function), FIELD(SiteFact, file), FIELD(SiteFact, line)),
    [FACT_BACKTRACE] = SCHEMA("backtrace", BacktraceFact, LIST(BacktraceFact, frames, frame)),
    [FACT_FINDING] = SCHEMA("finding", FindingFact, FIELD(FindingFact, call), FIELD(FindingFact, severity),
                            FIELD(FindingFact, rule), FIELD(FindingFact, message)),
    [FACT_DRIVER_MESSAGE] = SCHEMA("driver_message", DriverMessageFact, FIELD(DriverMessageFact, call),
                                   FIELD(DriverMessageFact, text)),
    [FACT_STOP] = SCHEMA("stop", StopFact, FIELD(StopFact, reason)),
    [FACT_INTEROP] = SCHEMA("interop", InteropFact, FIELD(InteropFact, api)),
};

Type field_type(const Field *field)
{
    static const Type types[] = {
        [FIELD_FLAG] = TYPE_BOOLEAN,   [FIELD_ENUM] = TYPE_ENUM,   [FIELD_INTEGER] = TYPE_INT64,
        [FIELD_ADDRESS] = TYPE_HANDLE, [FIELD_STRING] = TYPE_CHAR, [FIELD_DATA] = TYPE_VOID,
        [FIELD_LIST] = TYPE_VOID,
    };
    return types[field->kind];
}

static size_t scalar_size(FieldKind kind)
{
    return kind == FIELD_FLAG ? sizeof(bool) : kind == FIELD_ENUM ? sizeof(GLenum) : sizeof(int64_t);
}

Value field_get(const Field *field, const void *record)
{
    Value value = {0};
    memcpy(&value, (const char *)record + field->offset, scalar_size(field->kind));
    return value;
}

void field_set(const Field *field, void *record, Value value)
{
    if (field->kind == FIELD_FLAG)
        value.u = value.u != 0;
    memcpy((char *)record + field->offset, &value, scalar_size(field->kind));
}

Data field_data(const Field *field, const void *record)
{
    const void *member = (const char *)record + field->offset;
    if (field->kind == FIELD_DATA)
        return *(const Data *)member;
    const char *string = *(const char *const *)member;
    return (Data){.bytes = string ? string : "", .size = string ? strlen(string) : 0, .state = DATA_PRESENT};
}
