"""Matrices, lighting, fog, the texture environment and generation, evaluators, selection and feedback."""

from calls import GL, MEMORY, Departure
from families.any_arguments import call_any, members

CALLS = 12000
CONTEXTS = ["compat", "legacy", "es1"]
SKIP_DRAWING = True

SHADER_UNIT = 9  # one that the fixed pipeline lacks
SOURCES = [GL.TEXTURE, GL.CONSTANT, GL.PRIMARY_COLOR, GL.PREVIOUS, GL.TEXTURE1, GL.ZERO]
OPERANDS = [GL.SRC_COLOR, GL.ONE_MINUS_SRC_COLOR, GL.SRC_ALPHA, GL.ONE_MINUS_SRC_ALPHA]
FUNCTIONS = [GL.REPLACE, GL.MODULATE, GL.DECAL, GL.BLEND, GL.ADD, GL.COMBINE, GL.ADD_SIGNED, GL.INTERPOLATE,
             GL.SUBTRACT, GL.DOT3_RGB]
ENVIRONMENT = {GL.TEXTURE_ENV_MODE: FUNCTIONS, GL.COMBINE_RGB: FUNCTIONS, GL.COMBINE_ALPHA: FUNCTIONS,
               GL.SRC0_RGB: SOURCES, GL.SRC2_ALPHA: SOURCES, GL.OPERAND1_RGB: OPERANDS, GL.OPERAND2_ALPHA: OPERANDS,
               GL.RGB_SCALE: None, GL.ALPHA_SCALE: None, GL.TEXTURE_ENV_COLOR: None, GL.TEXTURE_LOD_BIAS: None,
               GL.COORD_REPLACE: [0, 1]}
GENERATION = {GL.TEXTURE_GEN_MODE: [GL.OBJECT_LINEAR, GL.EYE_LINEAR, GL.SPHERE_MAP, GL.REFLECTION_MAP, GL.NORMAL_MAP],
              GL.OBJECT_PLANE: None, GL.EYE_PLANE: None}
FOG = {GL.FOG_MODE: [GL.LINEAR, GL.EXP, GL.EXP2], GL.FOG_COORD_SRC: [GL.FOG_COORD, GL.FRAGMENT_DEPTH],
       GL.FOG_DENSITY: None, GL.FOG_START: None, GL.FOG_COLOR: None, GL.FOG_INDEX: None}
MODEL = {GL.LIGHT_MODEL_COLOR_CONTROL: [GL.SINGLE_COLOR, GL.SEPARATE_SPECULAR_COLOR], GL.LIGHT_MODEL_AMBIENT: None,
         GL.LIGHT_MODEL_TWO_SIDE: None, GL.LIGHT_MODEL_LOCAL_VIEWER: None}
LIGHTING = [*members("LightParameter", "MaterialParameter"), GL.POSITION]


def spellings(stem):
    return " ".join(f"{stem}{kind} {stem}{kind}v Get{stem}{kind}v" for kind in "fix")


def set_parameter(gl, stem, values, **given):
    name = gl.random.choice(list(values))
    call_any(gl, spellings(stem), pname=[name], param=values[name], **given)


def matrices(gl):
    call_any(gl, "MatrixMode", mode=[GL.MODELVIEW, GL.PROJECTION, GL.TEXTURE])
    change = gl.random.choice([gl.PushMatrix, gl.PopMatrix])
    for _ in range(gl.random.choice([1, 1, 2, 20])):
        change()
    call_any(gl, "Frustum Frustumf Frustumx Ortho Orthof Orthox LoadIdentity ClipPlane ClipPlanef GetClipPlane",
             plane=members("ClipPlaneName"), p=members("ClipPlaneName"))
    call_any(gl, "MatrixPushEXT MatrixPopEXT MatrixOrthoEXT", mode=[GL.MODELVIEW, GL.TEXTURE, GL.TEXTURE1])


def shading(gl):
    call_any(gl, f"{spellings('Light')} {spellings('Material')} ColorMaterial", pname=LIGHTING)
    set_parameter(gl, "LightModel", MODEL)
    set_parameter(gl, "Fog", FOG)
    set_parameter(gl, "TexEnv", ENVIRONMENT, target=[GL.TEXTURE_ENV] * 6 + [GL.TEXTURE_FILTER_CONTROL, GL.POINT_SPRITE])
    if not gl.es:
        set_parameter(gl, "TexGen", GENERATION)


def evaluators(gl):
    call_any(gl, "Map1f Map2f MapGrid1f MapGrid2f GetMapfv GetnMapfvARB GetnMapivARB", point=lambda: MEMORY)
    call_any(gl, "EvalMesh1 EvalMesh2 Accum GetnPolygonStippleARB", i2=lambda: 0, j2=lambda: 0)


def selection(gl):
    if gl.es:
        return
    gl.SelectBuffer(gl.mostly(64, [-1]), MEMORY)
    call_any(gl, "FeedbackBuffer", size=lambda: gl.mostly(64, [-1]))
    call_any(gl, "RenderMode InitNames PushName PopName LoadName LoadName")
    call_any(gl, "GenLists DeleteLists CallList CallLists", lists=lambda: MEMORY)


def generate(gl):
    gl.window()
    if not gl.es:
        gl.SelectBuffer(64, MEMORY)
        gl.FeedbackBuffer(64, GL._2D, MEMORY)
    for _ in range(100):
        gl.tag = gl.mostly(0, [1] if gl.es else [1, 1, SHADER_UNIT])
        gl.ActiveTexture(GL.TEXTURE0 + gl.tag)
        gl.random.choice([matrices, shading, shading, shading, evaluators, selection])(gl)


VECTORS = [GL.AMBIENT, GL.DIFFUSE, GL.SPECULAR, GL.POSITION, GL.SPOT_DIRECTION, GL.EMISSION, GL.AMBIENT_AND_DIFFUSE,
           GL.COLOR_INDEXES, GL.LIGHT_MODEL_AMBIENT, GL.FOG_COLOR, GL.OBJECT_PLANE, GL.EYE_PLANE]

DEPARTURES = [
    Departure("Mesa takes several values from a function for one", "GL 4.6 compatibility §12.1.3, §12.2.2, §16.4",
              lambda d: not d.fn.endswith(("v", "vOES")) and d.args.get("pname") in VECTORS and not d.error),
    Departure("Mesa ignores glTexEnv on a unit that has no environment", "GL 4.6 compatibility §16.1",
              lambda d: d.fn.startswith("glTexEnv") and d.tag == SHADER_UNIT and not d.error),
    Departure("Mesa takes a negative bufSize for the stipple", "GL 4.6 compatibility §14.6.2",
              lambda d: d.args.get("bufSize", 0) < 0 and "Stipple" in d.fn and not d.error),
    Departure("Mesa refuses to call list 0 in every version", "GL 2.1 §5.4",
              lambda d: d.fn == "glCallList" and d.context == "legacy" and d.args["list"] == 0),
]
