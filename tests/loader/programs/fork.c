/* Forks one child that does not use GL and one that does, and goes on. */
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/loader/scene.h"

int main(void)
{
    headless_start((HeadlessOptions){0});
    for (int child = 0; child < 2; child++) {
        if (fork() == 0) {
            if (child) {
                glLineWidth(-1);
                require(glGetError() == GL_INVALID_VALUE);
            }
            _exit(EXIT_SUCCESS);
        }
        int status = -1;
        require(wait(&status) > 0 && status == 0);
    }
    glCopyTexImage2D(FAULTY_COPY);
    return 0;
}
