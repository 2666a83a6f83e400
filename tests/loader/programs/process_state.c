/* Checks what a finding must leave alone: errno, dlerror, EGL's error, children, signals and descriptors. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/loader/scene.h"

enum { DESCRIPTORS = 1024 };

static void require_default_signals(void)
{
    const int numbers[] = {SIGCHLD, SIGPIPE, SIGTRAP, SIGINT, SIGTERM, SIGSEGV};
    sigset_t blocked;
    sigprocmask(SIG_BLOCK, NULL, &blocked);
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction action;
        sigaction(numbers[i], NULL, &action);
        require(action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN);
        require(!sigismember(&blocked, numbers[i]));
    }
}

int main(void)
{
    Headless headless = headless_start((HeadlessOptions){0});
    for (int descriptor = 3; descriptor < DESCRIPTORS; descriptor++)
        close(descriptor);
    int own = open("own", O_RDWR | O_CREAT | O_TRUNC, 0600);
    for (int i = 0; i < 16; i++)
        require(dup(own) >= 0);

    require(!dlopen("libnowhere.so", RTLD_LAZY));
    require(!eglSwapInterval(NULL, 1));
    errno = EDOM;
    glCopyTexImage2D(FAULTY_COPY);
    glLineWidth(-1);
    glLinkProgram(0);
    require(errno == EDOM);
    const char *message = dlerror();
    require(message && strstr(message, "libnowhere.so"));
    require(eglGetError() == EGL_BAD_DISPLAY);
    require(eglGetError() == EGL_SUCCESS);

    headless_stop(&headless);
    require(!eglSwapInterval(NULL, 1));
    glFlush();
    require(eglGetError() == EGL_BAD_DISPLAY);

    struct stat status;
    require(fstat(own, &status) == 0 && status.st_size == 0);
    require(waitpid(-1, NULL, WNOHANG | __WALL) == -1 && errno == ECHILD);
    require_default_signals();
    return 0;
}
