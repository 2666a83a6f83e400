/* Gives GL small arrays in a closed page, whose SIGSEGV handler waits for another thread's GL call. */
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdalign.h>
#include <stdio.h>
#include <sys/mman.h>

#include "tests/loader/scene.h"

enum { PAGE = 65536 };

static alignas(PAGE) GLfloat page[PAGE / sizeof(GLfloat)];
static sem_t asked, opened;

static void *open_pages(void *unused)
{
    headless_start((HeadlessOptions){0});
    while (sem_post(&opened) == 0 && sem_wait(&asked) == 0) {
        glFlush();
        mprotect(page, PAGE, PROT_READ);
    }
    return unused;
}

static void await_page(int number)
{
    (void)number;
    sem_post(&asked);
    sem_wait(&opened); /* NOLINT(bugprone-signal-handler): the fault is this thread's own */
}

static const GLfloat *closed_page(void)
{
    require(mprotect(page, PAGE, PROT_NONE) == 0);
    return page;
}

int main(void)
{
    headless_start((HeadlessOptions){0});
    sem_init(&asked, 0, 0);
    sem_init(&opened, 0, 0);
    pthread_t pager;
    require(pthread_create(&pager, NULL, open_pages, NULL) == 0);
    sem_wait(&opened);
    sigaction(SIGSEGV, &(struct sigaction){.sa_handler = await_page}, NULL);

    glColor3fv(closed_page());
    glColor3fv(closed_page());
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_FLOAT, 0, closed_page());
    glDrawArrays(GL_POINTS, 0, 3);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 1);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, 64, closed_page(), GL_STATIC_DRAW);
    printf("error %#x\n", glGetError());
    return 0;
}
