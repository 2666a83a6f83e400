/* Has its contexts made current by a library whose calls pass the layer by, and copies from each. */
#include <dlfcn.h>

#include "tests/loader/scene.h"

int main(void)
{
    void *library = dlopen("libcontext_maker.so", RTLD_NOW | RTLD_DEEPBIND);
    require(library);
    void (*make_context)(int size) = find_symbol(library, "make_context");
    for (int size = 32; size >= 16; size /= 2) {
        make_context(size);
        glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 32, 32, 0);
    }
    return 0;
}
