/* Shrinking pictures, and their way through PNG. */
#include <png.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "tools/replay/pictures/picture.h"

static void shrinking_averages_and_keeps_the_proportions(void **state)
{
    (void)state;
    Picture picture;
    assert_true(picture_create(&picture, 8, 4));
    memset(picture.pixels, 200, (size_t)8 * 4); /* the top row */
    picture_shrink(&picture, 4, 4);
    assert_int_equal(picture.width, 4);
    assert_int_equal(picture.height, 2);
    assert_int_equal(picture.pixels[0], 100);
    assert_int_equal(picture.pixels[4 * 4], 0);
    picture_shrink(&picture, 1, 1);
    assert_int_equal(picture.height, 1);
    picture_free(&picture);
}

static void assert_survives_png(const Picture *picture, bool with_alpha)
{
    Text png = {0};
    uint8_t pixels[3 * 2 * 4];
    png_image image = {.version = PNG_IMAGE_VERSION};
    assert_true(picture_encode(picture, &png));
    assert_true(png_image_begin_read_from_memory(&image, png.bytes, png.length));
    assert_int_equal((image.format & PNG_FORMAT_FLAG_ALPHA) != 0, with_alpha);
    image.format = PNG_FORMAT_RGBA;
    assert_true(png_image_finish_read(&image, NULL, pixels, 0, NULL));
    assert_memory_equal(pixels, picture->pixels, sizeof pixels);
    text_free(&png);
}

static void png_keeps_every_byte(void **state)
{
    (void)state;
    Picture picture;
    assert_true(picture_create(&picture, 3, 2));
    for (int i = 0; i < 3 * 2 * 4; i++)
        picture.pixels[i] = (uint8_t)(i * 10);
    assert_survives_png(&picture, true);
    picture_make_opaque(&picture);
    assert_survives_png(&picture, false);
    picture_free(&picture);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shrinking_averages_and_keeps_the_proportions),
        cmocka_unit_test(png_keeps_every_byte),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
