/* The generated tables, targets, and the layout of pixels. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include <cmocka.h>

#include "api/enums.h"
#include "api/pixels.h"
#include "validators/rules.h"
#include "validators/target.h"

static void every_name_is_found_again(void **state)
{
    (void)state;
    for (FunctionId id = 0; id < FUNCTION_COUNT; id++) {
        assert_int_equal(function_find(functions[id].name), id);
        assert_true(functions[id].parameter_count <= MAX_PARAMETERS);
    }
    for (size_t i = 0; i < enum_count; i++) {
        const Enum *found = enum_find(enums[i].name, strlen(enums[i].name));
        assert_non_null(found);
        assert_int_equal(found->value, enums[i].value);
    }
    assert_int_equal(enum_find("gl_texture_2d", strlen("gl_texture_2d"))->value, GL_TEXTURE_2D);
}

static void a_value_has_its_usual_name(void **state)
{
    (void)state;
    assert_string_equal(enum_text(GL_FRAMEBUFFER_EXT).text, "GL_FRAMEBUFFER");
    assert_string_equal(enum_text(0x12345).text, "0x12345");
    assert_string_equal(enum_name(API_GL, GROUP_PrimitiveType, 1), "GL_LINES");
    assert_string_equal(enum_name(API_GL, GROUP_BlendingFactor, 1), "GL_ONE");
    assert_null(enum_name(API_GL, GROUP_NONE, 1));
}

static void rule_ids_are_unique_words_with_hyphens(void **state)
{
    (void)state;
    for (RuleId id = 0; id < RULE_COUNT; id++) {
        const Rule *rule = &rules[id];
        assert_int_equal(rule_find(rule->id), id);
        assert_int_equal(strspn(rule->id, "abcdefghijklmnopqrstuvwxyz0123456789-"), strlen(rule->id));
        assert_true(*rule->summary && *rule->citation && *rule->advice);
        bool is_about_source = id >= RULE_SHADER_VERSION && id <= RULE_POINT_SIZE_UNWRITTEN;
        assert_int_equal(rule->codes != NO_CODE,
                         rule->severity == SEVERITY_ERROR && id != RULE_DRIVER_ERROR && !is_about_source);
    }
}

static void targets_are_read_as_people_type_them(void **state)
{
    (void)state;
    TargetList list;
    Text error = {0};
    assert_true(target_list_parse(&list, " GL1.1, gles3.0 + ext_color_buffer_float,,gl1.1", &error));
    assert_int_equal(list.count, 2);
    assert_string_equal(list.targets[1].name, "gles3.0+GL_EXT_color_buffer_float");
    assert_true(target_has_extension(&list.targets[1], EXTENSION_EXT_color_buffer_float));
    assert_true(target_list_parse(&list, "all", &error));
    assert_int_equal(list.count, 11);

    assert_false(target_list_parse(&list, "gl1.1,gles2", &error));
    assert_string_equal(text_string(&error), "unknown target \"gles2\"; the nearest is gles2.0");
    assert_true(list.count == 1 && list.targets[0].live);
    text_clear(&error);
    assert_false(target_list_parse(&list, "gles3.0+GL_EXT_colour_buffer_float", &error));
    assert_non_null(strstr(text_string(&error), "the nearest is GL_EXT_color_buffer_float"));
    text_free(&error);
}

static int64_t end_of(PixelStore store, int dimensions, GLenum format, GLenum type, int64_t size)
{
    PixelLayout layout;
    assert_true(
        pixel_layout(&store, dimensions, format, type, size, size, dimensions == 3 ? size : 1, &layout));
    return layout.end;
}

static void the_last_row_of_an_image_has_no_padding(void **state)
{
    (void)state;
    assert_int_equal(end_of(PIXEL_STORE_DEFAULT, 2, GL_RED, GL_UNSIGNED_BYTE, 130), 129 * 132 + 130);
    assert_int_equal(end_of(PIXEL_STORE_DEFAULT, 2, GL_COLOR_INDEX, GL_BITMAP, 9), 8 * 4 + 2);
    assert_int_equal(end_of(PIXEL_STORE_DEFAULT, 2, GL_RGBA, GL_FLOAT, 0), 0);
    PixelStore window = {
        1, .row_length = 10, .image_height = 5, .skip_pixels = 1, .skip_rows = 2, .skip_images = 3};
    assert_int_equal(end_of(window, 2, GL_RED, GL_UNSIGNED_BYTE, 2), 3 * 10 + 3);
    assert_int_equal(end_of(window, 3, GL_RED, GL_UNSIGNED_BYTE, 2), 4 * 50 + 3 * 10 + 3);
    assert_int_equal(end_of(PIXEL_STORE_DEFAULT, 3, GL_RGBA, GL_FLOAT, INT32_MAX), INT64_MAX);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_name_is_found_again),
        cmocka_unit_test(a_value_has_its_usual_name),
        cmocka_unit_test(rule_ids_are_unique_words_with_hyphens),
        cmocka_unit_test(targets_are_read_as_people_type_them),
        cmocka_unit_test(the_last_row_of_an_image_has_no_padding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
