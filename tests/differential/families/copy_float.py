"""The same copies on WebGL with its extensions for floats, so that a float image can be their source."""

from calls import WEBGL
from families import copy

CALLS = 3000
CONTEXTS = WEBGL
WEBGL_EXTENSIONS = {"webgl1": ["OES_texture_float", "WEBGL_color_buffer_float"], "webgl2": ["EXT_color_buffer_float"]}
DEPARTURES = copy.CHROMIUM_DEPARTURES

generate = copy.generate
