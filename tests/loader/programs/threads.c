/* Hands a context to another thread, and then calls from several threads that share a texture. */
#include <pthread.h>

#include "tests/loader/scene.h"

enum { WORKERS = 4, ROUNDS = 5000 };

static Headless first;

static void *define_texture(void *unused)
{
    require(eglMakeCurrent(first.display, first.surface, first.surface, first.context));
    glBindTexture(GL_TEXTURE_2D, 7);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 16, 16, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    eglReleaseThread();
    return unused;
}

static void *work(void *unused)
{
    headless_start((HeadlessOptions){.share = first.context});
    for (int i = 0; i < ROUNDS; i++) {
        glBindTexture(GL_TEXTURE_2D, 7);
        glColor3f(1, 0, 0);
    }
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 17, 16);
    require(glGetError() == GL_INVALID_VALUE);
    return unused;
}

int main(void)
{
    first = headless_start((HeadlessOptions){0});
    eglMakeCurrent(first.display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    pthread_t threads[WORKERS];
    pthread_create(&threads[0], NULL, define_texture, NULL);
    pthread_join(threads[0], NULL);
    for (int i = 0; i < WORKERS; i++)
        pthread_create(&threads[i], NULL, work, NULL);
    for (int i = 0; i < WORKERS; i++)
        pthread_join(threads[i], NULL);
    glFlush();
    return 0;
}
