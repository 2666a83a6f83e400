/* Is between glBegin and glEnd directly and by way of display lists, where no query is legal. */
#include "tests/loader/scene.h"

int main(void)
{
    headless_start((HeadlessOptions){0});
    glBegin(GL_POINTS);
    glVertex2f(0, 0);
    glEnd();

    glNewList(1, GL_COMPILE);
    glBegin(GL_POINTS);
    glEndList();
    glNewList(2, GL_COMPILE);
    glEnd();
    glEndList();
    glCallList(1);
    glVertex2f(0, 0);
    glCallList(2);
    require(glGetError() == GL_NO_ERROR);

    glActiveStencilFaceEXT(GL_RGBA);
    glBegin(GL_POINTS);
    require(glGetError() == GL_NO_ERROR);
    glEnd();
    require(glGetError() == GL_INVALID_ENUM);
    require(glGetError() == GL_NO_ERROR);
    return 0;
}
