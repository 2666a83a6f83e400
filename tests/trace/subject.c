/* A program to trace, which does what its arguments say, one after another. `calls N` makes N calls of
 * glPassThrough, whose tokens count up from 0. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/headless.h"

static sem_t entered, released;
static pthread_t blocked;
static volatile sig_atomic_t child_signals;

static void count_child_signal(int number)
{
    (void)number;
    child_signals++;
}

static void start_gl(void)
{
    static _Thread_local bool started;
    if (!started)
        headless_start((HeadlessOptions){.width = 16, .height = 16});
    started = true;
}

static void make_calls(long count)
{
    static long token;
    start_gl();
    while (count--)
        glPassThrough((float)token++);
}

/* Byte i is the low byte of i + i / 251. */
static void upload(long size)
{
    start_gl();
    unsigned char *bytes = malloc(size);
    for (long i = 0; bytes && i < size; i++)
        bytes[i] = i + i / 251;
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, size, bytes, GL_STATIC_DRAW);
    free(bytes);
}

static void block_in_callback(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                              const char *message, const void *user)
{
    (void)source, (void)type, (void)id, (void)severity, (void)length, (void)message, (void)user;
    sem_post(&entered);
    sem_wait(&released);
}

/* Stays inside a call that has a result and an error, until it is released. */
static void *make_blocking_call(void *unused)
{
    start_gl();
    glEnable(GL_DEBUG_OUTPUT);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    glDebugMessageCallback(block_in_callback, NULL);
    glClientWaitSync(NULL, 0, 0);
    return unused;
}

static void block_a_thread(void)
{
    sem_init(&entered, 0, 0);
    sem_init(&released, 0, 0);
    pthread_create(&blocked, NULL, make_blocking_call, NULL);
    sem_wait(&entered);
}

static void release_the_thread(void)
{
    sem_post(&released);
    pthread_join(blocked, NULL);
}

static void crash_in_the_driver(void)
{
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, (const void *)4096);
}

static void kill_itself(void)
{
    raise(SIGKILL);
}

static void kill_its_group(void)
{
    kill(0, SIGKILL);
}

static void leave_at_once(void)
{
    _exit(0);
}

static void close_descriptors(void)
{
    for (int descriptor = STDERR_FILENO + 1; descriptor < 1024; descriptor++)
        close(descriptor);
}

static void pause_for_a_line(void)
{
    puts("paused");
    fflush(stdout);
    getchar();
}

static void look_for_children(void)
{
    bool has_none = waitpid(-1, NULL, WNOHANG | __WALL) < 0 && errno == ECHILD;
    puts(has_none && !child_signals ? "no child" : "a child");
}

/* The child goes on with the arguments, and the parent with them too once the child has ended. */
static void fork_and_wait(void)
{
    pid_t child = fork();
    while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR)
        continue;
}

static void act(const char *word)
{
    static const struct {
        const char *word;
        void (*act)(void);
    } actions[] = {
        {"block", block_a_thread},    {"release", release_the_thread}, {"crash", crash_in_the_driver},
        {"kill", kill_itself},        {"kill-group", kill_its_group},  {"_exit", leave_at_once},
        {"close", close_descriptors}, {"pause", pause_for_a_line},     {"children", look_for_children},
        {"fork", fork_and_wait},
    };
    for (size_t i = 0; i < sizeof actions / sizeof actions[0]; i++) {
        if (strcmp(word, actions[i].word) == 0) {
            actions[i].act();
            return;
        }
    }
    abort();
}

int main(int argc, char **argv)
{
    signal(SIGCHLD, count_child_signal);
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "calls") == 0)
            make_calls(strtol(argv[++i], NULL, 10));
        else if (strcmp(argv[i], "upload") == 0)
            upload(strtol(argv[++i], NULL, 10));
        else if (strcmp(argv[i], "exec") == 0)
            return execvp(argv[i + 1], argv + i + 1);
        else
            act(argv[i]);
    }
    return 0;
}
