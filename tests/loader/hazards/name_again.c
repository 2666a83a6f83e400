/* A glGenTextures that began before another thread's glDeleteTextures gets the deleted name, and the texture
 * is made before that call has returned. Prints whether the driver gave the name again. */
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>

#include "tests/loader/scene.h"

extern void (*before_generating)(void), (*after_deleting)(void);

static sem_t deleter_may_go, generator_may_go;
static GLuint old_name;

static void let_deleter_go(void)
{
    sem_post(&deleter_may_go);
    sem_wait(&generator_may_go);
}

static void let_generator_go(void)
{
    sem_post(&generator_may_go);
    sem_wait(&deleter_may_go);
}

static void *delete_texture(void *share)
{
    headless_start((HeadlessOptions){.core = true, .share = share});
    let_generator_go();
    glDeleteTextures(1, &old_name);
    return NULL;
}

int main(void)
{
    Headless gl = headless_start((HeadlessOptions){.core = true});
    glGenTextures(1, &old_name);
    sem_init(&deleter_may_go, 0, 0);
    sem_init(&generator_may_go, 0, 0);
    before_generating = let_deleter_go;
    after_deleting = let_generator_go;
    pthread_t deleter;
    pthread_create(&deleter, NULL, delete_texture, gl.context);
    sem_wait(&generator_may_go);

    GLuint name = 0;
    glGenTextures(1, &name);
    glBindTexture(GL_TEXTURE_2D, name);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    sem_post(&deleter_may_go);
    pthread_join(deleter, NULL);
    glBindTexture(GL_TEXTURE_2D, name);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 4, 4);
    require(glGetError() == GL_NO_ERROR);
    puts(name == old_name ? "same name" : "another name");
    return 0;
}
