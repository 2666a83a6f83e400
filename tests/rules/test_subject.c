/* What the validators tell the tools: the object that a call acts on, and the buffers that shaders can reach.
 */
#include <inttypes.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "tests/rules/stage.h"
#include "validators/subject.h"

static Stage stage;

static const Context *play(const char *line)
{
    Text error = {0};
    assert_true(stage_play(&stage, line, &error));
    return offline_thread(stage.offline)->context;
}

static int open_stage(void **state)
{
    (void)state;
    Text error = {0};
    return !stage_open(&stage, "auto", NULL, "", &(RuleSet){0}, &error);
}

static int close_stage(void **state)
{
    (void)state;
    stage_close(&stage);
    return 0;
}

static void each_spelling_finds_its_object(void **state)
{
    (void)state;
    play("glBindTexture(GL_TEXTURE_CUBE_MAP, 5)");
    play("glActiveTexture(GL_TEXTURE1)");
    play("glBindTexture(GL_TEXTURE_CUBE_MAP, 6)");
    play("glBindBuffer(GL_COPY_WRITE_BUFFER, 7)");
    play("glCreateFramebuffers(1, [8])");
    const Context *context = play("glBindFramebuffer(GL_READ_FRAMEBUFFER, 8)");
    static const struct {
        FunctionId function;
        uint32_t first, second;
        const char *subject;
    } rows[] = {
        {FN_glTexImage2D, GL_TEXTURE_CUBE_MAP_NEGATIVE_Z, 0, "texture 6"},
        {FN_glTexImage2D, GL_PROXY_TEXTURE_2D, 0, "none"},
        {FN_glMultiTexParameteriEXT, GL_TEXTURE0, GL_TEXTURE_CUBE_MAP, "texture 5"},
        {FN_glTextureParameteriEXT, 0, GL_TEXTURE_CUBE_MAP, "texture 0"},
        {FN_glTextureParameteri, 5, 0, "texture 5"},
        {FN_glTextureParameteri, 0, 0, "none"},
        {FN_glCopyBufferSubData, GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, "buffer 7"},
        {FN_glObjectLabel, GL_BUFFER, 7, "buffer 7"},
        {FN_glReadBuffer, GL_NONE, 0, "framebuffer 8"},
        {FN_glDrawBuffer, GL_NONE, 0, "framebuffer 0"},
        {FN_glEnableVertexAttribArray, 1, 0, "vertex array 0"},
        {FN_glBindTexture, GL_TEXTURE_CUBE_MAP, 5, "none"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Value args[MAX_PARAMETERS] = {{.u = rows[i].first}, {.u = rows[i].second}};
        const Object *subject = call_subject(context, &(Call){.function = rows[i].function, .args = args});
        assert_string_equal(subject ? object_text(subject).text : "none", rows[i].subject);
    }
}

static void list_range(void *text, const BufferRange *range, bool writable)
{
    text_printf(text, "%u%s+%" PRId64 " ", range->buffer->object.name, writable ? "w" : "", range->offset);
}

static void assert_reached(const Context *context, const char *expected)
{
    Text text = {0};
    visit_shader_buffers(context, list_range, &text);
    assert_string_equal(text_string(&text), expected);
    text_free(&text);
}

static void shaders_reach_indexed_bindings_and_buffer_textures(void **state)
{
    (void)state;
    play("glCreateBuffers(4, [1, 2, 3, 4])");
    assert_reached(play("glBindBuffer(GL_UNIFORM_BUFFER, 1)"), "");
    assert_reached(play("glBindBufferRange(GL_UNIFORM_BUFFER, 9, 1, 256, 16)"), "1+256 ");
    assert_reached(play("glBindBuffersBase(GL_SHADER_STORAGE_BUFFER, 1, 2, [2, 3])"), "1+256 2w+0 3w+0 ");
    assert_reached(play("glBindBuffersBase(GL_SHADER_STORAGE_BUFFER, 0, 2, NULL)"), "1+256 3w+0 ");
    play("glTexBuffer(GL_TEXTURE_BUFFER, GL_R8, 4)");
    assert_reached(play("glTexBuffer(GL_TEXTURE_BUFFER, GL_R8, 4)"), "1+256 3w+0 4w+0 ");
    assert_reached(play("glDeleteBuffers(2, [1, 4])"), "3w+0 ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(each_spelling_finds_its_object, open_stage, close_stage),
        cmocka_unit_test_setup_teardown(shaders_reach_indexed_bindings_and_buffer_textures, open_stage,
                                        close_stage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
