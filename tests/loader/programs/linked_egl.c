/* Calls GL and EGL through the linker. ES_VERSION is 0 for desktop GL. */
#include "tests/loader/scene.h"

int main(void)
{
    Headless headless = headless_start((HeadlessOptions){.es = ES_VERSION, .major = ES_VERSION});
    glCopyTexImage2D(FAULTY_COPY);
    require(glGetError() == GL_INVALID_VALUE);
    headless_stop(&headless);
    return 0;
}
