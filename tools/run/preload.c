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
#include "tools/options.h"

#define LAYER "libglvet.so"

/* The loader splits LD_PRELOAD at the first two and expands the third, and has no way to quote them. */
#define SPECIAL " :$"

/* What the loader makes of $PLATFORM on x86. Unlike those of $LIB, they are the same on all distributions. */
static const struct {
    const char *name, *folder;
} platforms[] = {{"x86_64", ""},  {"haswell", ""}, {"xeon_phi", ""}, {"i386", "/32"},
                 {"i486", "/32"}, {"i586", "/32"}, {"i686", "/32"}};

/* PREFIX/lib/glvet, from PREFIX/bin/glvet. Static. */
static const char *layer_folder(void)
{
    static Text folder;
    if (folder.length)
        return folder.bytes;
    char *prefix = realpath("/proc/self/exe", NULL);
    if (!prefix)
        die("cannot tell where glvet is installed: /proc/self/exe: %s", strerror(errno));
    for (int level = 0; level < 2 && strchr(prefix, '/'); level++)
        *strrchr(prefix, '/') = '\0';
    text_printf(&folder, "%s/lib/glvet", prefix);
    free(prefix);
    return folder.bytes;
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
    return has_layer("/32");
}

/* Whoever could write there would choose the code that the game loads. */
static bool make_own_folder(const char *path)
{
    struct stat status;
    mkdir(path, 0755);
    return lstat(path, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
           !(status.st_mode & (S_IWGRP | S_IWOTH));
}

static bool make_link(const char *links, const char *name, const char *subfolder)
{
    Text link = {0};
    Text target = {0};
    text_printf(&link, "%s/%s", links, name);
    text_printf(&target, "%s%s", layer_folder(), subfolder);
    bool is_made = symlink(target.bytes, link.bytes) == 0 || errno == EEXIST;
    text_free(&link);
    text_free(&target);
    return is_made;
}

/* A folder of links to the layer. It stays for later runs, and for processes that outlive this one. */
static bool make_links(const char *parent, Text *links)
{
    if (!parent || parent[0] != '/' || strpbrk(parent, SPECIAL))
        return false;
    uint64_t installation = XXH3_64bits(layer_folder(), strlen(layer_folder()));
    text_clear(links);
    text_printf(links, "%s/glvet-%u-%016" PRIx64, parent, (unsigned)geteuid(), installation);
    bool is_made = make_own_folder(links->bytes) && make_link(links->bytes, "native", "");
    for (size_t i = 0; is_made && i < COUNT_OF(platforms); i++)
        is_made = make_link(links->bytes, platforms[i].name, platforms[i].folder);
    return is_made;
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

static void choose_path(Text *path)
{
    const char *folder = layer_folder();
    const char *const parents[] = {"/tmp", getenv("XDG_RUNTIME_DIR"), getenv("TMPDIR"), "/dev/shm"};
    bool is_plain = !strpbrk(folder, SPECIAL);
    for (size_t i = 0; (has_32_bit_layer() || !is_plain) && i < COUNT_OF(parents); i++) {
        if (make_links(parents[i], path)) {
            text_add(path, has_32_bit_layer() ? "/$PLATFORM/" LAYER : "/native/" LAYER);
            return;
        }
    }
    if (!is_plain)
        die("LD_PRELOAD cannot name %s, and there is no folder for a link to it; set TMPDIR", folder);
    text_clear(path);
    text_printf(path, "%s/" LAYER, folder);
}

void preload_layer(void)
{
    if (!has_layer(""))
        die("the layer is missing from this installation: cannot read %s/" LAYER, layer_folder());
    Text path = {0};
    choose_path(&path);
    /* First, so that it sees the game's calls before an overlay adds its own. */
    prepend("LD_PRELOAD", path.bytes);
    text_free(&path);
    /* A program built with AddressSanitizer otherwise refuses to start under any preload. */
    prepend("ASAN_OPTIONS", "verify_asan_link_order=0");
}
