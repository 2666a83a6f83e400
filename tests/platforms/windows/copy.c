/* A Windows program that copies 100x64 pixels, which Microsoft's own OpenGL 1.1 refuses. */
#ifdef _WIN32 /* the linter reads it without Windows's headers */
#include <windows.h>

#include <GL/gl.h>

int main(void)
{
    HWND window =
        CreateWindowA("STATIC", "copy", WS_POPUP | WS_VISIBLE, 0, 0, 128, 128, NULL, NULL, NULL, NULL);
    HDC device = GetDC(window);
    PIXELFORMATDESCRIPTOR format = {.nSize = sizeof format,
                                    .nVersion = 1,
                                    .dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_DOUBLEBUFFER,
                                    .cColorBits = 24};
    if (!SetPixelFormat(device, ChoosePixelFormat(device, &format), &format) ||
        !wglMakeCurrent(device, wglCreateContext(device)))
        return 2;
    glClear(GL_COLOR_BUFFER_BIT);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 100, 64, 0);
    SwapBuffers(device);
    return glGetError() != GL_NO_ERROR;
}
#endif
