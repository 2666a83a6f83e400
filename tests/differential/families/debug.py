"""Debug messages, groups and labels."""

from calls import GL, MEMORY, Departure

CALLS = 3000
CONTEXTS = ["compat", "core", "legacy", "es2", "es3"]

SOURCES = [GL.DEBUG_SOURCE_THIRD_PARTY, GL.DEBUG_SOURCE_API, GL.DEBUG_SOURCE_OTHER, GL.DONT_CARE, GL.DEBUG_TYPE_ERROR]
TYPES = [GL.DEBUG_TYPE_ERROR, GL.DEBUG_TYPE_PUSH_GROUP, GL.DONT_CARE, GL.DEBUG_SOURCE_API]
SEVERITIES = [GL.DEBUG_SEVERITY_HIGH, GL.DEBUG_SEVERITY_NOTIFICATION, GL.DONT_CARE, 0]
KINDS = {GL.BUFFER: ("Buffers", "BindBuffer", GL.ARRAY_BUFFER), GL.TEXTURE: ("Textures", "BindTexture", GL.TEXTURE_2D),
         GL.FRAMEBUFFER: ("Framebuffers", "BindFramebuffer", GL.FRAMEBUFFER),
         GL.RENDERBUFFER: ("Renderbuffers", "BindRenderbuffer", GL.RENDERBUFFER),
         GL.VERTEX_ARRAY: ("VertexArrays", "BindVertexArray"), GL.SAMPLER: ("Samplers", "BindSampler", 0),
         GL.PROGRAM_PIPELINE: ("ProgramPipelines", "BindProgramPipeline")}


def spell(gl, name):
    return getattr(gl, name if gl.has(name) and not gl.es else name + "KHR")


def text(gl, limit):
    length = gl.mostly(5, [0, limit - 1, limit])
    return gl.random.choice([length, -1]), "x" * length


def make_objects(gl):
    """What each pair of an identifier and a name stands for."""
    objects = dict.fromkeys([(GL.TEXTURE_2D, 1), (GL.PROGRAM, 999), (GL.SHADER, 0), (GL.QUERY, 999),
                             (GL.TRANSFORM_FEEDBACK, 999)], "nothing")
    for identifier, (kind, bind, *target) in KINDS.items():
        if not gl.spell("Gen" + kind):
            continue
        names = {state: gl.gen(kind) for state in ("bound", "generated", "deleted")}
        gl.spell(bind)(*target, names["bound"])
        gl.delete(kind, names["deleted"])
        objects |= {(identifier, name): state for state, name in names.items()}
    if gl.has("CreateProgram"):
        names = gl.returned("CreateProgram"), gl.returned("CreateShader", GL.VERTEX_SHADER)
        objects |= {(identifier, name): "created" for identifier in (GL.PROGRAM, GL.SHADER) for name in names}
    return objects


def generate(gl):
    objects = make_objects(gl)
    syncs = [0, gl.returned("FenceSync", GL.SYNC_GPU_COMMANDS_COMPLETE, 0) if gl.has("FenceSync") else 0]
    message, label = gl.limit(GL.MAX_DEBUG_MESSAGE_LENGTH), gl.limit(GL.MAX_LABEL_LENGTH)

    def source():
        return gl.mostly(GL.DEBUG_SOURCE_APPLICATION, SOURCES)

    def kind():
        return gl.mostly(GL.DEBUG_TYPE_MARKER, TYPES)

    def size():
        return gl.mostly(64, [0, -1])

    def labelled():
        pair, gl.tag = gl.random.choice(list(objects.items()))
        return pair

    actions = [
        lambda: spell(gl, "DebugMessageControl")(source(), kind(), gl.mostly(GL.DONT_CARE, SEVERITIES, 0.6),
                                                 gl.random.choice([0, 1, 1, -1]), [7], 1),
        lambda: spell(gl, "DebugMessageInsert")(source(), kind(), 7, gl.mostly(GL.DEBUG_SEVERITY_LOW, SEVERITIES),
                                                *text(gl, message)),
        *gl.random.choice([1, 5]) * [lambda: spell(gl, "PushDebugGroup")(source(), 7, *text(gl, message))],
        spell(gl, "PopDebugGroup"),
        lambda: spell(gl, "GetDebugMessageLog")(1, size(), None, None, None, None, None,
                                                gl.mostly(MEMORY, [None], 0.5)),
        lambda: spell(gl, "ObjectLabel")(*labelled(), *gl.mostly(text(gl, label), [(label, None)])),
        lambda: spell(gl, "GetObjectLabel")(*labelled(), size(), None, MEMORY),
        lambda: spell(gl, "ObjectPtrLabel")(gl.random.choice(syncs), *text(gl, label)),
        lambda: spell(gl, "GetObjectPtrLabel")(gl.random.choice(syncs), size(), None, MEMORY),
    ]
    for _ in range(500):
        gl.random.choice(actions)()
    gl.window()


DEPARTURES = [
    Departure("Mesa labels a name that was generated and has no object yet", "GL 4.6 core §2.6.1.1 and §20.7",
              lambda d: d.tag == "generated" and not d.error and d.rules == ["label-object"]),
]
