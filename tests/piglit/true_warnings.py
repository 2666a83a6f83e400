"""The warnings that piglit's tests of images, storage buffers, counters, compute and sync deserve."""

import re

# The rule; expressions for the test's name and for the function with its message; and why the warning is true.
TRUE_WARNINGS = [
    ("shader-compile", "@compiler@|max-counters", "",
     "the test compiles a wrong shader on purpose"),
    ("program-link", "@linker@|errors|multiple-defs|max-counters|maxblocks|exceed", "",
     "the test links wrong shaders on purpose"),
    ("shader-unportable", "", "GLSL 1.[123]0 is optional in a core profile",
     "GL 4.6 core §1.3.1 promises only GLSL 1.40 and later"),
    ("shader-unportable", "", "`gl_FragColor` is deprecated",
     "the shader uses it in a version that has deprecated it"),
    ("barrier-missing", "shader_atomic_counter|shader_storage_buffer_object",
     "glMapBuffer.*GL_BUFFER_UPDATE_BARRIER_BIT",
     "the test, or shader_runner's probe, maps what a draw wrote, with no such barrier after the draw"),
    ("barrier-missing", "compute_shader@display-list", "glMapBufferRange",
     "the barrier stands inside glNewList, where by GL 4.6 compatibility §21.4.1 it runs at once"),
    ("fence-not-flushed", "fence_sync", "eglClientWaitSyncKHR",
     "the subtest of nonzero timeouts waits for a fresh fence with flags 0, at last for ever"),
    ("block-no-buffer", "array-ssbo-binding", r"`ssbo\[1\]` uses binding 3",
     "the test moves ssbo[0] to binding 4, and gives buffers only to bindings 2 and 4"),
    ("clear-type", "shader_atomic_counters|shader_image_", "glClear: .* integers, but is cleared with floats",
     "GL 4.6 core §17.4.3 leaves glClear of an integer buffer undefined"),
    ("output-type", "shader_atomic_counters", r"`ivec4 \w+` gives signed integers .*UI",
     "the shader's output is signed and its attachment unsigned"),
]


def is_true(test_name, warning):
    return any(rule == warning["rule"] and re.search(test, test_name)
               and re.search(text, f"{warning['fn']}: {warning['message']}") for rule, test, text, _ in TRUE_WARNINGS)
