/* ordering_mistakes SCENE BITS: mistakes of synchronisation on the real driver. A scene about a barrier
 * passes BITS to glMemoryBarrier, and any other is repaired unless BITS is 0. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/support/headless.h"
#include "tests/support/scenes.h"
#include "tests/support/shaders.h"

enum { SIZE = 256 };

static Headless gl;
static GLbitfield bits;
static char memory[SIZE];
static GLuint buffer, texture;

static void attach(GLuint program, GLenum stage, const char *text)
{
    attach_shader(
        program, stage,
        stage == GL_COMPUTE_SHADER ? "#version 450\nlayout(local_size_x = 1) in;" : "#version 450\n", text);
}

static void dispatch(const char *text)
{
    GLuint program = glCreateProgram();
    attach(program, GL_COMPUTE_SHADER, text);
    link_and_use(program);
    glDispatchCompute(1, 1, 1);
}

static void use_program(const char *vertex, const char *varying)
{
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, vertex ? vertex : "void main() { gl_Position = vec4(1); }");
    attach(program, GL_FRAGMENT_SHADER, "out vec4 c; void main() { c = vec4(1); }");
    if (varying)
        glTransformFeedbackVaryings(program, 1, &varying, GL_INTERLEAVED_ATTRIBS);
    link_and_use(program);
}

static void draw(const char *vertex)
{
    use_program(vertex, NULL);
    glDrawArrays(GL_POINTS, 0, 1);
}

static void sample(void)
{
    draw("uniform sampler2D s; void main() { gl_Position = texture(s, vec2(0)); }");
}

static void make_buffer(void)
{
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
    glBufferStorage(GL_SHADER_STORAGE_BUFFER, SIZE, memory, GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT);
}

static void make_texture(void)
{
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA8, 2, 2);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, memory);
    glGenerateMipmap(GL_TEXTURE_2D);
}

static void store_in_buffer(GLenum next_target)
{
    make_buffer();
    dispatch("layout(std430) buffer B { uint v[]; }; void main() { v[0] = 0u; }");
    glMemoryBarrier(bits);
    glBindBuffer(next_target, buffer);
}

static void store_in_texture(void)
{
    make_texture();
    glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_WRITE, GL_RGBA8);
    dispatch("layout(rgba8) uniform image2D i; void main() { imageStore(i, ivec2(0), vec4(1)); }");
    glMemoryBarrier(bits);
}

static void attach_texture(void)
{
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
}

static void vertices(void)
{
    store_in_buffer(GL_ARRAY_BUFFER);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    draw("layout(location = 0) in vec4 p; void main() { gl_Position = p; }");
}

static void indices(void)
{
    store_in_buffer(GL_ELEMENT_ARRAY_BUFFER);
    use_program(NULL, NULL);
    glDrawElements(GL_POINTS, 1, GL_UNSIGNED_INT, NULL);
}

static void uniform_block(void)
{
    store_in_buffer(GL_UNIFORM_BUFFER);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
    draw("uniform U { vec4 p; }; void main() { gl_Position = p; }");
}

static void storage_block(void)
{
    store_in_buffer(GL_SHADER_STORAGE_BUFFER);
    draw("buffer B { vec4 p; }; void main() { gl_Position = p; }");
}

static void counter(void)
{
    store_in_buffer(GL_ATOMIC_COUNTER_BUFFER);
    glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, buffer);
    dispatch("layout(binding = 0) uniform atomic_uint n; void main() { atomicCounterIncrement(n); }");
}

static void counter_read_back(void)
{
    make_buffer();
    glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, buffer);
    draw("layout(binding = 0) uniform atomic_uint n; void main() { gl_Position = "
         "vec4(atomicCounterIncrement(n)); }");
    glMemoryBarrier(bits);
    glMapBuffer(GL_ATOMIC_COUNTER_BUFFER, GL_READ_ONLY);
}

static void indirect_draw(void)
{
    store_in_buffer(GL_DRAW_INDIRECT_BUFFER);
    use_program(NULL, NULL);
    glDrawArraysIndirect(GL_POINTS, NULL);
}

static void indirect_dispatch(void)
{
    store_in_buffer(GL_DISPATCH_INDIRECT_BUFFER);
    glDispatchComputeIndirect(0);
}

static void unpacked_pixels(void)
{
    make_texture();
    store_in_buffer(GL_PIXEL_UNPACK_BUFFER);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
}

static void buffer_copy(void)
{
    store_in_buffer(GL_COPY_READ_BUFFER);
    make_buffer();
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_SHADER_STORAGE_BUFFER, 0, 0, SIZE);
}

static void buffer_texture(void)
{
    store_in_buffer(GL_TEXTURE_BUFFER);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_BUFFER, texture);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, buffer);
    draw("uniform samplerBuffer s; void main() { gl_Position = texelFetch(s, 0); }");
}

static void persistent_mapping(void)
{
    store_in_buffer(GL_ARRAY_BUFFER);
    glMapBufferRange(GL_ARRAY_BUFFER, 0, SIZE, GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT);
    glClientWaitSync(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0), GL_SYNC_FLUSH_COMMANDS_BIT, UINT32_MAX);
}

static void query_result(void)
{
    GLuint query = 0;
    glGenQueries(1, &query);
    glQueryCounter(query, GL_TIMESTAMP);
    store_in_buffer(GL_QUERY_BUFFER);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, NULL);
}

static void transform_feedback(void)
{
    store_in_buffer(GL_TRANSFORM_FEEDBACK_BUFFER);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    use_program(NULL, "gl_Position");
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 1);
    glEndTransformFeedback();
}

static void sampler(void)
{
    store_in_texture();
    sample();
}

static void image_load(void)
{
    store_in_texture();
    dispatch(
        "layout(rgba8) uniform image2D i; void main() { imageStore(i, ivec2(1), imageLoad(i, ivec2(0))); }");
}

static void texture_read_back(void)
{
    store_in_texture();
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, memory);
}

static void mipmaps(void)
{
    store_in_texture();
    glGenerateMipmap(GL_TEXTURE_2D);
}

static void image_copy(void)
{
    store_in_texture();
    glCopyImageSubData(texture, GL_TEXTURE_2D, 0, 0, 0, 0, texture, GL_TEXTURE_2D, 1, 0, 0, 0, 1, 1, 1);
}

static void blit(void)
{
    store_in_texture();
    attach_texture();
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 2, 2, 0, 0, 2, 2, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

static void attachment(void)
{
    store_in_texture();
    attach_texture();
    draw(NULL);
}

/* Each run updates its own slice, unless `bits` is 0 and both have the same. */
static void slices(void)
{
    make_buffer();
    dispatch("layout(std430) buffer B { uint v[]; }; layout(location = 0) uniform uint first;"
             "void main() { v[first + gl_GlobalInvocationID.x] += 1u; }");
    if (bits)
        glUniform1ui(0, 1);
    glDispatchCompute(1, 1, 1);
}

/* The level that is read was uploaded, unless `bits` is 0. */
static void other_level(void)
{
    make_texture();
    glBindImageTexture(0, texture, bits != 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
    dispatch("writeonly uniform image2D i; void main() { imageStore(i, ivec2(0), vec4(1)); }");
    draw("uniform sampler2D s; void main() { gl_Position = texelFetch(s, ivec2(0), 0); }");
}

/* The fence has signalled by the time of the wait, but only the output of glGetSynciv tells so. */
static void wait_after_poll(void)
{
    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    for (GLint status = 0; bits && status != GL_SIGNALED; sleep(status != GL_SIGNALED))
        glGetSynciv(fence, GL_SYNC_STATUS, 1, NULL, &status);
    glClientWaitSync(fence, 0, UINT32_MAX);
}

static void egl_wait(void)
{
    EGLSync fence = eglCreateSync(gl.display, EGL_SYNC_FENCE, NULL);
    eglClientWaitSync(gl.display, fence, bits ? EGL_SYNC_FLUSH_COMMANDS_BIT : 0, EGL_FOREVER);
}

/* The thread ends with its context current, so nothing but this flushes that. */
static void *work(void *job)
{
    headless_start((HeadlessOptions){.core = true, .major = 4, .minor = 5, .share = gl.context});
    ((void (*)(void))job)();
    if (bits)
        glFinish();
    return NULL;
}

static void sample_after_worker(void (*job)(void))
{
    pthread_t worker;
    pthread_create(&worker, NULL, work, (void *)job);
    pthread_join(worker, NULL);
    glBindTexture(GL_TEXTURE_2D, texture);
    sample();
}

static void shared_upload(void)
{
    sample_after_worker(make_texture);
}

static void clear_texture(void)
{
    attach_texture();
    glClear(GL_COLOR_BUFFER_BIT);
}

static void shared_rendering(void)
{
    make_texture();
    glFinish();
    sample_after_worker(clear_texture);
}

static const Scene scenes[] = {
    SCENE(vertices),          SCENE(indices),
    SCENE(uniform_block),     SCENE(storage_block),
    SCENE(counter),           SCENE(counter_read_back),
    SCENE(indirect_draw),     SCENE(indirect_dispatch),
    SCENE(unpacked_pixels),   SCENE(buffer_copy),
    SCENE(buffer_texture),    SCENE(persistent_mapping),
    SCENE(query_result),      SCENE(transform_feedback),
    SCENE(sampler),           SCENE(image_load),
    SCENE(texture_read_back), SCENE(mipmaps),
    SCENE(image_copy),        SCENE(blit),
    SCENE(attachment),        SCENE(wait_after_poll),
    SCENE(egl_wait),          SCENE(shared_upload),
    SCENE(shared_rendering),  SCENE(slices),
    SCENE(other_level),       {0},
};

int main(int argc, char **argv)
{
    GLuint array = 0;
    if (argc != 3)
        return 2;
    bits = (GLbitfield)strtoul(argv[2], NULL, 0);
    gl = headless_start((HeadlessOptions){.core = true, .major = 4, .minor = 5, .width = 8, .height = 8});
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glClear(GL_COLOR_BUFFER_BIT);
    return !play_scene(scenes, argv[1]) || glGetError();
}
