/* Seeded calls give the same findings and state whether or not repeats skip their checks. */
#include <inttypes.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#include "tests/rules/stage.h"
#include "validators/context.h"

enum { UNITS = 3 };

static unsigned seed;

static const char *pick(const char *const *choices, size_t count)
{
    return choices[(size_t)rand_r(&seed) % count];
}

#define PICK(...) pick((const char *const[]){__VA_ARGS__}, COUNT_OF(((const char *const[]){__VA_ARGS__})))

/* Some are refused by their arguments, some by the state, and some have what they set shown by a draw. */
static void make_setting(Text *line)
{
    int kind = rand_r(&seed) % 8;
    if (kind == 0)
        text_printf(line, "glMatrixMode(%s)", PICK("GL_MODELVIEW", "GL_PROJECTION", "GL_TEXTURE", "GL_RGBA"));
    else if (kind == 1)
        text_printf(line, "%s(%s)", PICK("glEnable", "glDisable"),
                    PICK("GL_TEXTURE_2D", "GL_BLEND", "GL_SCISSOR_TEST", "GL_TEXTURE_GEN_S", "GL_RGBA"));
    else if (kind == 2)
        text_printf(line, "glBindBuffer(%s, %s)",
                    PICK("GL_ARRAY_BUFFER", "GL_PIXEL_UNPACK_BUFFER", "GL_RGBA"), PICK("0", "0", "1", "2"));
    else if (kind == 3)
        text_printf(line, "glVertexPointer(%s, GL_FLOAT, %s, NULL)", PICK("1", "3"), PICK("0", "16", "-1"));
    else
        text_add(line,
                 PICK("glPushMatrix()", "glPopMatrix()", "glPopMatrix()", "glRotatef(1, 0, 0, 1)",
                      "glRotatef(NaN, 0, 0, 1)", "glLineWidth(1)", "glLineWidth(0)", "glViewport(0, 0, 8, 8)",
                      "glViewport(0, 0, -1, 8)", "glDepthMask(0)", "glDepthMask(1)",
                      "glClear(GL_DEPTH_BUFFER_BIT)", "glPushAttrib(GL_ENABLE_BIT)", "glPopAttrib()",
                      "glEnableClientState(GL_VERTEX_ARRAY)", "glDisableClientState(GL_VERTEX_ARRAY)",
                      "glDeleteBuffers(1, [1])", "glBufferData(GL_ARRAY_BUFFER, 16, NULL, GL_STATIC_DRAW)"));
}

static void make_call(Text *line)
{
    const char *target = PICK("GL_TEXTURE_2D", "GL_TEXTURE_2D", "GL_TEXTURE_2D", "GL_TEXTURE_CUBE_MAP",
                              "GL_TEXTURE_RECTANGLE", "GL_TEXTURE_3D", "GL_RGBA");
    const char *name = PICK("0", "1", "2", "3", "4", "70000");
    int kind = rand_r(&seed) % 40;
    if (kind >= 20)
        make_setting(line);
    else if (kind < 6)
        text_printf(line, "%s(%s, %s)", PICK("glBindTexture", "glBindTexture", "glBindTextureEXT"), target,
                    name);
    else if (kind < 12)
        text_printf(line, "glTexParameteri(%s, %s)", target,
                    PICK("GL_TEXTURE_MIN_FILTER, 9729", "GL_TEXTURE_MIN_FILTER, 9987",
                         "GL_TEXTURE_MIN_FILTER, 7", "GL_TEXTURE_WRAP_S, 10497", "GL_TEXTURE_WRAP_S, 33071",
                         "GL_TEXTURE_BASE_LEVEL, 0", "GL_TEXTURE_BASE_LEVEL, 1", "GL_TEXTURE_MAX_LEVEL, 0",
                         "GL_TEXTURE_MIN_LOD, 2"));
    else if (kind < 14)
        text_printf(line, "glActiveTexture(%s)", PICK("GL_TEXTURE0", "GL_TEXTURE1", "GL_TEXTURE2", "1"));
    else if (kind < 15)
        text_printf(line, "%s(1, [%s])", PICK("glGenTextures", "glGenTextures", "glDeleteTextures"), name);
    else
        text_add(line,
                 PICK("glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL)",
                      "glEnable(GL_TEXTURE_2D)", "glDrawArrays(GL_TRIANGLES, 0, 3)",
                      "glNewList(1, GL_COMPILE)", "glEndList()", "glEndList()", "glEndList()",
                      "glCallList(1)", "glBegin(GL_POINTS)", "glEnd()", "glEnd()", "glEnd()"));
}

/* Pushes and pops come in waves, which reach both ends of the stacks. */
static void make_matrix_call(Text *line)
{
    static unsigned turn;
    int kind = rand_r(&seed) % 12;
    if (kind < 1)
        text_printf(line, "glMatrixMode(%s)", PICK("GL_MODELVIEW", "GL_PROJECTION", "GL_TEXTURE"));
    else if (kind < 2)
        text_printf(line, "glActiveTexture(%s)", PICK("GL_TEXTURE0", "GL_TEXTURE9"));
    else if (kind < 8)
        text_add(line, turn++ / 200 % 2 ? "glPopMatrix()" : "glPushMatrix()");
    else
        text_add(line,
                 PICK("glRotatef(1, 0, 0, 1)", "glRotatef(NaN, 0, 0, 1)", "glScaled(1, 2, 3)",
                      "glScaled(1, 2, NaN)", "glMatrixScalefEXT(GL_TEXTURE, 1, 2, 3)",
                      "glMatrixPushEXT(GL_PROJECTION)", "glMatrixPopEXT(GL_PROJECTION)", "glLineWidth(1)"));
}

typedef struct Script {
    const char *targets;
    void (*make_call)(Text *line);
    unsigned calls;
} Script;

static void describe_state(Stage *stage, Text *text)
{
    Context *context = offline_thread(stage->offline)->context;
    TextureState *state = &context->texture;
    text_printf(text, "unit %u, named at %" PRIu64 ", epoch %" PRIu64 "\n", state->active_unit,
                state->named_at, context->shared->epoch);
    text_printf(text, "matrix %u@%" PRIu64 ", %zu saved, arrays %" PRIx64 "\n", context->fixed.matrix.mode,
                context->fixed.matrix.set_at, context->core.server_attribs.depth,
                context->arrays.bound->enabled);
    for (int i = 0; i <= STACK_TEXTURE0; i++) {
        const MatrixStack *stack = &context->fixed.stacks[i];
        text_printf(text, "%u pushed @%" PRIu64 " @%" PRIu64 "\n", stack->pushed, stack->pushed_at,
                    stack->popped_at);
    }
    text_printf(
        text, "needs a depth of %" PRId64 "\n",
        validator_requirements(offline_validator(stage->offline))->limits[LIMIT_MODELVIEW_STACK_DEPTH]);
    for (GLuint unit = 0; unit < UNITS; unit++) {
        text_printf(text, "lost at %" PRIu64 "\n", state->units[unit].lost.deleted_at);
        for (TextureKind kind = 0; kind < TEXTURE_KIND_COUNT; kind++) {
            const Texture *texture = texture_of_kind(state, unit, kind);
            text_printf(text, "%u %d %d:", texture->object.name, texture->object.references,
                        texture->complete_under != NULL);
            for (SettingId id = 0; id < SETTING_COUNT; id++)
                text_printf(text, " %d@%" PRIu64, texture->settings.values[id], texture->settings.set_at[id]);
        }
    }
}

static void shortcuts_change_nothing(void **state)
{
    const Script *script = *state;
    Stage stages[2];
    Text error = {0};
    for (size_t i = 0; i < 2; i++)
        assert_true(stage_open(&stages[i], script->targets, NULL, "", &(RuleSet){0}, &error));
    stages[1].checks_all = true;
    seed = 1;
    for (unsigned n = 0; n < script->calls; n++) {
        Text line = {0};
        script->make_call(&line);
        for (size_t i = 0; i < 2; i++) {
            assert_true(stage_play(&stages[i], line.bytes, &error));
            describe_state(&stages[i], &stages[i].said);
        }
        assert_string_equal(stages[0].said.bytes, stages[1].said.bytes);
        text_free(&line);
    }
    assert_true(stages[0].shortcuts > script->calls / 40);
    assert_true(stages[0].familiar_calls > script->calls / 40 || strcmp(script->targets, "auto") != 0);
    assert_int_equal(stages[1].shortcuts + stages[1].familiar_calls, 0);
    for (size_t i = 0; i < 2; i++)
        stage_close(&stages[i]);
}

int main(void)
{
    static Script scripts[] = {
        {"auto", make_call, 6000},        {"gl4.6-core", make_call, 6000},   {"auto,webgl1", make_call, 6000},
        {"auto", make_matrix_call, 2000}, {"gl1.1", make_matrix_call, 2000},
    };
    struct CMUnitTest tests[COUNT_OF(scripts)];
    for (size_t i = 0; i < COUNT_OF(scripts); i++)
        tests[i] = (struct CMUnitTest)cmocka_unit_test_prestate(shortcuts_change_nothing, &scripts[i]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
