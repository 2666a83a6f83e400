"""Texture and sampler objects: names, bindings, units, parameters and queries, in every spelling."""

from calls import GL, INT_MAX, INT_MIN, MEMORY, MESA, WEBGL, Departure

CALLS = 3000
CONTEXTS = MESA + WEBGL


def enums(names):
    return [getattr(GL, name) for name in names.split()]


NONSENSE = [0, 0x1234, GL.BLEND]
TARGETS = enums("TEXTURE_1D TEXTURE_2D TEXTURE_3D TEXTURE_CUBE_MAP TEXTURE_RECTANGLE TEXTURE_1D_ARRAY "
                "TEXTURE_2D_ARRAY TEXTURE_CUBE_MAP_ARRAY TEXTURE_2D_MULTISAMPLE TEXTURE_2D_MULTISAMPLE_ARRAY "
                "TEXTURE_BUFFER TEXTURE_EXTERNAL_OES")
OTHER_TARGETS = enums("TEXTURE_CUBE_MAP_NEGATIVE_Y PROXY_TEXTURE_2D PROXY_TEXTURE_CUBE_MAP") + NONSENSE
FILTERS = enums("NEAREST LINEAR NEAREST_MIPMAP_NEAREST LINEAR_MIPMAP_NEAREST NEAREST_MIPMAP_LINEAR "
                "LINEAR_MIPMAP_LINEAR")
WRAP_MODES = enums("REPEAT CLAMP CLAMP_TO_EDGE CLAMP_TO_BORDER MIRRORED_REPEAT MIRROR_CLAMP_TO_EDGE "
                   "MIRROR_CLAMP_EXT MIRROR_CLAMP_TO_BORDER_EXT")
CHANNELS = enums("RED GREEN BLUE ALPHA ZERO ONE")
LEVELS = [0, 0, 1, 5, 1000, -1, 1 << 30, INT_MIN]
READ_ONLY = enums("TEXTURE_RESIDENT TEXTURE_IMMUTABLE_FORMAT TEXTURE_IMMUTABLE_LEVELS TEXTURE_TARGET "
                  "TEXTURE_VIEW_MIN_LEVEL TEXTURE_VIEW_NUM_LAYERS IMAGE_FORMAT_COMPATIBILITY_TYPE")
VALUES = {
    GL.TEXTURE_MIN_FILTER: FILTERS,
    GL.TEXTURE_MAG_FILTER: FILTERS[:3],
    **dict.fromkeys(enums("TEXTURE_WRAP_S TEXTURE_WRAP_T TEXTURE_WRAP_R"), WRAP_MODES),
    **dict.fromkeys(enums("TEXTURE_BASE_LEVEL TEXTURE_MAX_LEVEL TEXTURE_MIN_LOD TEXTURE_MAX_LOD"), LEVELS),
    **dict.fromkeys(range(GL.TEXTURE_SWIZZLE_R, GL.TEXTURE_SWIZZLE_RGBA + 1), CHANNELS),
    GL.TEXTURE_COMPARE_MODE: enums("NONE COMPARE_REF_TO_TEXTURE"),
    GL.TEXTURE_COMPARE_FUNC: list(range(GL.NEVER, GL.ALWAYS + 1)),
    GL.DEPTH_TEXTURE_MODE: enums("RED LUMINANCE INTENSITY ALPHA"),
    GL.DEPTH_STENCIL_TEXTURE_MODE: enums("DEPTH_COMPONENT STENCIL_INDEX"),
    GL.TEXTURE_SRGB_DECODE_EXT: enums("DECODE_EXT SKIP_DECODE_EXT"),
    GL.TEXTURE_REDUCTION_MODE_ARB: enums("WEIGHTED_AVERAGE_ARB MIN MAX"),
    GL.TEXTURE_MAX_ANISOTROPY: [0, 1, 4, 1 << 20],
    **dict.fromkeys(READ_ONLY + enums("TEXTURE_LOD_BIAS TEXTURE_BORDER_COLOR GENERATE_MIPMAP "
                                      "TEXTURE_PRIORITY TEXTURE_CROP_RECT_OES TEXTURE_WIDTH"), [0, 1]),
}
LEVEL_PARAMETERS = enums(
    "TEXTURE_WIDTH TEXTURE_HEIGHT TEXTURE_DEPTH TEXTURE_BORDER TEXTURE_INTERNAL_FORMAT TEXTURE_RED_SIZE "
    "TEXTURE_LUMINANCE_SIZE TEXTURE_INTENSITY_TYPE TEXTURE_DEPTH_SIZE TEXTURE_STENCIL_SIZE "
    "TEXTURE_SHARED_SIZE TEXTURE_ALPHA_TYPE TEXTURE_DEPTH_TYPE TEXTURE_COMPRESSED TEXTURE_SAMPLES "
    "TEXTURE_COMPRESSED_IMAGE_SIZE TEXTURE_FIXED_SAMPLE_LOCATIONS TEXTURE_BUFFER_DATA_STORE_BINDING "
    "TEXTURE_BUFFER_SIZE TEXTURE_MIN_FILTER")
UNITS = [1, 7, 8, 31, 1000, INT_MAX]


def some_form(gl, stems, forms):
    """One of the functions that the context has, with what comes before the parameter's name."""
    options = [(stem + form + suffix, form, address) for stem, suffix, address in stems for form in forms
               if gl.has(stem + form + suffix)]
    return gl.random.choice(options) if options else (None, None, None)


def spellings(gl, verb, noun, texture, target):
    target = gl.mostly(target, TARGETS + OTHER_TARGETS, 0.9)
    name = gl.mostly(texture, [0, 9999], 0.95)
    unit = GL.TEXTURE0 + gl.mostly(0, UNITS, 0.9)
    return [(f"{verb}Tex{noun}", "", [target]), (f"{verb}Texture{noun}", "", [name]),
            (f"{verb}Texture{noun}", "EXT", [texture, target]),
            (f"{verb}MultiTex{noun}", "EXT", [unit, target])]


def set_parameter(gl, stems):
    forms = ["i", "f"] if gl.webgl else ["i", "f", "iv", "fv", "Iiv", "Iuiv"]
    function, form, address = some_form(gl, stems, forms)
    name = gl.mostly(gl.random.choice(list(VALUES)), list(VALUES)[:5] + NONSENSE, 0.7)
    choices = VALUES.get(name, [0])
    values = [gl.mostly(gl.random.choice(choices), [GL.LINEAR, GL.RGB, 2], 0.9) for _ in range(4)]
    getattr(gl, function)(*address, name, values if form.endswith("v") else values[0])


def get_parameter(gl, stems):
    function, _, address = some_form(gl, stems, ["iv", "fv", "Iiv", "Iuiv"])
    getattr(gl, function)(*address, gl.random.choice(list(VALUES) + NONSENSE), MEMORY)


def get_level_parameter(gl, texture, target):
    stems = spellings(gl, "Get", "LevelParameter", texture, target)
    function, _, address = some_form(gl, stems, ["iv", "fv"])
    if function:
        level = gl.mostly(0, [1, 11, 12, 14, 15, -1, INT_MAX], 0.7)
        getattr(gl, function)(*address, level, gl.random.choice(LEVEL_PARAMETERS), MEMORY)


def rebind(gl, texture):
    name = gl.mostly(texture, [0] if gl.webgl else [0, 9998])
    gl.ActiveTexture(gl.mostly(GL.TEXTURE0 + gl.random.choice(UNITS), [0, 1]))
    gl.BindTexture(gl.random.choice(TARGETS + OTHER_TARGETS), name)
    gl.ActiveTexture(GL.TEXTURE0)
    if gl.has("BindTextureUnit"):
        gl.BindTextureUnit(gl.random.choice(UNITS), name)
    if gl.has("BindTextures"):
        gl.BindTextures(gl.random.choice(UNITS), gl.mostly(2, [0, -1]), gl.mostly([texture, name], [None]))
    if not gl.webgl:
        gl.random.choice([gl.Enable, gl.Disable])(gl.random.choice(TARGETS[:-1]))
        gl.delete("Textures", 9998)


def texture_round(gl):
    target = gl.mostly(GL.TEXTURE_2D, TARGETS, 0.3)
    gl.tag = target
    if gl.has("CreateTextures") and gl.random.random() < 0.3:
        texture = gl.create("Textures", gl.mostly(target, OTHER_TARGETS, 0.9))
    else:
        texture = gl.gen("Textures")
    if gl.random.random() < 0.9:
        gl.BindTexture(target, texture)
    for _ in range(8):
        set_parameter(gl, spellings(gl, "", "Parameter", texture, target))
    for _ in range(3):
        get_parameter(gl, spellings(gl, "Get", "Parameter", texture, target))
        get_level_parameter(gl, texture, target)
    rebind(gl, texture)
    gl.delete("Textures", texture)
    if gl.random.random() < 0.2:
        gl.BindTexture(target, texture)
        gl.delete("Textures", texture)
        gl.DeleteTextures(-1, [0])


def sampler_round(gl):
    sampler = gl.gen("Samplers")
    for step in range(8):
        name = sampler if gl.webgl else gl.mostly(sampler, [0, 9999], 0.9)
        set_parameter(gl, [("SamplerParameter", "", [name])])
        if step % 2:
            get_parameter(gl, [("GetSamplerParameter", "", [name])])
            gl.BindSampler(gl.random.choice(UNITS), name)
        if step == 6:
            gl.delete("Samplers", sampler)
    if gl.has("BindSamplers"):
        gl.BindSamplers(gl.random.choice(UNITS), 2, gl.random.choice([[0, sampler], [0, 0], None]))


def generate(gl):
    texture_round(gl)
    if gl.has("GenSamplers") and gl.random.random() < 0.3:
        sampler_round(gl)


def value_of(verdict):
    value = verdict.args.get("param", verdict.args.get("params"))
    return value[0] if isinstance(value, list) else value


def pname_in(verdict, names):
    return verdict.args.get("pname") in enums(names)


def has_kind(verdict, target):
    """The tag is the target of the round's texture."""
    return verdict.args.get("target", verdict.tag) == target


def takes_foreign_enum(verdict):
    return verdict.context.startswith("es") and verdict.rules and verdict.error != "GL_INVALID_ENUM" and (
        pname_in(verdict, "TEXTURE_SWIZZLE_RGBA TEXTURE_LOD_BIAS TEXTURE_COMPRESSED_IMAGE_SIZE "
                          "TEXTURE_WRAP_R TEXTURE_REDUCTION_MODE_ARB TEXTURE_SRGB_DECODE_EXT")
        or (verdict.fn.startswith("glGet") and verdict.args["pname"] in READ_ONLY)
        or value_of(verdict) in enums("MIRROR_CLAMP_EXT MIRROR_CLAMP_TO_BORDER_EXT")
        or verdict.args.get("cap") == GL.TEXTURE_3D)


def misjudges_target(verdict):
    if verdict.fn.endswith("EXT"):
        return verdict.rules == ["texture-target"] or any(
            has_kind(verdict, kind) for kind in enums("TEXTURE_BUFFER TEXTURE_CUBE_MAP_NEGATIVE_Y"))
    return "Level" in verdict.fn and has_kind(verdict, GL.TEXTURE_BUFFER)


DEPARTURES = [
    Departure("Mesa 25's ES 2 refuses the parameters of an extension that it advertises", "EXT_shadow_samplers",
              lambda d: d.context == "es2" and d.error == "GL_INVALID_ENUM"
              and d.args.get("pname") in (GL.TEXTURE_COMPARE_MODE, GL.TEXTURE_COMPARE_FUNC)),
    Departure("Mesa takes a negative count for none in a multi-bind", "GL 4.6 core §8.1",
              lambda d: d.fn == "glBindTextures" and d.args["count"] < 0),
    Departure("Mesa restricts more parameters of rectangle and external textures", "GL 4.6 core §8.10",
              lambda d: d.error and not d.rules and pname_in(d, "TEXTURE_WRAP_R TEXTURE_MAX_LEVEL")
              and (has_kind(d, GL.TEXTURE_RECTANGLE) or has_kind(d, GL.TEXTURE_EXTERNAL_OES))),
    Departure("Mesa has GL_TEXTURE_TARGET only in the core profile", "GL 4.6 compatibility §8.11.2",
              lambda d: d.context != "core" and d.error and pname_in(d, "TEXTURE_TARGET")),
    Departure("Mesa misjudges buffer textures in level queries, and unusual targets in EXT calls",
              "GL 4.6 core §8.11.3; EXT_direct_state_access", misjudges_target),
    Departure("Mesa takes a crop rectangle as one value", "OES_draw_texture",
              lambda d: pname_in(d, "TEXTURE_CROP_RECT_OES") and "param" in d.args and not d.error),
    Departure("Mesa counts the units of shaders on ES 1.1", "ES 1.1 §2.7",
              lambda d: d.context == "es1" and d.rules == ["texture-unit"] and not d.error),
    Departure("Mesa treats a name that was never bound as a texture in level queries", "GL 4.6 core §8.11.3",
              lambda d: "Level" in d.fn and d.rules[:1] == ["texture-name"] and d.error == "GL_INVALID_ENUM"),
    Departure("Mesa takes enums on ES that only its other contexts have", "ES 3.2 §8.10",
              takes_foreign_enum),
    Departure("Mesa offers a wrap mode on ES that it then refuses for textures",
              "EXT_texture_mirror_clamp_to_edge",
              lambda d: d.context.startswith("es") and d.error and value_of(d) == GL.MIRROR_CLAMP_TO_EDGE),
]
