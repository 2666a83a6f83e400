/* Draws that sample a texture which is incomplete, deleted or being written. */
#include "tests/draw/mistakes/scene.h"

static void default_filter(bool repaired)
{
    new_texture(GL_TEXTURE_2D);
    define_level(GL_TEXTURE_2D, 0, 64);
    if (repaired)
        glGenerateMipmap(GL_TEXTURE_2D);
    sample(GL_TEXTURE_2D);
    draw();
}

static void filter_set_before_binding(bool repaired)
{
    set_filters(GL_TEXTURE_2D, GL_LINEAR);
    new_texture(GL_TEXTURE_2D);
    if (repaired)
        set_filters(GL_TEXTURE_2D, GL_LINEAR);
    define_level(GL_TEXTURE_2D, 0, 64);
    glEnable(GL_TEXTURE_2D);
    GLuint list = glGenLists(1);
    glNewList(list, GL_COMPILE);
    glRectf(0, 0, 1, 1);
    glEndList();
    glCallList(list);
}

static void default_filter_of_texture_zero(bool repaired)
{
    define_level(GL_TEXTURE_2D, 0, 64);
    if (repaired)
        set_filters(GL_TEXTURE_2D, GL_NEAREST);
    sample(GL_TEXTURE_2D);
    draw();
}

static void last_level_missing(bool repaired)
{
    new_texture(GL_TEXTURE_2D);
    for (int level = 0; level < (repaired ? 4 : 3); level++)
        define_level(GL_TEXTURE_2D, level, 8 >> level);
    sample(GL_TEXTURE_2D);
    draw();
}

static void resized_after_mipmaps(bool repaired)
{
    new_texture(GL_TEXTURE_2D);
    define_level(GL_TEXTURE_2D, 0, 64);
    glGenerateMipmap(GL_TEXTURE_2D);
    sample(GL_TEXTURE_2D);
    draw();
    define_level(GL_TEXTURE_2D, 0, 128);
    if (repaired)
        glGenerateMipmap(GL_TEXTURE_2D);
    draw();
}

static void sampler_object_wants_mipmaps(bool repaired)
{
    GLuint sampler = 0;
    complete_texture(64);
    glGenSamplers(1, &sampler);
    glBindSampler(0, sampler);
    if (repaired)
        glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    sample(GL_TEXTURE_2D);
    draw();
}

/* The repair samples the other unit, and leaves the incomplete texture bound. */
static void second_unit(bool repaired)
{
    complete_texture(64);
    glActiveTexture(GL_TEXTURE3);
    new_texture(GL_TEXTURE_2D);
    define_level(GL_TEXTURE_2D, 0, 64);
    GLuint program = use_program("uniform sampler2D base, detail;",
                                 "texture2D(base, vec2(0.5)) * texture2D(detail, vec2(0.5))");
    glUniform1i(glGetUniformLocation(program, "detail"), repaired ? 0 : 3);
    draw();
}

static void second_texture_never_loaded(bool repaired)
{
    complete_texture(64);
    glActiveTexture(GL_TEXTURE1);
    new_texture(GL_TEXTURE_2D);
    set_filters(GL_TEXTURE_2D, GL_LINEAR);
    if (repaired)
        define_level(GL_TEXTURE_2D, 0, 64);
    GLuint program = use_program("uniform sampler2D base, detail;",
                                 "texture2D(base, vec2(0.5)) * texture2D(detail, vec2(0.5))");
    glUniform1i(glGetUniformLocation(program, "detail"), 1);
    draw();
}

static void sampler_left_at_unit_zero(bool repaired)
{
    glActiveTexture(GL_TEXTURE1);
    complete_texture(64);
    GLuint program = use_program("uniform sampler2D image;", "texture2D(image, vec2(0.5))");
    if (repaired)
        glUniform1i(glGetUniformLocation(program, "image"), 1);
    draw();
}

static void draw_cube(int faces, GLsizei last_size)
{
    new_texture(GL_TEXTURE_CUBE_MAP);
    set_filters(GL_TEXTURE_CUBE_MAP, GL_LINEAR);
    for (int face = 0; face < faces; face++)
        define_level(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, face == 5 ? last_size : 32);
    sample(GL_TEXTURE_CUBE_MAP);
    draw();
}

static void cube_face_missing(bool repaired)
{
    draw_cube(repaired ? 6 : 5, 32);
}

static void cube_face_smaller(bool repaired)
{
    draw_cube(6, repaired ? 32 : 16);
}

static void integer_filter(bool repaired)
{
    new_texture(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_R32UI, 16, 16);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 16, 16, GL_RED_INTEGER, GL_UNSIGNED_INT, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    if (repaired)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    use_program("uniform highp usampler2D image;", "vec4(texelFetch(image, ivec2(0), 0))");
    draw();
}

static void depth_filter(bool repaired)
{
    new_texture(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_DEPTH_COMPONENT16, 16, 16);
    set_filters(GL_TEXTURE_2D, repaired ? GL_NEAREST : GL_LINEAR);
    sample(GL_TEXTURE_2D);
    draw();
}

static void repeating_npot(bool repaired)
{
    complete_texture(100);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    if (repaired)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    sample(GL_TEXTURE_2D);
    draw();
}

static void deleted_while_bound(bool repaired)
{
    GLuint texture = complete_texture(16);
    sample(GL_TEXTURE_2D);
    draw();
    if (!repaired)
        glDeleteTextures(1, &texture);
    draw();
}

static void deleted_before_immediate_draw(bool repaired)
{
    GLuint texture = complete_texture(16);
    glDisableClientState(GL_TEXTURE_COORD_ARRAY);
    glEnable(GL_TEXTURE_2D);
    for (int frame = 0; frame < 2; frame++) {
        glBegin(GL_POINTS);
        if (frame == 0 || !repaired)
            glTexCoord2f(0, 0);
        glVertex2f(0, 0);
        glEnd();
        glDeleteTextures(1, &texture);
    }
}

static void deleted_and_bound_again(bool repaired)
{
    GLuint texture = complete_texture(16);
    glDeleteTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, repaired ? complete_texture(16) : texture);
    sample(GL_TEXTURE_2D);
    draw();
}

static void deleted_and_filled_again(bool repaired)
{
    GLuint texture = complete_texture(16);
    glDeleteTextures(1, &texture);
    if (repaired)
        glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    define_level(GL_TEXTURE_2D, 0, 16);
    set_filters(GL_TEXTURE_2D, GL_LINEAR);
    sample(GL_TEXTURE_2D);
    draw();
}

static void deleted_and_attached(bool repaired)
{
    GLuint texture = complete_texture(16);
    if (!repaired)
        glDeleteTextures(1, &texture);
    draw_into(texture);
}

static void upload_before_binding(bool repaired)
{
    GLuint texture = 0;
    glGenTextures(1, &texture);
    if (repaired)
        glBindTexture(GL_TEXTURE_2D, texture);
    define_level(GL_TEXTURE_2D, 0, 16);
}

static void upload_on_another_unit(bool repaired)
{
    new_texture(GL_TEXTURE_2D);
    glActiveTexture(repaired ? GL_TEXTURE0 : GL_TEXTURE1);
    define_level(GL_TEXTURE_2D, 0, 16);
}

static void copy_after_unbinding(bool repaired)
{
    complete_texture(16);
    if (!repaired)
        glBindTexture(GL_TEXTURE_2D, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 32, 32, 0);
}

static void target_still_bound(bool repaired)
{
    GLuint source = complete_texture(16);
    draw_into(complete_texture(16));
    if (repaired)
        glBindTexture(GL_TEXTURE_2D, source);
    sample(GL_TEXTURE_2D);
    draw();
}

static void copy_into_its_source(bool repaired)
{
    draw_into(complete_texture(16));
    if (repaired)
        complete_texture(16);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, 8, 8);
}

const Mistake sampling_mistakes[] = {
    {"default filter", default_filter, ALL},
    {"filter set before binding", filter_set_before_binding, FIXED},
    {"default filter of texture 0", default_filter_of_texture_zero, ALL},
    {"last level missing", last_level_missing, ALL},
    {"resized after mipmaps", resized_after_mipmaps, ALL},
    {"sampler object wants mipmaps", sampler_object_wants_mipmaps, MODERN},
    {"second unit", second_unit, ALL},
    {"second texture never loaded", second_texture_never_loaded, ALL},
    {"sampler left at unit 0", sampler_left_at_unit_zero, ALL},
    {"cube face missing", cube_face_missing, ALL},
    {"cube face smaller", cube_face_smaller, ALL},
    {"integer filter", integer_filter, MODERN},
    {"depth filter", depth_filter, ES3},
    {"repeating npot", repeating_npot, ES2},
    {"deleted while bound", deleted_while_bound, ALL},
    {"deleted before an immediate draw", deleted_before_immediate_draw, FIXED},
    {"deleted and bound again", deleted_and_bound_again, ALL & ~CORE},
    {"deleted and filled again", deleted_and_filled_again, ALL & ~CORE},
    {"deleted name in a core context", deleted_and_bound_again, CORE},
    {"deleted and attached", deleted_and_attached, ALL},
    {"upload before binding", upload_before_binding, ALL},
    {"upload on another unit", upload_on_another_unit, ALL},
    {"copy after unbinding", copy_after_unbinding, ALL},
    {"target still bound", target_still_bound, ALL},
    {"copy into its source", copy_into_its_source, ALL},
    {0},
};
