#include "tools/run/preload.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include "api/text.h"
#include "api/types.h"
#include "tools/common/installation.h"
#include "tools/common/options.h"

#define LAYER "libglvet.so"

/* The loader splits LD_PRELOAD at the first two and expands the third, and has no way to quote them. */
#define SPECIAL " :$"

static const char *layer_folder(void)
{
    if (!library_folder())
        die("cannot tell where glvet is installed: /proc/self/exe: %s", strerror(errno));
    return library_folder();
}

static bool has_layer(const char *subfolder)
{
    Text path = {0};
    text_printf(&path, "%s%s/" LAYER, layer_folder(), subfolder);
    bool exists = access(path.bytes, R_OK) == 0;
    text_free(&path);
    return exists;
}

bool has_32_bit_layer(void)
{
    return has_layer("/i686");
}

/* Whoever could write there would choose the code that the game loads. */
static bool make_own_folder(const char *path)
{
    struct stat status;
    mkdir(path, 0755);
    return lstat(path, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
           !(status.st_mode & (S_IWGRP | S_IWOTH));
}

/* Another name for the layer's folder. It stays for later runs, and for processes that outlive this one. */
static bool make_link(const char *parent, Text *link)
{
    if (!parent || parent[0] != '/' || strpbrk(parent, SPECIAL))
        return false;
    uint64_t installation = XXH3_64bits(layer_folder(), strlen(layer_folder()));
    text_clear(link);
    text_printf(link, "%s/glvet-%u-%016" PRIx64, parent, (unsigned)geteuid(), installation);
    if (!make_own_folder(link->bytes))
        return false;
    text_add(link, "/native");
    return symlink(layer_folder(), link->bytes) == 0 || errno == EEXIST;
}

static void prepend(const char *variable, const char *item)
{
    const char *rest = getenv(variable);
    Text value = {0};
    text_add(&value, item);
    if (rest && *rest)
        text_printf(&value, ":%s", rest);
    setenv(variable, value.bytes, 1);
    text_free(&value);
}

/* The installed path where the loader can take it: a container, such as Steam's, rewrites that for its
 * inside, but not where a link points. */
static void name_folder(Text *path)
{
    if (!strpbrk(layer_folder(), SPECIAL)) {
        text_add(path, layer_folder());
        return;
    }
    const char *const parents[] = {"/tmp", getenv("XDG_RUNTIME_DIR"), getenv("TMPDIR"), "/dev/shm"};
    for (size_t i = 0; i < COUNT_OF(parents); i++) {
        if (make_link(parents[i], path))
            return;
    }
    die("LD_PRELOAD cannot name %s, and there is no folder for a link to it; set TMPDIR", layer_folder());
}

void preload_layer(void)
{
    if (!has_layer(""))
        die("the layer is missing from this installation: cannot read %s/" LAYER, layer_folder());
    Text path = {0};
    name_folder(&path);
    /* Each process's loader then picks its own layer, through the links that shim/32-bit.cmake installs. */
    text_add(&path, has_32_bit_layer() ? "/$PLATFORM/" LAYER : "/" LAYER);
    /* First, so that it sees the game's calls before an overlay adds its own. */
    prepend("LD_PRELOAD", path.bytes);
    text_free(&path);
    /* A program built with AddressSanitizer otherwise refuses to start under any preload. */
    prepend("ASAN_OPTIONS", "verify_asan_link_order=0");
}
