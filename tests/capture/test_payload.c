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
    PayloadKind kind;
    const char *parameter;
    Value args[MAX_PARAMETERS];
    int64_t size;
    State state;
} Case;

static const Case cases[] = {
    {FN_glVertex3dv, PAYLOAD_INPUT, "v", {{0}}, 24},
    {FN_glUniformMatrix3x2fv, PAYLOAD_INPUT, "value", {{0}, {2}}, 48},
    {FN_glUniform4fv, PAYLOAD_INPUT, "value", {{0}, {-1}}, 0},
    {FN_glViewportArrayv, PAYLOAD_INPUT, "v", {{0}, {2}}, 32},
    {FN_glLightfv, PAYLOAD_INPUT, "params", {{GL_LIGHT0}, {GL_SPOT_DIRECTION}}, 12},
    {FN_glTextureParameteriv, PAYLOAD_INPUT, "param", {{1}, {GL_TEXTURE_SWIZZLE_RGBA}}, 16},
    {FN_glClearBufferfv, PAYLOAD_INPUT, "value", {{GL_DEPTH}}, 4},
    {FN_glCallLists, PAYLOAD_INPUT, "lists", {{5}, {GL_3_BYTES}}, 15},
    {FN_glMap2f, PAYLOAD_INPUT, "points", {{GL_MAP2_VERTEX_3}, {0}, {0}, {3}, {4}, {0}, {0}, {12}, {4}}, 192},
    {FN_glNamedBufferData, PAYLOAD_INPUT, "data", {{1}, {100}}, 100},
    {FN_glClearTexImage,
     PAYLOAD_INPUT,
     "data",
     {{1}, {0}, {GL_RGB}, {GL_FLOAT}},
     12,
     {GL_PIXEL_UNPACK_BUFFER}},

    {FN_glDrawPixels, PAYLOAD_INPUT, "pixels", {{130}, {130}, {GL_RED}, {GL_BYTE}}, 17158, {0, {4}}},
    {FN_glDrawPixels,
     PAYLOAD_OFFSET,
     "pixels",
     {{130}, {130}, {GL_RED}, {GL_BYTE}},
     0,
     {GL_PIXEL_UNPACK_BUFFER}},
    {FN_glDrawPixels, PAYLOAD_INPUT, "pixels", {{INT32_MAX}, {INT32_MAX}, {GL_RGBA}, {GL_FLOAT}}, INT64_MAX},
    {FN_glTexImage1D,
     PAYLOAD_INPUT,
     "pixels",
     {{GL_PROXY_TEXTURE_1D}, {0}, {0}, {8}, {0}, {GL_RED}, {GL_BYTE}},
     0},
    {FN_glPolygonStipple, PAYLOAD_INPUT, "mask", {{0}}, 128},
    {FN_glCompressedTexImage2D, PAYLOAD_INPUT, "data", {{0}, {0}, {0}, {8}, {8}, {0}, {32}}, 32},
    {FN_glCompressedTexImage2D,
     PAYLOAD_INPUT,
     "data",
     {{0}, {0}, {0}, {8}, {8}, {0}, {32}},
     56,
     {0, {.row_length = 16, .skip_pixels = 4, .block_width = 4, .block_height = 4, .block_size = 8}}},
    {FN_glReadnPixels, PAYLOAD_OUTPUT, "data", {{0}, {0}, {4}, {4}, {GL_RGBA}, {GL_BYTE}, {1000}}, 64},
    {FN_glReadnPixels, PAYLOAD_OUTPUT, "data", {{0}, {0}, {4}, {4}, {GL_RGBA}, {GL_BYTE}, {10}}, 10},
    {FN_glGetTexImage, PAYLOAD_UNKNOWN, "pixels", {{GL_TEXTURE_2D}}},
    {FN_glGetnUniformdv, PAYLOAD_OUTPUT, "params", {{1}, {0}, {16}}, 16},
    {FN_glGetQueryObjectuiv, PAYLOAD_OFFSET, "params", {{0}}, 0, {GL_QUERY_BUFFER}},

    {FN_glDrawElementsInstancedBaseInstance, PAYLOAD_INPUT, "indices", {{0}, {3}, {GL_UNSIGNED_INT}}, 12},
    {FN_glMultiDrawElementsIndirect, PAYLOAD_INPUT, "indirect", {{0}, {0}, {0}, {3}, {32}}, 84},
    {FN_glVertexAttribLPointer, PAYLOAD_VERTEX_ARRAY, "pointer", {{0}}},
    {FN_glVertexAttribLPointer, PAYLOAD_OFFSET, "pointer", {{0}}, 0, {GL_ARRAY_BUFFER}},
    {FN_glFeedbackBuffer, PAYLOAD_RETAINED_OUTPUT, "buffer", {{10}}, 40},
    {FN_glDebugMessageCallback, PAYLOAD_OPAQUE, "userParam", {{0}}},

    {FN_glObjectLabel, PAYLOAD_STRING, "label", {{0}, {0}, {0}}, 0},
    {FN_glObjectLabel, PAYLOAD_STRING, "label", {{0}, {0}, {-1}}, SIZE_TERMINATED},
    {FN_glLabelObjectEXT, PAYLOAD_STRING, "label", {{0}, {0}, {0}}, SIZE_TERMINATED},
    {FN_glXChooseVisual, PAYLOAD_ATTRIBUTES, "attribList", {{0}}},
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
            fail_msg("row %td, %s: kind %d, size %lld", each - cases, functions[each->function].name,
                     payload.kind, (long long)payload.size);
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
        State state = {0,
                       {8, picks[10], picks[11], picks[12], picks[13], picks[14], picks[15], picks[16],
                        picks[17], picks[18]}};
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
