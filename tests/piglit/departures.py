"""Where Mesa departs from the specification in piglit's tests, so that glvet is right to disagree."""

import re

# The kind of disagreement; expressions for the test's name, the function and the text; and the reason.
DEPARTURES = [
    ("missed", "genmipmap-errors", "glGenerateMipmap", "",
     "GL 4.6 core §8.14.4 has no error for an integer or depth-stencil texture, so glvet warns"),
    ("missed", "generatemipmap-noimage", "glGenerateMipmap", "",
     "GL 4.6 core §8.14.4 says that an undefined base level is no error, so glvet warns"),
    ("missed", "khr_texture_compression_astc", "glGenerateMipmap", "",
     "neither GL 4.6 core §8.14.4 nor KHR_texture_compression_astc_ldr has an error for ASTC, so glvet warns"),
    ("false", "_gles[23]", "glGetTexLevelParameter", "COMPRESSED_IMAGE_SIZE",
     "ES 3.2 §8.11.3 has no such parameter"),
    ("false", "oes_texture_view", "glFramebufferTexture2D", "GL_TEXTURE_2D_ARRAY",
     "ES 3.2 §9.2.8 does not list an array among the values of textarget"),
    ("false", "active sampler conflict", "glDrawArrays", "both use texture unit 0",
     "GL 4.6 core §7.11 refuses samplers of two types on one unit, also on unit 0 of a pipeline"),
    ("missed", "gen_delete_while_active", "glEndQuery", "",
     "GL 4.6 core §4.2.2 keeps a deleted query object until it is no longer active"),
    ("missed", "beginend-coverage", "glEndList", "",
     "by GL 4.6 compatibility §2.3.1 a glEndList that fails, here inside glBegin, leaves the list open"),
]


def is_departure(test_name, fault):
    return any(kind == fault["kind"] and re.search(test, test_name) and re.match(function, fault["fn"])
               and re.search(text, fault["text"]) for kind, test, function, text, _ in DEPARTURES)
