/* The table of what each function does. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "api/draws.h"

static void each_spelling_addresses_its_object(void **state)
{
    (void)state;
    static const struct {
        FunctionId function;
        Effect effect;
        ObjectKind object;
        ObjectAddressing addressing;
        int subject;
    } rows[] = {
        {FN_glTexSubImage2D, EFFECT_STORE, OBJECT_TEXTURE, ADDRESSED_BY_BINDING, -1},
        {FN_glTextureSubImage2D, EFFECT_STORE, OBJECT_TEXTURE, ADDRESSED_BY_NAME, 0},
        {FN_glTextureSubImage2DEXT, EFFECT_STORE, OBJECT_TEXTURE, ADDRESSED_BY_NAME_AND_TARGET, 0},
        {FN_glMultiTexSubImage2DEXT, EFFECT_STORE, OBJECT_TEXTURE, ADDRESSED_BY_UNIT, -1},
        {FN_glTexBuffer, EFFECT_ALLOCATE, OBJECT_TEXTURE, ADDRESSED_BY_BINDING, -1},
        {FN_glCopyNamedBufferSubData, EFFECT_STORE, OBJECT_BUFFER, ADDRESSED_BY_NAME, 1},
        {FN_glCopyImageSubData, EFFECT_STORE, OBJECT_NONE, ADDRESSED_BY_NAME, 6},
        {FN_glBindBufferRange, EFFECT_BIND, OBJECT_BUFFER, ADDRESSED_BY_BINDING, -1},
        {FN_glUniform4fvARB, EFFECT_UNIFORM, OBJECT_PROGRAM, ADDRESSED_BY_BINDING, -1},
        {FN_glProgramUniformMatrix2x3dv, EFFECT_UNIFORM, OBJECT_PROGRAM, ADDRESSED_BY_NAME, 0},
        {FN_glGenerateMipmap, EFFECT_MIPMAP, OBJECT_TEXTURE, ADDRESSED_BY_BINDING, -1},
        {FN_glGenTextures, EFFECT_CREATE, OBJECT_TEXTURE, ADDRESSED_BY_NAME, -1},
        {FN_glDrawMeshTasksNV, EFFECT_DRAW, OBJECT_NONE, ADDRESSED_NOT, -1},
        {FN_glClearDepthf, EFFECT_SET, OBJECT_NONE, ADDRESSED_NOT, -1},
        {FN_eglSwapBuffersWithDamageKHR, EFFECT_SWAP, OBJECT_NONE, ADDRESSED_NOT, -1},
        {FN_glXSwapIntervalEXT, EFFECT_WINDOW_SYSTEM, OBJECT_NONE, ADDRESSED_NOT, -1},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const Semantics *does = &semantics[rows[i].function];
        if (does->effect != rows[i].effect || does->object != rows[i].object ||
            does->addressing != rows[i].addressing || does->subject != rows[i].subject)
            fail_msg("%s", functions[rows[i].function].name);
    }
}

static void a_role_finds_its_argument_under_any_name(void **state)
{
    (void)state;
    static const int rows[][3] = {
        {FN_glTexImage2D, ARG_level, 1},
        {FN_glTextureImage2DEXT, ARG_level, 2},
        {FN_glTexImage1D, ARG_height, -1},
        {FN_glTexImage2DMultisampleCoverageNV, ARG_internalformat, 3},
        {FN_glDrawArraysInstancedEXT, ARG_first, 1},
        {FN_glDrawArraysInstancedEXT, ARG_instancecount, 3},
        {FN_glMultiModeDrawArraysIBM, ARG_drawcount, 3},
        {FN_glMultiModeDrawArraysIBM, ARG_instancecount, -1},
        {FN_glVertexArrayVertexOffsetEXT, ARG_pointer, 5},
        {FN_glCopyBufferSubData, ARG_target, 1},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_int_equal(role_position(rows[i][0], rows[i][1]), rows[i][2]);
    const Value args[] = {{.u = GL_BACK}};
    assert_int_equal(call_target(&(Call){.function = FN_glReadBuffer, .args = args}), GL_READ_FRAMEBUFFER);
    assert_int_equal(call_argument(&(Call){.function = FN_glCullFace, .args = args}, ARG_mode, 0), GL_BACK);
    assert_int_equal(call_argument(&(Call){.function = FN_glCullFace, .args = args}, ARG_level, 7), 7);
}

static void opposites_are_of_one_family(void **state)
{
    (void)state;
    for (FunctionId id = 0; id < FUNCTION_COUNT; id++) {
        static const Effect undone[EFFECT_COUNT] = {[EFFECT_DISABLE] = EFFECT_ENABLE,
                                                    [EFFECT_POP] = EFFECT_PUSH,
                                                    [EFFECT_END] = EFFECT_BEGIN,
                                                    [EFFECT_UNMAP] = EFFECT_MAP,
                                                    [EFFECT_DETACH] = EFFECT_ATTACH};
        Effect expected = undone[semantics[id].effect];
        if (expected && semantics[semantics[id].family].effect != expected)
            fail_msg("%s", functions[id].name);
    }
    assert_int_not_equal(semantics[FN_glEnable].family, semantics[FN_glEnablei].family);
}

/* What the table's users take for granted. */
static bool is_sound(FunctionId id)
{
    const Semantics *does = &semantics[id];
    ObjectKind bound = function_bound_kind(id);
    bool needs_target = bound == OBJECT_TEXTURE || bound == OBJECT_BUFFER || bound == OBJECT_FRAMEBUFFER;
    return (!needs_target || does->target || function_takes(id, ARG_target)) &&
           (!function_has(id, FLAG_TAKES_PROXY) || function_takes(id, ARG_target)) &&
           (!function_draws_arrays(id) || function_takes(id, ARG_mode)) &&
           (does->effect != EFFECT_CREATE || does->creates >= 0) &&
           (does->effect != EFFECT_DELETE || does->deletes >= 0) &&
           (does->effect != EFFECT_BIND || does->object || functions[id].parameter_count == 1) &&
           (does->effect != EFFECT_UNIFORM || does->object == OBJECT_PROGRAM) &&
           !does->slot == (does->slot_at < 0) && does->effect == semantics[functions[id].canonical].effect;
}

static void every_row_has_the_arguments_that_it_implies(void **state)
{
    (void)state;
    for (FunctionId id = 0; id < FUNCTION_COUNT; id++)
        if (!is_sound(id))
            fail_msg("%s", functions[id].name);
}

static void an_unknown_function_may_do_anything(void **state)
{
    (void)state;
    assert_int_equal(semantics[FN_glIglooInterfaceSGIX].effect, EFFECT_UNKNOWN);
    assert_false(function_has(FN_glIglooInterfaceSGIX, FLAG_WRITES_FRAMEBUFFER));
    assert_true(function_may_have(FN_glIglooInterfaceSGIX, FLAG_WRITES_FRAMEBUFFER));
    assert_false(function_may_have(FN_glClearColor, FLAG_WRITES_FRAMEBUFFER));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_spelling_addresses_its_object),
        cmocka_unit_test(a_role_finds_its_argument_under_any_name),
        cmocka_unit_test(opposites_are_of_one_family),
        cmocka_unit_test(every_row_has_the_arguments_that_it_implies),
        cmocka_unit_test(an_unknown_function_may_do_anything),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
