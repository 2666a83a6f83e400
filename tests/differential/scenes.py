"""Runs under the layer: makes the calls of one scene on Mesa, and prints the errors that Mesa raises."""

import sys

from calls import GL, INT_MAX, MEMORY
from families.framebuffer_scene import Scene
from sweep import Mesa

RGBA = (GL.RGBA8, GL.RGBA, GL.UNSIGNED_BYTE)


def bordered_luminance_copy(gl, scene):
    scene.texture(GL.TEXTURE_2D)
    gl.CopyTexImage2D(GL.TEXTURE_2D, 0, GL.LUMINANCE, 0, 0, 100, 64, 1)


def downsampling(gl, scene):
    """Each level of a mutable texture is drawn from the one above, which alone is in use."""
    texture = scene.texture_2d(RGBA, 16, levels=5)
    gl.TexSubImage2D(GL.TEXTURE_2D, 0, 0, 0, 16, 16, *RGBA[1:], MEMORY)
    scene.bind(GL.FRAMEBUFFER, scene.gen("Framebuffers"))
    gl.Enable(GL.TEXTURE_2D)
    for level in range(1, 5):
        gl.TexParameteri(GL.TEXTURE_2D, GL.TEXTURE_BASE_LEVEL, level - 1)
        gl.TexParameteri(GL.TEXTURE_2D, GL.TEXTURE_MAX_LEVEL, level - 1)
        gl.FramebufferTexture2D(GL.FRAMEBUFFER, GL.COLOR_ATTACHMENT0, GL.TEXTURE_2D, texture, level)
        gl.Clear(GL.COLOR_BUFFER_BIT)
        gl.Begin(GL.POINTS)
        gl.Vertex2f(0, 0)
        gl.End()


def offset_at_int_max(gl, scene):
    scene.texture_2d(RGBA, 16)
    gl.TexSubImage2D(GL.TEXTURE_2D, 0, INT_MAX, 0, 8, 8, *RGBA[1:], MEMORY)


def mipmaps_of_nothing(gl, scene):
    scene.texture_2d(RGBA, 0)
    gl.GenerateMipmap(GL.TEXTURE_2D)


def mipmaps_of_integers(gl, scene):
    scene.texture_2d((GL.RGBA8UI, GL.RGBA_INTEGER, GL.UNSIGNED_BYTE), 16)
    gl.GenerateMipmap(GL.TEXTURE_2D)


def main(name):
    gl = Mesa("compat", 0)
    globals()[name](gl, Scene(gl))
    print(*(verdict.error for verdict in gl.verdicts if verdict.error))


if __name__ == "__main__":
    main(sys.argv[1])
