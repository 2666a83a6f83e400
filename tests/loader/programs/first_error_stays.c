/* Reads its errors late, from two contexts. */
#include "tests/loader/scene.h"

int main(void)
{
    Headless one = headless_start((HeadlessOptions){0});
    glLineWidth(-1);
    glBlendFunc(GL_RGBA, GL_ONE);
    glBindTexture(GL_RGBA, 0);

    headless_start((HeadlessOptions){0});
    require(glGetError() == GL_NO_ERROR);
    glActiveStencilFaceEXT(GL_RGBA); /* no rule predicts this one */
    glCopyTexImage2D(FAULTY_COPY);
    require(glGetError() == GL_INVALID_ENUM);
    require(glGetError() == GL_NO_ERROR);

    eglMakeCurrent(one.display, one.surface, one.surface, one.context);
    require(glGetError() == GL_INVALID_VALUE);
    require(glGetError() == GL_NO_ERROR);
    return 0;
}
