/* Base 64 is as RFC 4648 §4 has it at every length, on either side of where the vector code hands over. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "api/memory.h"
#include "tests/trace/events.h"
#include "trace/base64.h"

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

static char character_at(const uint8_t *bytes, size_t size, size_t index)
{
    unsigned sextet = 0;
    for (size_t bit = 6 * index; bit < 6 * index + 6; bit++)
        sextet = sextet << 1 | (bit / 8 < size && bytes[bit / 8] & 0x80 >> bit % 8);
    return (char)(6 * index < 8 * size ? alphabet[sextet] : '=');
}

static void bytes_of_any_length_are_spelled_right_and_read_back(void **state)
{
    (void)state;
    Generator generator = {1};
    for (size_t size = 1; size < 300; size++) {
        size_t length = base64_length(size);
        uint8_t *bytes = allocate(size, 1), *again = allocate(size, 1);
        char *text = allocate(length, 1);
        for (size_t i = 0; i < size; i++)
            bytes[i] = (uint8_t)random_bits(&generator);
        assert_ptr_equal(base64_encode(text, bytes, size), text + length);
        for (size_t i = 0; i < length; i++)
            assert_int_equal(text[i], character_at(bytes, size, i));
        assert_true(base64_decode(again, text, length));
        assert_memory_equal(again, bytes, size);
        free(bytes);
        free(again);
        free(text);
    }
}

static void a_character_outside_the_alphabet_is_refused_anywhere(void **state)
{
    (void)state;
    char text[96];
    char bytes[sizeof text];
    for (size_t place = 0; place < sizeof text - 1; place++) {
        for (int character = 0; character < 256; character++) {
            memset(text, 'A', sizeof text);
            text[place] = (char)character;
            assert_int_equal(base64_decode(bytes, text, sizeof text),
                             character && strchr(alphabet, character));
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytes_of_any_length_are_spelled_right_and_read_back),
        cmocka_unit_test(a_character_outside_the_alphabet_is_refused_anywhere),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
