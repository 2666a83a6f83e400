"""Where the oracles leave the specifications, in the image families."""

from calls import GL, MESA, Departure
from families.image_values import COMPRESSED, NAMES, named, values

# What one of GL, its compatibility profile and ES has, and another lacks.
FOREIGN_ENUMS = values("HALF_FLOAT_OES HALF_FLOAT ALPHA LUMINANCE LUMINANCE_ALPHA COLOR_INDEX BITMAP GREEN "
                       "BGRA_INTEGER UNSIGNED_BYTE_3_3_2 UNSIGNED_SHORT_1_5_5_5_REV UNSIGNED_INT_8_8_8_8_REV")
LEGACY_SIGNED = [NAMES[name] for name in named(r"(ALPHA|LUMINANCE|INTENSITY).*_SNORM")]
DESKTOP_TARGETS = values("TEXTURE_1D TEXTURE_1D_ARRAY TEXTURE_RECTANGLE")


def takes_foreign_pixels(call):
    return call.context in MESA and (
        any(f"image-pixel-{name}" in call.rules and call.args[name] in FOREIGN_ENUMS for name in ("format", "type"))
        or call.rules == ["image-pixel-conversion"] and call.args["type"] == GL.HALF_FLOAT_OES)


SHARED = [
    Departure("Mesa takes, in any context, the pixel formats and types of its other kinds of context",
              "GL 4.6 core tables 8.2 and 8.3; ES 3.2 tables 8.4 and 8.5", takes_foreign_pixels),
    Departure("Mesa raises GL_INVALID_ENUM when GL_UNSIGNED_INT_5_9_9_9_REV is not with GL_RGB", "GL 4.6 core §8.4.4.2",
              lambda call: call.args.get("type") == GL.UNSIGNED_INT_5_9_9_9_REV and call.error == "GL_INVALID_ENUM"
              and "image-pixel-pair" in call.rules),
]


def misjudges_pixels(call):
    return "Compressed" not in call.fn and call.context in MESA and (
        call.rules == ["image-pixel-mismatch"] and "stencil" in call.messages[0] and not call.error
        or call.rules == ["image-pixel-conversion"] and not call.error
        and ("BGRA" in call.tag or call.args["format"] == GL.BGRA)
        or call.context == "es2" and "Sub" in call.fn and "float" in call.tag and call.error == "GL_INVALID_VALUE")


UPLOAD_DEPARTURES = SHARED + [
    Departure("Mesa runs out of memory, as any call may, where a high level implies a huge texture",
              "GL 4.6 core §2.3.1",
              lambda call: call.error == "GL_OUT_OF_MEMORY" and call.args["level"] > 10),
    Departure("Mesa strips borders, and so has other bounds for an image with one", "GL 4.6 compatibility §8.6",
              lambda call: not call.context.startswith(("es", "core", "webgl")) and "Sub" in call.fn
              and "border" in call.tag and (call.error == "GL_INVALID_VALUE" or call.rules == ["image-region-bounds"])),
    Departure("Mesa takes colour for a stencil image, mixes BGRA with RGBA on ES, and on ES 2 changes no float image",
              "GL 4.6 core §8.6; EXT_texture_format_BGRA8888; OES_texture_float", misjudges_pixels),
    Departure("Mesa wants whole blocks even where glGetTextureSubImage decompresses them", "GL 4.6 core §8.11.4",
              lambda call: call.fn == "glGetTextureSubImage" and call.error == "GL_INVALID_VALUE"
              and not call.tag.isdisjoint(COMPRESSED)),
    Departure("Mesa's compressed reads ignore the bufSize of the ARB form, and unlike faces of a cube map",
              "ARB_robustness; GL 4.6 core §8.11.4",
              lambda call: (call.fn, *call.rules) in {("glGetnCompressedTexImageARB", "pixel-buf-size"),
                                                      ("glGetCompressedTextureImage", "image-cube-incomplete"),
                                                      ("glGetCompressedTextureSubImage", "image-cube-incomplete")}),
    Departure("Mesa lets a compressed proxy have a negative size", "GL 4.6 core §8.5.3 and §8.7",
              lambda call: "Compressed" in call.fn and "PROXY" in str(call) and call.rules == ["image-size-negative"]
              and not call.error),
    Departure("On ES 2 Mesa compresses pixels of types that only its other contexts have", "ES 2.0 table 3.4",
              lambda call: call.context == "es2" and call.rules == ["image-pixel-type"] and not call.error
              and not call.tag.isdisjoint(COMPRESSED)),
    Departure("Mesa counts the levels of a cube map that is not square by its width alone", "GL 4.6 core §8.19",
              lambda call: call.context in MESA and "Storage" in call.fn and "image-cube-square" in call.rules
              and call.args["levels"] > call.args["width"].bit_length() and call.error == "GL_INVALID_OPERATION"),
    Departure("In GL 1.5 Mesa refuses 3D images in BPTC", "ARB_texture_compression_bptc",
              lambda call: call.context == "legacy" and "3D" in call.fn and call.error and "BPTC" in str(call)),
    Departure("Mesa 25 takes S3TC for a 3D texture, and then judges calls by that image",
              "EXT_texture_compression_s3tc, Errors, and additions to ES 3.0.2 §3.8",
              lambda call: call.context in MESA and call.args.get("target") == GL.TEXTURE_3D
              and any("S3TC" in name for name in call.tag)
              and (call.error == "GL_INVALID_OPERATION" and "Sub" in call.fn or call.rules == ["image-format-target"])),
    Departure("Mesa 25 takes GL_BGRA as an internal format on desktop GL", "GL 4.6 compatibility §8.5",
              lambda call: call.context in ("compat", "core", "legacy") and not call.error
              and call.args.get("internalformat") == GL.BGRA and call.rules == ["image-internal-format"]),
    Departure("Mesa and ANGLE make storage in sized formats that ES 3 does not have", "ES 3.2 §8.18",
              lambda call: call.context in ("es3", "webgl2") and "Storage" in call.fn and not call.error
              and call.rules == ["image-internal-format"] and "is not one that" in call.messages[0]),
    Departure("Mesa refuses GL_BGR for an unsized GL_RGB image on ES", "MESA_bgra",
              lambda call: call.context in ("es2", "es3") and call.args.get("format") == GL.BGR and "RGB" in call.tag
              and call.error == "GL_INVALID_OPERATION"),
    Departure("On ES 1 Mesa raises GL_INVALID_VALUE for a bad format or type", "ES 1.1 §2.5",
              lambda call: call.context == "es1" and call.error == "GL_INVALID_VALUE"
              and not {"image-pixel-format", "image-pixel-type", "image-pixel-pair"}.isdisjoint(call.rules)),
    Departure("On ES 1 Mesa expands paletted images, and refuses the S3TC formats that it advertises",
              "ES 1.1 §3.7.4; EXT_texture_compression_dxt1",
              lambda call: call.context == "es1" and any(
                  "DXT" in name or "PALETTE" in name and "Sub" in call.fn for name in call.tag)),
]

OBJECT_DEPARTURES = SHARED + [
    Departure("Mesa's core contexts make multisample textures in the signed formats of the compatibility profile",
              "GL 4.6 core §8.8 and table 8.12",
              lambda call: call.context == "core" and "Multisample" in call.fn and "image-internal-format" in call.rules
              and call.args["internalformat"] in LEGACY_SIGNED),
    Departure("Mesa's glInvalidateTex*Image takes level 15 and negative sizes, and gives a cube map one layer",
              "GL 4.6 core §8.20",
              lambda call: "Invalidate" in call.fn and (call.args["level"] == 15 or "image-size-negative" in call.rules
                                                        or call.tag == GL.TEXTURE_CUBE_MAP)),
    Departure("Mesa raises GL_INVALID_OPERATION for a negative size to clear", "GL 4.6 core §8.21",
              lambda call: "Clear" in call.fn and "image-size-negative" in call.rules and call.error),
    Departure("Mesa's glCopyImageSubData takes the targets of desktop GL on ES", "ES 3.2 §16.2.2",
              lambda call: call.context == "es3" and call.fn == "glCopyImageSubData"
              and (call.args["srcTarget"] in DESKTOP_TARGETS or call.args["dstTarget"] in DESKTOP_TARGETS)),
]
