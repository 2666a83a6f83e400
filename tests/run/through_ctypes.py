"""Makes four mistakes ten times, all through the one call instruction of a foreign-function library."""

import ctypes

TEXTURE_2D, MAG_FILTER, WRAP_S, LINEAR, LINEAR_MIPMAP_LINEAR = 0x0DE1, 0x2800, 0x2802, 0x2601, 0x2703
SURFACELESS, OPENGL_API = 0x31DD, 0x30A2

egl, gl = ctypes.CDLL("libEGL.so.1"), ctypes.CDLL("libOpenGL.so.0")


def handle(function, *arguments):
    function.restype = ctypes.c_void_p
    return ctypes.c_void_p(function(*arguments))


display = handle(egl.eglGetPlatformDisplay, SURFACELESS, None, None)
assert egl.eglInitialize(display, None, None) and egl.eglBindAPI(OPENGL_API)
assert egl.eglMakeCurrent(display, None, None, handle(egl.eglCreateContext, display, None, None, None))
for _ in range(10):
    for name, value in (MAG_FILTER, LINEAR_MIPMAP_LINEAR), (WRAP_S, LINEAR):
        gl.glTexParameteri(TEXTURE_2D, name, value)
        gl.glEnable(name)
