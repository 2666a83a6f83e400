/* State that does not fit the shader, and calls that cannot do what they say. */
#include <math.h>
#include <sys/mman.h>

#include "tests/draw/reported/reported.h"

/* gfx-rs/gfx, pull request 2887. */
static void divisor_left_over(bool repaired)
{
    use_program("", "vec4(1.0)");
    glVertexAttribDivisor(0, 1);
    if (repaired)
        glVertexAttribDivisor(0, 0);
    draw();
}

/* emscripten-core/emscripten, pull request 26781. */
static void attribute_bound_late(bool repaired)
{
    GLuint program = use_program("", "vec4(1.0)");
    glDisableVertexAttribArray(0);
    glBindAttribLocation(program, 1, "position");
    if (repaired)
        glLinkProgram(program);
    glVertexAttribPointer(1, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(1);
    draw();
}

static void draw_into_two(GLenum second_format)
{
    draw_into(new_storage(GL_RGBA8));
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_TEXTURE_2D, new_storage(second_format),
                           0);
    glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
}

/* scp-fs2open/fs2open.github.com, pull request 1314. */
static void outputs_bound_late(bool repaired)
{
    GLuint program = use_stages(PLAIN_VERTEX,
                                "out vec4 color, normal; void main() { color = vec4(1); normal = vec4(0); }");
    GLint given = glGetFragDataLocation(program, "color");
    glBindFragDataLocation(program, 1 - given, "color");
    glBindFragDataLocation(program, given, "normal");
    if (repaired)
        glLinkProgram(program);
    draw_into_two(GL_RGBA8);
    glClear(GL_COLOR_BUFFER_BIT);
    draw();
}

/* google/filament, pull request 168. */
static void bone_indices(bool repaired)
{
    use_stages("layout(location = 0) in vec4 position; layout(location = 1) in uvec4 bones;"
               "void main() { gl_Position = position + vec4(bones); }",
               WHITE_FRAGMENT);
    new_buffer(GL_ARRAY_BUFFER, 12);
    if (repaired)
        glVertexAttribIPointer(1, 4, GL_UNSIGNED_BYTE, 0, NULL);
    else
        glVertexAttribPointer(1, 4, GL_UNSIGNED_BYTE, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(1);
    draw();
}

static void fill_and_compare(GLenum internal_format, GLenum format, bool compares)
{
    new_storage(internal_format);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 16, 16, format, GL_FLOAT, texels);
    GLuint sampler = 0;
    glGenSamplers(1, &sampler);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    if (compares)
        glSamplerParameteri(sampler, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glBindSampler(0, sampler);
}

/* decaf-emu/decaf-emu, pull request 249. */
static void shadow_of_colors(bool repaired)
{
    fill_and_compare(repaired ? GL_DEPTH_COMPONENT32F : GL_R32F, repaired ? GL_DEPTH_COMPONENT : GL_RED,
                     true);
    use_program("uniform sampler2DShadow shadow;", "vec4(texture(shadow, vec3(0.5)))");
    draw();
}

/* decaf-emu/decaf-emu, issue 321. */
static void depth_read_while_compared(bool repaired)
{
    fill_and_compare(GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, !repaired);
    sample(GL_TEXTURE_2D);
    draw();
}

/* godotengine/godot, issue 69880. */
static void integers_from_normalized(bool repaired)
{
    new_storage(repaired ? GL_R8UI : GL_R8);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 16, 16, repaired ? GL_RED_INTEGER : GL_RED, GL_UNSIGNED_BYTE,
                    texels);
    use_program("uniform mediump usampler2D ids;", "vec4(texelFetch(ids, ivec2(0), 0))");
    draw();
}

/* g-truc/ogl-samples, issue 10. */
static void image_bound_as_colors(bool repaired)
{
    GLuint texture = new_storage(GL_RGBA8);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 16, 16, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_ONLY, repaired ? GL_R32UI : GL_RGBA8);
    use_stages(PLAIN_VERTEX, "layout(binding = 0, r32ui) readonly uniform uimage2D words; out vec4 color;"
                             "void main() { color = unpackUnorm4x8(imageLoad(words, ivec2(0)).x); }");
    draw();
}

/* facebookresearch/habitat-sim, pull request 147. */
static void ids_cleared_with_colors(bool repaired)
{
    draw_into_two(GL_R32UI);
    if (repaired)
        glClearBufferfv(GL_COLOR, 0, (GLfloat[4]){0});
    else
        glClear(GL_COLOR_BUFFER_BIT);
    glClearBufferuiv(GL_COLOR, 1, (GLuint[4]){0});
}

/* KhronosGroup/VK-GL-CTS, issue 96. */
static void floats_into_integers(bool repaired)
{
    draw_into(new_storage(GL_RGB10_A2UI));
    glClearBufferuiv(GL_COLOR, 0, (GLuint[4]){0});
    use_stages(PLAIN_VERTEX,
               repaired ? "out uvec4 color; void main() { color = uvec4(1); }" : WHITE_FRAGMENT);
    draw();
}

/* pex-gl/pex-renderer, issue 210. */
static void second_output_missing(bool repaired)
{
    draw_into_two(GL_RGBA8);
    glClear(GL_COLOR_BUFFER_BIT);
    if (repaired)
        glDrawBuffers(1, (GLenum[]){GL_COLOR_ATTACHMENT0});
    use_program("", "vec4(1.0)");
    draw();
}

static GLuint use_block(void)
{
    return use_program("layout(std140) uniform Light { vec4 tint; vec3 direction; };",
                       "tint + direction.xyzz");
}

/* bdero/flutter_scene, pull request 267. */
static void block_without_padding(bool repaired)
{
    GLint size = 28;
    GLuint program = use_block();
    if (repaired)
        glGetActiveUniformBlockiv(program, 0, GL_UNIFORM_BLOCK_DATA_SIZE, &size);
    glBindBufferRange(GL_UNIFORM_BUFFER, 0, new_buffer(GL_UNIFORM_BUFFER, 256), 0, size);
    draw();
}

/* NopeForge/nope.gl, pull request 101. */
static void block_binding_not_set(bool repaired)
{
    GLuint program = use_block();
    if (repaired)
        glUniformBlockBinding(program, 0, 2);
    glBindBufferBase(GL_UNIFORM_BUFFER, 2, new_buffer(GL_UNIFORM_BUFFER, 256));
    draw();
}

/* szabolcsdombi/zengl, issue 77: a program comes from a cache, while the last one made is still in use. */
static void location_of_another_program(bool repaired)
{
    glActiveTexture(GL_TEXTURE1);
    complete_texture(16);
    GLuint cached = use_program("uniform sampler2D albedo;", "texture(albedo, vec2(0.5))");
    use_program("uniform sampler2D noise;", "texture(noise, vec2(0.25))");
    if (repaired)
        glUseProgram(cached);
    glUniform1i(glGetUniformLocation(cached, "albedo"), 1);
    draw();
}

/* elm-explorations/webgl, pull request 20. */
static void stencil_mask_left_over(bool repaired)
{
    draw_into(new_storage(GL_RGBA8));
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_TEXTURE_2D,
                           new_storage(GL_DEPTH24_STENCIL8), 0);
    glStencilMask(0);
    if (repaired)
        glStencilMask(0xFF);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glEnable(GL_STENCIL_TEST);
    use_program("", "vec4(1.0)");
    draw();
}

/* Kode/Kha, pull request 569. */
static void color_mask_left_over(bool repaired)
{
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    draw();
    if (repaired)
        glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    draw();
}

/* galacean/engine, issue 2324: the aspect ratio of an empty viewport. */
static void aspect_of_nothing(bool repaired)
{
    GLuint program = use_program("uniform mat4 projection;", "projection[0]");
    const GLfloat projection[16] = {repaired ? 1 : NAN, [5] = 1, [10] = -1, [11] = -1, [14] = -0.2F};
    glUniformMatrix4fv(glGetUniformLocation(program, "projection"), 1, GL_FALSE, projection);
    draw();
}

/* c42f/displaz, pull request 132: the mesh's buffer has the same number as the vertex array. */
static void vertex_array_deleted_as_buffer(bool repaired)
{
    GLuint mesh = new_buffer(GL_ARRAY_BUFFER, 24);
    GLuint array = 0;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glBindVertexArray(0);
    (repaired ? glDeleteVertexArrays : glDeleteBuffers)(1, &array);
    glBindBuffer(GL_ARRAY_BUFFER, mesh);
}

const Mistake state_mistakes[] = {
    {"divisor left over", divisor_left_over, CORE},
    {"attribute bound late", attribute_bound_late, ES2},
    {"outputs bound late", outputs_bound_late, CORE},
    {"bone indices", bone_indices, CORE},
    {"shadow of colors", shadow_of_colors, CORE},
    {"depth read while compared", depth_read_while_compared, CORE},
    {"integers from normalized", integers_from_normalized, ES3},
    {"image bound as colors", image_bound_as_colors, CORE},
    {"ids cleared with colors", ids_cleared_with_colors, CORE},
    {"floats into integers", floats_into_integers, CORE},
    {"second output missing", second_output_missing, ES3},
    {"block without padding", block_without_padding, ES3},
    {"block binding not set", block_binding_not_set, CORE},
    {"location of another program", location_of_another_program, CORE},
    {"stencil mask left over", stencil_mask_left_over, ES3},
    {"color mask left over", color_mask_left_over, FIXED},
    {"aspect of nothing", aspect_of_nothing, ES2},
    {"vertex array deleted as buffer", vertex_array_deleted_as_buffer, CORE},
    {0},
};

/* c42f/displaz, pull request 113. */
static void array_of_freed_memory(bool repaired)
{
    enum { SIZE = 4096 };
    void *corners = mmap(NULL, SIZE, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    use_program("", "vec4(1.0)");
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
    draw();
    if (!repaired)
        munmap(corners, SIZE);
    draw();
}

/* daid/EmptyEpsilon, pull request 768. */
static void array_left_enabled(bool repaired)
{
    GLuint normals = new_buffer(GL_ARRAY_BUFFER, 36);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glNormalPointer(GL_FLOAT, 0, NULL);
    glEnableClientState(GL_NORMAL_ARRAY);
    draw();
    if (repaired)
        glDisableClientState(GL_NORMAL_ARRAY);
    glDeleteBuffers(1, &normals);
    draw();
}

/* These may end the process, so each is the last of its context. */
const Mistake crashing_mistakes[] = {
    {"array of freed memory", array_of_freed_memory, ES2},
    {"array left enabled", array_left_enabled, FIXED},
    {0},
};
