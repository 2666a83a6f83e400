"""Where the oracles leave the specifications, in the image families."""

from calls import GL, MESA, Departure
from families.image_values import COMPRESSED, values

# What one of GL, its compatibility profile and ES has, and another lacks.
FOREIGN_ENUMS = values("HALF_FLOAT_OES HALF_FLOAT ALPHA LUMINANCE LUMINANCE_ALPHA COLOR_INDEX BITMAP GREEN BGRA_INTEGER "
                       "UNSIGNED_BYTE_3_3_2 UNSIGNED_SHORT_1_5_5_5_REV UNSIGNED_INT_8_8_8_8_REV")
DESKTOP_TARGETS = values("TEXTURE_1D TEXTURE_1D_ARRAY TEXTURE_RECTANGLE")


def takes_foreign_pixels(call):
    return call.context in MESA and any(f"image-pixel-{name}" in call.rules and call.args[name] in FOREIGN_ENUMS
                                        for name in ("format", "type"))


SHARED = [
    Departure("Mesa takes, in any context, the pixel formats and types of its other kinds of context",
              "GL 4.6 core tables 8.2 and 8.3; ES 3.2 tables 8.4 and 8.5", takes_foreign_pixels),
    Departure("Mesa raises GL_INVALID_ENUM when GL_UNSIGNED_INT_5_9_9_9_REV is not with GL_RGB", "GL 4.6 §8.4.4.2",
              lambda call: call.args.get("type") == GL.UNSIGNED_INT_5_9_9_9_REV and call.error == "GL_INVALID_ENUM"
              and "image-pixel-pair" in call.rules),
]

UPLOAD_DEPARTURES = SHARED + [
    Departure("Mesa runs out of memory, as any call may, where a high level implies a huge texture", "GL 4.6 §2.3.1",
              lambda call: call.error == "GL_OUT_OF_MEMORY" and call.args["level"] > 10),
    Departure("Mesa does not compare pixels with a stencil image that they change",
              "GL 4.6 §8.6 and §8.11.4",
              lambda call: call.rules == ["image-pixel-mismatch"] and not call.error and (
                  "Sub" in call.fn and "stencil" in call.messages[0])),
    Departure("Mesa wants whole blocks even where glGetTextureSubImage decompresses them", "GL 4.6 §8.11.4",
              lambda call: call.fn == "glGetTextureSubImage" and call.error == "GL_INVALID_VALUE"
              and not set(call.tag).isdisjoint(COMPRESSED)),
]

OBJECT_DEPARTURES = SHARED + [
    Departure("Mesa's glInvalidateTex*Image takes level 15 and negative sizes, and gives a cube map one layer",
              "GL 4.6 §8.20",
              lambda call: "Invalidate" in call.fn and (call.args["level"] == 15 or "image-size-negative" in call.rules
                                                        or call.tag == GL.TEXTURE_CUBE_MAP)),
    Departure("Mesa raises GL_INVALID_OPERATION for a negative size to clear", "GL 4.6 §8.21",
              lambda call: "Clear" in call.fn and "image-size-negative" in call.rules and call.error),
    Departure("Mesa renders to GL_RGB9_E5 on desktop GL", "GL 4.6 §9.4 and table 8.12",
              lambda call: call.args.get("internalformat") == GL.RGB9_E5 and "Multisample" in call.fn),
    Departure("Mesa's glCopyImageSubData takes the targets of desktop GL on ES", "ES 3.2 §16.2.2",
              lambda call: call.context == "es3" and call.fn == "glCopyImageSubData"
              and (call.args["srcTarget"] in DESKTOP_TARGETS or call.args["dstTarget"] in DESKTOP_TARGETS)),
]
