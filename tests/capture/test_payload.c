/* The sizes of payloads, with no driver. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "api/payload.h"

typedef struct State {
    GLenum bound;
    PixelStore store;
} State;

static bool is_bound(void *user, GLenum target)
{
    return ((const State *)user)->bound == target;
}

static PixelStore pixel_store(void *user, bool pack)
{
    (void)pack;
    return ((const State *)user)->store;
}

typedef struct Case {
    FunctionId function;
    const char *parameter;
    Value args[MAX_PARAMETERS];
    PayloadKind kind;
    int64_t size;
    State state;
} Case;

static const Case cases[] = {
    {FN_glVertex3dv, "v", {{0}}, PAYLOAD_INPUT, 24},
    {FN_glUniformMatrix3x2fv, "value", {{0}, {2}}, PAYLOAD_INPUT, 48},
    {FN_glUniform4fv, "value", {{0}, {-1}}, PAYLOAD_INPUT, 0},
    {FN_glViewportArrayv, "v", {{0}, {2}}, PAYLOAD_INPUT, 32},
    {FN_glLightfv, "params", {{GL_LIGHT0}, {GL_SPOT_DIRECTION}}, PAYLOAD_INPUT, 12},
    {FN_glTextureParameteriv, "param", {{1}, {GL_TEXTURE_SWIZZLE_RGBA}}, PAYLOAD_INPUT, 16},
    {FN_glClearBufferfv, "value", {{GL_DEPTH}}, PAYLOAD_INPUT, 4},
    {FN_glCallLists, "lists", {{5}, {GL_3_BYTES}}, PAYLOAD_INPUT, 15},
    {FN_glMap2f, "points", {{GL_MAP2_VERTEX_3}, {0}, {0}, {3}, {4}, {0}, {0}, {12}, {4}}, PAYLOAD_INPUT, 192},
    {FN_glNamedBufferData, "data", {{1}, {100}}, PAYLOAD_INPUT, 100},
    {FN_glClearTexImage, "data", {{1}, {0}, {GL_RGB}, {GL_FLOAT}}, PAYLOAD_INPUT, 12, {GL_PIXEL_UNPACK_BUFFER}},

    {FN_glDrawPixels, "pixels", {{130}, {130}, {GL_RED}, {GL_BYTE}}, PAYLOAD_INPUT, 17158, {0, {4}}},
    {FN_glDrawPixels, "pixels", {{130}, {130}, {GL_RED}, {GL_BYTE}}, PAYLOAD_OFFSET, 0, {GL_PIXEL_UNPACK_BUFFER}},
    {FN_glDrawPixels, "pixels", {{INT32_MAX}, {INT32_MAX}, {GL_RGBA}, {GL_FLOAT}}, PAYLOAD_INPUT, INT64_MAX},
    {FN_glTexImage1D, "pixels", {{GL_PROXY_TEXTURE_1D}, {0}, {0}, {8}, {0}, {GL_RED}, {GL_BYTE}}, PAYLOAD_INPUT, 0},
    {FN_glPolygonStipple, "mask", {{0}}, PAYLOAD_INPUT, 128},
    {FN_glCompressedTexImage2D, "data", {{0}, {0}, {0}, {8}, {8}, {0}, {32}}, PAYLOAD_INPUT, 32},
    {FN_glCompressedTexImage2D, "data", {{0}, {0}, {0}, {8}, {8}, {0}, {32}}, PAYLOAD_INPUT, 56,
     {0, {.row_length = 16, .skip_pixels = 4, .block_width = 4, .block_height = 4, .block_size = 8}}},
    {FN_glReadnPixels, "data", {{0}, {0}, {4}, {4}, {GL_RGBA}, {GL_BYTE}, {1000}}, PAYLOAD_OUTPUT, 64},
    {FN_glReadnPixels, "data", {{0}, {0}, {4}, {4}, {GL_RGBA}, {GL_BYTE}, {10}}, PAYLOAD_OUTPUT, 10},
    {FN_glGetTexImage, "pixels", {{GL_TEXTURE_2D}}, PAYLOAD_UNKNOWN},
    {FN_glGetnUniformdv, "params", {{1}, {0}, {16}}, PAYLOAD_OUTPUT, 16},
    {FN_glGetQueryObjectuiv, "params", {{0}}, PAYLOAD_OFFSET, 0, {GL_QUERY_BUFFER}},

    {FN_glDrawElementsInstancedBaseInstance, "indices", {{0}, {3}, {GL_UNSIGNED_INT}}, PAYLOAD_INPUT, 12},
    {FN_glMultiDrawElementsIndirect, "indirect", {{0}, {0}, {0}, {3}, {32}}, PAYLOAD_INPUT, 84},
    {FN_glVertexAttribLPointer, "pointer", {{0}}, PAYLOAD_VERTEX_ARRAY},
    {FN_glVertexAttribLPointer, "pointer", {{0}}, PAYLOAD_OFFSET, 0, {GL_ARRAY_BUFFER}},
    {FN_glFeedbackBuffer, "buffer", {{10}}, PAYLOAD_RETAINED_OUTPUT, 40},
    {FN_glDebugMessageCallback, "userParam", {{0}}, PAYLOAD_OPAQUE},

    {FN_glObjectLabel, "label", {{0}, {0}, {0}}, PAYLOAD_STRING, 0},
    {FN_glObjectLabel, "label", {{0}, {0}, {-1}}, PAYLOAD_STRING, SIZE_TERMINATED},
    {FN_glLabelObjectEXT, "label", {{0}, {0}, {0}}, PAYLOAD_STRING, SIZE_TERMINATED},
    {FN_glXChooseVisual, "attribList", {{0}}, PAYLOAD_ATTRIBUTES},
};

static void sizes_follow_arguments_and_state(void **unused)
{
    (void)unused;
    for (const Case *each = cases; each < cases + COUNT_OF(cases); each++) {
        State state = each->state;
        Payload payload = payload_of(&(Call){.function = each->function, .args = each->args},
                                     parameter_find(each->function, each->parameter),
                                     &(PayloadState){&state, is_bound, pixel_store});
        if (payload.kind != each->kind || payload.size != each->size || payload.room < payload.size)
            fail_msg("row %td, %s: kind %d, size %lld", each - cases, functions[each->function].name, payload.kind,
                     (long long)payload.size);
    }
}

static bool is_in_a_version(FunctionId id)
{
    const Availability *where = &functions[functions[id].canonical].availability;
    return where->gl || where->gles1 || where->gles2;
}

static void no_version_or_alias_has_an_unknown_pointer(void **unused)
{
    (void)unused;
    for (FunctionId id = 0; id < FUNCTION_COUNT; id++) {
        for (int i = 0; is_in_a_version(id) && i <= functions[id].parameter_count; i++) {
            PayloadKind kind = payload_kind(id, i);
            if (kind == PAYLOAD_UNKNOWN || (kind == PAYLOAD_NONE) != !functions[id].parameters[i].indirection)
                fail_msg("%s of %s", functions[id].parameters[i].name, functions[id].name);
        }
    }
}

/* A trace chooses the arguments, and the sanitizers watch the arithmetic. */
static void extreme_arguments_overflow_nothing(void **unused)
{
    (void)unused;
    static const int64_t extremes[] = {INT32_MAX, INT32_MIN, -1, 0, 1, GL_RGBA, GL_FLOAT, GL_MAP2_VERTEX_4};
    uint64_t random = 1;
    for (int round = 0; round < 40 * FUNCTION_COUNT; round++) {
        int32_t picks[MAX_PARAMETERS + 10];
        Value args[MAX_PARAMETERS];
        for (size_t i = 0; i < COUNT_OF(picks); i++) {
            random = random * 6364136223846793005U + 1442695040888963407U;
            picks[i] = (int32_t)extremes[random >> 61];
            args[i % MAX_PARAMETERS].i = picks[i];
        }
        State state = {0, {8, picks[10], picks[11], picks[12], picks[13], picks[14], picks[15], picks[16], picks[17], picks[18]}};
        const Call call = {.function = round % FUNCTION_COUNT, .args = args};
        for (int i = 0; i < functions[call.function].parameter_count; i++) {
            Payload payload = payload_of(&call, i, &(PayloadState){&state, is_bound, pixel_store});
            assert_true(payload.size >= (payload.kind == PAYLOAD_STRING ? SIZE_TERMINATED : 0));
            assert_true(payload.room >= payload.size);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes_follow_arguments_and_state),
        cmocka_unit_test(no_version_or_alias_has_an_unknown_pointer),
        cmocka_unit_test(extreme_arguments_overflow_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
