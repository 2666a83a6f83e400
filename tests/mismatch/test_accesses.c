/* What the scan of shader source makes of each way to touch a block or an image. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>

#include <cmocka.h>

#include "validators/program/accesses.h"

#define BLOCK "layout(std430) buffer B { uint count; vec4 items[]; };"
#define IMAGES "layout(r32ui) uniform uimage2D B[2];"
#define MAIN(body) "void main() { " body " }"

static const struct {
    const char *source, *name;
    Access access;
} rows[] = {
    {BLOCK MAIN(""), "B", 0},
    {BLOCK MAIN("int n = items.length(); // count = 1u;\n /* count++; */"), "B", 0},
    {BLOCK MAIN("if (count == 1u || count <= 2u) return;"), "B", ACCESS_READ_ONLY},
    {BLOCK MAIN("items[0].xy = vec2(1);"), "B", ACCESS_WRITE_ONLY},
    {BLOCK MAIN("count <<= 1;"), "B", ACCESS_UPDATES},
    {BLOCK MAIN("++count;"), "B", ACCESS_UPDATES},
    {BLOCK MAIN("atomicAdd(count, 1u);"), "B", ACCESS_UPDATES_ATOMICALLY},
    {BLOCK MAIN("atomicAdd(count, 1u); count = 0u;"), "B", ACCESS_UPDATES & ~ACCESS_LOADS},
    {BLOCK "shared uint sum;" MAIN("atomicAdd(sum, count);"), "B", ACCESS_READ_ONLY},
    {BLOCK "struct S { uint count; };" MAIN("S s; s.count = 1u;"), "B", 0},
    {BLOCK MAIN("uint count; count = 1u;"), "B", ACCESS_MAY_WRITE},
    {BLOCK "uniform bool resets;" MAIN("if (resets) count = 0u;"), "B", ACCESS_MAY_WRITE},
    {BLOCK "uniform bool counts;" MAIN("if (counts == false) return; count = 0u;"), "B", ACCESS_MAY_WRITE},
    {BLOCK "uniform U { int mode; } u; const int RESET = 1;" MAIN("if (u.mode == RESET) count = 0u;"), "B",
     ACCESS_MAY_WRITE},
    {"uniform B { bool done; };" MAIN("if (done) return;"), "B", ACCESS_READ_ONLY},
    {BLOCK "uniform uint n;" MAIN("if (gl_GlobalInvocationID.x >= n) return; count = 0u;"), "B",
     ACCESS_WRITE_ONLY},
    {BLOCK "subroutine void T(out uint x); subroutine uniform T get;" MAIN("get(count);"), "B",
     ACCESS_UNKNOWN},
    {"#version 430\r" BLOCK "// old line ends\r" MAIN("count = 0u;"), "B", ACCESS_WRITE_ONLY},
    {BLOCK "void unused() { count = 1u; }" MAIN(""), "B", ACCESS_MAY_WRITE},
    {BLOCK "void f(); void g() { count = 1u; }" MAIN("f();") "void f() { g(); }", "B", ACCESS_WRITE_ONLY},
    {BLOCK "void get(out uint x) { x = 1u; }" MAIN("get(count);"), "B", ACCESS_UNKNOWN},
    {BLOCK MAIN("\n#ifdef DEBUG\ncount = 1u;\n#endif\n"), "B", ACCESS_MAY_WRITE},
    {BLOCK "\n#define RESET \\\n count = 0u\n" MAIN("RESET;"), "B", ACCESS_UNKNOWN},
    {BLOCK "\n#define DEBUG(x)\n" MAIN("DEBUG(count = 0u);"), "B", ACCESS_UNKNOWN},
    {BLOCK "\n#define JOIN(a, b) a##b\n" MAIN(""), "B", ACCESS_UNKNOWN},
    {BLOCK "void main() { {", "B", ACCESS_UNKNOWN},
    {"buffer B { uint count; } b[2];" MAIN("b[0].count = b[1].count;"), "B[1]", ACCESS_READ_ONLY},
    {IMAGES MAIN("imageStore(B[0], ivec2(0), imageLoad(B[1], ivec2(0)));"), "B[0]", ACCESS_WRITE_ONLY},
    {IMAGES MAIN("ivec2 size = imageSize(B[0]);"), "B[0]", 0},
    {IMAGES "uniform int i;" MAIN("imageStore(B[i], ivec2(0), uvec4(1));"), "B[1]", ACCESS_MAY_WRITE},
    {IMAGES "void f(uimage2D i) {}" MAIN("f(B[0]);"), "B[0]", ACCESS_UNKNOWN},
    {"uniform atomic_uint B;" MAIN("uint n = atomicCounter(B);"), "B", ACCESS_READ_ONLY},
};

static Access access_in(const char *source, size_t length, const char *name)
{
    Outline outline = {.is_whole = true};
    outline_scan(&outline, source, length, true);
    Access access = named_access(outline_find(&outline, name), name);
    outline_free(&outline);
    return access & (ACCESS_UPDATES | ACCESS_ATOMIC);
}

static void each_source_has_its_access(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Access access = access_in(rows[i].source, strlen(rows[i].source), rows[i].name);
        if (access != rows[i].access)
            fail_msg("%s gives %#x, not %#x", rows[i].source, access, rows[i].access);
    }
}

static void no_part_of_a_source_writes_what_the_whole_cannot(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        for (size_t length = 0; length < strlen(rows[i].source) && !(rows[i].access & ACCESS_MAY_WRITE);
             length++)
            assert_false(access_in(rows[i].source, length, rows[i].name) & ACCESS_WRITES);
}

#define SHAPES                                                                                               \
    "\n#define HIDDEN Body\n"                                                                                \
    "struct Body { vec4 position, speed; float a; vec4 v; };"                                                \
    "struct Spark { float age; vec4 position; Body body; };"                                                 \
    "buffer B { Body body; Spark[2] sparks; HIDDEN hidden; vec4 x, y; } b;"

static void members_are_told_apart_by_their_own_declaration(void **state)
{
    (void)state;
    static const struct {
        const char *written, *read;
        bool overlap;
    } pairs[] = {
        {"body.position", "body.position.x", true},
        {"body.speed", "body.position", false},
        {"sparks[0].age", "sparks[0].position", false},
        {"sparks[0].body.speed", "sparks[0].body.position", false},
        {"sparks[0].body.speed", "sparks[1].body", true},
        {"body.v.w", "body.v.a", true},
        {"body.v.z", "body.v.a", false},
        {"x.x", "x.r", true},
        {"x.y", "y.y", false},
        {"hidden.speed", "hidden.position", false},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        char source[400];
        int length = snprintf(source, sizeof source, SHAPES MAIN("b.%s = f(1 + b.%s);"), pairs[i].written,
                              pairs[i].read);
        Outline outline = {.is_whole = true};
        outline_scan(&outline, source, (size_t)length, false);
        UsedMembers used = outline_find(&outline, "B")->members;
        outline_free(&outline);
        if (members_overlap(used.written, used.read) != pairs[i].overlap)
            fail_msg("%s and %s are misjudged", pairs[i].written, pairs[i].read);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_source_has_its_access),
                                       cmocka_unit_test(members_are_told_apart_by_their_own_declaration),
                                       cmocka_unit_test(no_part_of_a_source_writes_what_the_whole_cannot)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
