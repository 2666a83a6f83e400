#include "tools/common/installation.h"

#include <stdlib.h>
#include <string.h>

#include "api/text.h"

const char *library_folder(void)
{
    static Text folder;
    if (folder.length)
        return folder.bytes;
    char *prefix = realpath("/proc/self/exe", NULL);
    if (!prefix)
        return NULL;
    for (int level = 0; level < 2 && strchr(prefix, '/'); level++)
        *strrchr(prefix, '/') = '\0';
    text_printf(&folder, "%s/lib/glvet", prefix);
    free(prefix);
    return folder.bytes;
}
