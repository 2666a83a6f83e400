/* Results that are used before they are sure to be there, or when they never were. */
#include <pthread.h>
#include <string.h>

#include "tests/draw/reported/reported.h"

static GLuint compute_into_buffer(void)
{
    GLuint buffer = new_buffer(GL_SHADER_STORAGE_BUFFER, 64);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
    use_compute("layout(local_size_x = 1) in; layout(std430, binding = 0) buffer Out { uint words[]; };"
                "void main() { words[0] = 2u; words[1] = 1u; }");
    glDispatchCompute(1, 1, 1);
    return buffer;
}

static GLuint compute_into_image(void)
{
    GLuint texture = new_storage(GL_RGBA8);
    glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
    use_compute("layout(local_size_x = 1) in; layout(binding = 0) writeonly uniform image2D target;"
                "void main() { imageStore(target, ivec2(gl_GlobalInvocationID), vec4(1)); }");
    glDispatchCompute(16, 16, 1);
    return texture;
}

/* bkaradzic/bgfx, pull request 1823. */
static void commands_from_compute(bool repaired)
{
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, compute_into_buffer());
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | (repaired ? GL_COMMAND_BARRIER_BIT : 0));
    use_stages(PLAIN_VERTEX, WHITE_FRAGMENT);
    glDrawArraysIndirect(GL_TRIANGLES, NULL);
}

/* bkaradzic/bgfx, pull request 3878, as is the next. */
static void indices_from_compute(bool repaired)
{
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, compute_into_buffer());
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | (repaired ? GL_ELEMENT_ARRAY_BARRIER_BIT : 0));
    use_stages(PLAIN_VERTEX, WHITE_FRAGMENT);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, NULL);
}

static void stored_image_sampled(bool repaired)
{
    compute_into_image();
    glMemoryBarrier(GL_SHADER_IMAGE_ACCESS_BARRIER_BIT | (repaired ? GL_TEXTURE_FETCH_BARRIER_BIT : 0));
    sample(GL_TEXTURE_2D);
    draw();
}

/* gfx-rs/wgpu, pull request 8527. */
static void stored_image_read_back(bool repaired)
{
    GLubyte pixel[4];
    draw_into(compute_into_image());
    if (repaired)
        glMemoryBarrier(GL_FRAMEBUFFER_BARRIER_BIT);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
}

/* gfx-rs/gfx, pull request 3611. */
static void storage_copied(bool repaired)
{
    compute_into_buffer();
    new_buffer(GL_COPY_WRITE_BUFFER, 64);
    if (repaired)
        glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    glCopyBufferSubData(GL_SHADER_STORAGE_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, 64);
}

typedef struct Waiter {
    EGLContext context;
    GLsync fence;
} Waiter;

static void *wait_for_fence(void *argument)
{
    const Waiter *waiter = argument;
    eglBindAPI(EGL_OPENGL_API);
    eglMakeCurrent(window.display, EGL_NO_SURFACE, EGL_NO_SURFACE, waiter->context);
    glWaitSync(waiter->fence, 0, GL_TIMEOUT_IGNORED);
    eglReleaseThread();
    return NULL;
}

/* space-wizards/RobustToolbox, pull request 6966. */
static void fence_for_another_thread(bool repaired)
{
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE};
    Waiter waiter = {eglCreateContext(window.display, window.config, window.context, version)};
    use_stages(PLAIN_VERTEX, WHITE_FRAGMENT);
    draw();
    waiter.fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    if (repaired)
        glFlush();
    pthread_t thread;
    pthread_create(&thread, NULL, wait_for_fence, &waiter);
    pthread_join(thread, NULL);
    eglDestroyContext(window.display, waiter.context);
}

/* baldurk/renderdoc, pull request 833: the offset counts from the start of the mapping. */
static void flush_from_buffer_start(bool repaired)
{
    enum { OFFSET = 64, ACCESS = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT };
    static const GLfloat corners[] = {0, 0, 1, 0, 0, 1};
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferStorage(GL_ARRAY_BUFFER, 256, NULL, ACCESS);
    memcpy(glMapBufferRange(GL_ARRAY_BUFFER, OFFSET, 128, ACCESS | GL_MAP_FLUSH_EXPLICIT_BIT), corners,
           sizeof corners);
    glFlushMappedBufferRange(GL_ARRAY_BUFFER, repaired ? 0 : OFFSET, sizeof corners);
    glBindVertexBuffer(0, buffer, OFFSET, 2 * sizeof(GLfloat));
    use_stages(PLAIN_VERTEX, WHITE_FRAGMENT);
    draw();
}

/* WebKit/WebKit, pull request 28919. */
static void canvas_shown_before_drawn(bool repaired)
{
    GLuint texture = new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 16, 16, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    set_filters(GL_TEXTURE_2D, GL_LINEAR);
    draw_into(texture);
    if (repaired)
        glClear(GL_COLOR_BUFFER_BIT);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    sample(GL_TEXTURE_2D);
    draw();
    swap();
}

/* google/filament, pull request 2473: a pass that only reads the depth discards it, and another follows. */
static void depth_discarded_between_passes(bool repaired)
{
    draw_into(new_storage(GL_RGBA8));
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D,
                           new_storage(GL_DEPTH_COMPONENT24), 0);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glDepthMask(GL_FALSE);
    use_program("", "vec4(1.0)");
    draw();
    if (!repaired)
        glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, (GLenum[]){GL_DEPTH_ATTACHMENT});
    draw();
}

const Mistake ordering_mistakes[] = {
    {"commands from compute", commands_from_compute, CORE},
    {"indices from compute", indices_from_compute, CORE},
    {"stored image sampled", stored_image_sampled, CORE},
    {"stored image read back", stored_image_read_back, CORE},
    {"storage copied", storage_copied, CORE},
    {"fence for another thread", fence_for_another_thread, CORE},
    {"flush from buffer start", flush_from_buffer_start, CORE},
    {"canvas shown before drawn", canvas_shown_before_drawn, ES2},
    {"depth discarded between passes", depth_discarded_between_passes, ES3},
    {0},
};
