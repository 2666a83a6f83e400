#include "tools/run/program.h"

#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <gelf.h>

#include "api/text.h"
#include "tools/common/options.h"
#include "tools/run/preload.h"

/* 0, or the errno value for why it cannot be run. */
static int try_path(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return errno;
    if (S_ISDIR(status.st_mode))
        return EISDIR;
    return access(path, X_OK) == 0 ? 0 : errno;
}

void program_failed(const char *path, int cause)
{
    if (cause == ENOENT && access(path, F_OK) == 0)
        say("cannot run %s: its interpreter or dynamic loader is missing", path);
    else
        say("cannot run %s: %s", path, strerror(cause));
    exit(cause == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_EXECUTE);
}

static bool search_folders(const char *folders, const char *name, Text *path)
{
    for (const char *at = folders;; at++) {
        int length = (int)strcspn(at, ":");
        text_clear(path);
        text_printf(path, "%.*s/%s", length ? length : 1, length ? at : ".", name);
        if (try_path(path->bytes) == 0)
            return true;
        at += length;
        if (!*at)
            return false;
    }
}

char *program_find(const char *name)
{
    Text path = {0};
    if (strchr(name, '/')) {
        int cause = try_path(name);
        if (cause)
            program_failed(name, cause);
        text_add(&path, name);
        return path.bytes;
    }
    const char *folders = getenv("PATH");
    if (search_folders(folders ? folders : "/bin:/usr/bin", name, &path))
        return path.bytes;
    if (search_folders(".:/usr/games:/usr/local/games", name, &path))
        say("cannot run %s: it is not found in PATH; the nearest is %s", name, path.bytes);
    else
        say("cannot run %s: it is not found in PATH", name);
    exit(EXIT_NOT_FOUND);
}

static bool has_loader(Elf *elf)
{
    GElf_Phdr segment;
    for (int i = 0; gelf_getphdr(elf, i, &segment); i++)
        if (segment.p_type == PT_INTERP)
            return true;
    return false;
}

static const char *elf_obstacle(int file)
{
    elf_version(EV_CURRENT);
    Elf *elf = elf_begin(file, ELF_C_READ, NULL);
    const char *obstacle = NULL;
    if (elf_kind(elf) == ELF_K_ELF && !has_loader(elf))
        obstacle = "it is statically linked, so it ignores LD_PRELOAD";
    else if (gelf_getclass(elf) == ELFCLASS32 && sizeof(void *) > 4 && !has_32_bit_layer())
        obstacle = "it is a 32-bit program, and this glvet was built without its 32-bit layer";
    elf_end(elf);
    return obstacle;
}

const char *program_obstacle(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return NULL;
    if ((status.st_mode & S_ISUID && status.st_uid != getuid()) ||
        (status.st_mode & S_ISGID && status.st_gid != getgid()))
        return "it is setuid or setgid, so it ignores LD_PRELOAD";
    if (getuid() != 0 && getxattr(path, "security.capability", NULL, 0) > 0)
        return "it has file capabilities, so like a setuid program it ignores LD_PRELOAD";
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return NULL;
    const char *obstacle = elf_obstacle(file);
    close(file);
    return obstacle;
}
