#include "findings/output.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Far above the numbers that a program expects from its own calls to open. */
enum { FIRST_DESCRIPTOR = 700 };

bool output_hold(Output *output, int descriptor)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return false;
    int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, FIRST_DESCRIPTOR);
    if (copy < 0)
        copy = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (copy >= 0)
        *output = (Output){true, copy, status.st_dev, status.st_ino, output->path};
    return copy >= 0;
}

static bool is_same_file(const Output *output, int descriptor)
{
    struct stat status;
    return fstat(descriptor, &status) == 0 && status.st_dev == output->device &&
           status.st_ino == output->inode;
}

bool output_is_intact(const Output *output)
{
    return output->is_open && is_same_file(output, output->descriptor);
}

void output_open_stderr(Output *output)
{
    *output = (Output){0};
    /* One that closes on exec only took the number of a closed stderr, as the X connection then does. */
    if (fcntl(STDERR_FILENO, F_GETFD) == 0)
        output_hold(output, STDERR_FILENO);
}

static bool hold_instead(Output *output, int descriptor)
{
    if (descriptor < 0)
        return false;
    bool held = output_hold(output, descriptor);
    close(descriptor);
    return held;
}

bool output_take(Output *output, int descriptor)
{
    output_close(output);
    return hold_instead(output, descriptor);
}

static bool open_path(Output *output)
{
    /* O_NONBLOCK, since a named pipe with no reader would stop the program. */
    return hold_instead(
        output, open(output->path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NOCTTY | O_NONBLOCK, 0666));
}

bool output_open_file(Output *output, const char *path)
{
    *output = (Output){.path = path};
    return open_path(output);
}

void output_close(Output *output)
{
    if (output_is_intact(output))
        close(output->descriptor);
    *output = (Output){0};
}

static bool regain(Output *output)
{
    if (output_is_intact(output))
        return true;
    if (output->path)
        return open_path(output);
    return is_same_file(output, STDERR_FILENO) && output_hold(output, STDERR_FILENO);
}

int output_lend(const Output *output)
{
    if (output_is_intact(output))
        return fcntl(output->descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    Output copy = *output;
    return copy.is_open && regain(&copy) ? copy.descriptor : -1;
}

bool write_all(int descriptor, const char *bytes, size_t length)
{
    while (length) {
        ssize_t written = write(descriptor, bytes, length);
        if (written >= 0) {
            bytes += written;
            length -= written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

/* Takes back the signal that a failed write raised, unless the program had one of its own waiting. */
static void withdraw_signal(int number, const sigset_t *waiting_before)
{
    sigset_t raised;
    sigemptyset(&raised);
    sigaddset(&raised, number);
    if (!sigismember(waiting_before, number))
        sigtimedwait(&raised, NULL, &(struct timespec){0});
}

bool output_write(Output *output, const Text *text)
{
    if (!output->is_open || !text->length)
        return true;
    if (!regain(output))
        return false;
    sigset_t blocked;
    sigset_t previous;
    sigset_t waiting;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGPIPE);
    sigaddset(&blocked, SIGXFSZ);
    sigprocmask(SIG_BLOCK, &blocked, &previous);
    /* Only a blocked signal can be waiting, and Chromium's seccomp filter kills a process that asks. */
    sigemptyset(&waiting);
    if (sigismember(&previous, SIGPIPE) || sigismember(&previous, SIGXFSZ))
        sigpending(&waiting);
    bool written = write_all(output->descriptor, text->bytes, text->length);
    int cause = errno;
    if (!written && (cause == EPIPE || cause == EFBIG))
        withdraw_signal(cause == EPIPE ? SIGPIPE : SIGXFSZ, &waiting);
    sigprocmask(SIG_SETMASK, &previous, NULL);
    errno = cause;
    return written;
}

bool output_wants_colour(const Output *output)
{
    const char *no_colour = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return output->is_open && isatty(output->descriptor) && !(no_colour && *no_colour) &&
           !(terminal && strcmp(terminal, "dumb") == 0);
}
