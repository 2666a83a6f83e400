#include "tools/common/rereadable.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tools/common/options.h"

bool copy_file(int from, int to)
{
    static char block[64 * 1024];
    for (ssize_t length = 0; (length = read(from, block, sizeof block));) {
        if (length < 0)
            return false;
        for (ssize_t done = 0, written = 0; done < length; done += written)
            if ((written = write(to, block + done, (size_t)(length - done))) < 0)
                return false;
    }
    return true;
}

const char *make_rereadable(const char *path)
{
    struct stat status;
    bool is_stdin = strcmp(path, "-") == 0;
    if (is_stdin ? isatty(STDIN_FILENO) : stat(path, &status) != 0 || !S_ISFIFO(status.st_mode))
        return path;
    int source = is_stdin ? STDIN_FILENO : open(path, O_RDONLY);
    FILE *copy = source >= 0 ? tmpfile() : NULL;
    if (!copy || !copy_file(source, fileno(copy)))
        die("cannot copy %s to a temporary file: %s", path, strerror(errno));
    dup2(fileno(copy), STDIN_FILENO);
    fclose(copy);
    lseek(STDIN_FILENO, 0, SEEK_SET);
    return "-";
}

void input_reopen(Input *input, const char *path)
{
    Text error = {0};
    if (strcmp(path, "-") == 0)
        lseek(STDIN_FILENO, 0, SEEK_SET);
    *input = (Input){.reader = trace_open(path, &error), .thread = 1};
    if (!input->reader)
        die("%s", text_string(&error));
    text_free(&error);
}
