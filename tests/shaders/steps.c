/* Builds shaders, and then ends or shuts itself in, by the steps that its arguments name. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/headless.h"
#include "tests/support/seccomp.h"

extern bool driver_is_busy;
static Headless headless;
static GLuint program, shader, vertex_shader;

/* A form feed parts the strings. */
static void compile(GLenum type, char *source)
{
    const char *strings[8];
    GLsizei count = 0;
    while (source && count < 8)
        strings[count++] = strsep(&source, "\f");
    shader = glCreateShader(type);
    glShaderSource(shader, count, strings, NULL);
    glCompileShader(shader);
    vertex_shader = type == GL_VERTEX_SHADER ? shader : vertex_shader;
}

static void link_program(void)
{
    program = glCreateProgram();
    glAttachShader(program, vertex_shader);
    glAttachShader(program, shader);
    glLinkProgram(program);
}

static bool is(const char *step, const char *name)
{
    return strcmp(step, name) == 0;
}

static void take_process_step(const char *step)
{
    if (is(step, "kill"))
        raise(SIGKILL);
    else if (is(step, "_exit"))
        _exit(EXIT_SUCCESS);
    else if (is(step, "exec"))
        execlp("true", "true", NULL);
    else if (is(step, "close"))
        closefrom(STDERR_FILENO + 1);
    else if (is(step, "seccomp"))
        forbid(SYS_execve);
    else if (is(step, "fork") && fork() != 0)
        exit(wait(NULL) > 0 ? EXIT_SUCCESS : EXIT_FAILURE);
    else if (is(step, "wait") && puts("waiting") > 0 && fflush(stdout) == 0)
        getchar();
}

static void take_step(const char *step, char *source)
{
    GLint status = 0;
    if (is(step, "es") || is(step, "compatibility"))
        headless =
            headless_start((HeadlessOptions){.es = is(step, "es"), .major = 2, .width = 16, .height = 16});
    else if (is(step, "core"))
        headless = headless_start((HeadlessOptions){.core = true, .major = 3, .minor = 3});
    else if (is(step, "vertex") || is(step, "fragment"))
        compile(is(step, "vertex") ? GL_VERTEX_SHADER : GL_FRAGMENT_SHADER, source);
    else if (is(step, "separate"))
        glCreateShaderProgramv(GL_FRAGMENT_SHADER, 1, (const char *[]){source});
    else if (is(step, "link"))
        link_program();
    else if (is(step, "use"))
        glUseProgram(program);
    else if (is(step, "points"))
        glDrawArrays(GL_POINTS, 0, 1);
    else if (is(step, "swap"))
        eglSwapBuffers(headless.display, headless.surface);
    else if (is(step, "parallel"))
        ((PFNGLMAXSHADERCOMPILERTHREADSKHRPROC)eglGetProcAddress("glMaxShaderCompilerThreadsKHR"))(2);
    else if (is(step, "busy"))
        driver_is_busy = true;
    else if (is(step, "poll") || is(step, "status"))
        glGetShaderiv(shader, is(step, "poll") ? GL_COMPLETION_STATUS_KHR : GL_COMPILE_STATUS, &status);
    else
        take_process_step(step);
}

/* A step is NAME or NAME=SOURCE. */
int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        const char *step = strsep(&argv[i], "=");
        take_step(step, argv[i]);
    }
    return EXIT_SUCCESS;
}
