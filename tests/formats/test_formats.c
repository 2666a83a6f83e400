/* The table of formats against the registry's names, and against what the specifications count. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "api/enums.h"
#include "validators/format/support.h"

static Target target_named(const char *name)
{
    TargetList list;
    Text error = {0};
    assert_true(target_list_parse(&list, name, &error));
    return list.targets[0];
}

static int count_formats(const char *target_name, bool (*allows)(const Target *, const Format *))
{
    Target target = target_named(target_name);
    int count = 0;
    for (size_t i = 0; format_at(i); i++)
        count += allows(&target, format_at(i));
    return count;
}

static void each_format_is_found_and_fits_its_bytes(void **state)
{
    (void)state;
    for (size_t i = 0; format_at(i); i++) {
        const Format *format = format_at(i);
        assert_ptr_equal(format_find(format->internal_format), format);
        int bits =
            format->red + format->green + format->blue + format->alpha + format->depth + format->stencil;
        assert_int_equal(bits > 0, format->kind == FORMAT_SIZED);
        assert_in_range(bits, 0, 8 * format->bytes);
        assert_int_not_equal(format_channels(format), 0);
    }
    assert_null(format_find(0));
    assert_null(format_find(GL_RGBA_INTEGER));
}

static void a_view_class_has_one_size(void **state)
{
    (void)state;
    for (size_t i = 0; format_at(i); i++)
        for (size_t j = 0; j < i; j++)
            if (format_at(i)->view_class && format_at(i)->view_class == format_at(j)->view_class)
                assert_int_equal(format_image_size(format_at(i), 120, 120, 1),
                                 format_image_size(format_at(j), 120, 120, 1));
}

static void a_named_target_defines_each_of_its_formats(void **state)
{
    (void)state;
    for (size_t t = 1; target_name(t); t++) {
        Target target = target_named(target_name(t));
        for (size_t i = 0; format_at(i); i++) {
            const Format *format = format_at(i);
            if (format->set != FORMATS_COMPONENT_COUNT && format->set != FORMATS_PALETTED &&
                (format_is_texture(&target, format) ||
                 (target.es && format_is_renderbuffer(&target, format))) &&
                !target_has_enum(&target, format->internal_format))
                fail_msg("%s lacks %s", target.name, enum_text(format->internal_format).text);
        }
    }
}

static void targets_have_as_many_formats_as_their_tables(void **state)
{
    (void)state;
    /* GL 1.1 tables 3.7 and 3.8, and the numbers 1 to 4. */
    assert_int_equal(count_formats("gl1.1", format_is_texture), 6 + 32 + 4);
    /* ES 2.0 tables 3.8 and 4.5; WebGL 1 adds GL_DEPTH_STENCIL. */
    assert_int_equal(count_formats("gles2.0", format_is_texture), 5);
    assert_int_equal(count_formats("gles2.0", format_is_renderbuffer), 5);
    assert_int_equal(count_formats("webgl1", format_is_renderbuffer), 6);
    /* ES 3.0 tables 3.13, 3.14 and 3.19. */
    assert_int_equal(count_formats("gles3.0", format_is_storage), 49 + 5 + 10);
    /* GL 4.6 core table 8.16. */
    assert_int_equal(count_formats("gl4.6-core", format_is_buffer_texture), 33);
}

static void sizes_count_whole_blocks_and_do_not_overflow(void **state)
{
    (void)state;
    assert_int_equal(format_image_size(format_find(GL_RGB8), 5, 3, 2), 90);
    assert_int_equal(format_image_size(format_find(GL_COMPRESSED_RGBA_ASTC_10x5), 11, 11, 1), 6 * 16);
    assert_int_equal(format_image_size(format_find(GL_PALETTE4_RGBA8_OES), 3, 1, 1), 64 + 2);
    assert_int_equal(format_image_size(format_find(GL_RGBA8), -1, 4, 1), 0);
    assert_int_equal(format_image_size(format_find(GL_RGBA32F), INT32_MAX, INT32_MAX, INT32_MAX), INT64_MAX);
}

static void only_es_derives_a_format_from_the_type(void **state)
{
    (void)state;
    Image image = {.internal_format = GL_RGBA, .format = format_find(GL_RGBA), .type = GL_FLOAT};
    Target desktop = target_named("gl4.6-core");
    Target es = target_named("gles2.0+GL_OES_texture_float");
    assert_ptr_equal(effective_format(&desktop, &image), image.format);
    assert_ptr_equal(effective_format(&es, &image), format_find(GL_RGBA32F));
    assert_false(format_is_filterable(&es, effective_format(&es, &image)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_format_is_found_and_fits_its_bytes),
        cmocka_unit_test(a_view_class_has_one_size),
        cmocka_unit_test(a_named_target_defines_each_of_its_formats),
        cmocka_unit_test(targets_have_as_many_formats_as_their_tables),
        cmocka_unit_test(sizes_count_whole_blocks_and_do_not_overflow),
        cmocka_unit_test(only_es_derives_a_format_from_the_type),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
