"""Query objects, query buffers and conditional rendering."""

from calls import GL, MEMORY, Departure

CALLS = 4000
CONTEXTS = ["compat", "core", "legacy", "es2", "es3", "webgl2"]
SKIP_DRAWING = True

ANY_SAMPLES = [GL.ANY_SAMPLES_PASSED, GL.ANY_SAMPLES_PASSED_CONSERVATIVE]
USUAL = [GL.SAMPLES_PASSED, *ANY_SAMPLES, GL.TIME_ELAPSED, GL.PRIMITIVES_GENERATED,
         GL.TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN]
STATISTICS = [GL.VERTICES_SUBMITTED, GL.GEOMETRY_SHADER_INVOCATIONS, GL.COMPUTE_SHADER_INVOCATIONS,
              GL.CLIPPING_INPUT_PRIMITIVES]
RARE = [*STATISTICS, GL.TIMESTAMP, GL.TRANSFORM_FEEDBACK_OVERFLOW, GL.TRANSFORM_FEEDBACK_STREAM_OVERFLOW,
        GL.TEXTURE_2D, 0]
PARAMETERS = [GL.QUERY_RESULT, GL.QUERY_RESULT_NO_WAIT, GL.QUERY_TARGET, GL.CURRENT_QUERY]
MODES = [GL.QUERY_NO_WAIT, GL.QUERY_BY_REGION_WAIT, GL.QUERY_WAIT_INVERTED, GL.QUERY_RESULT]


def call_if_there(gl, name, *arguments):
    function = gl.spell(name)
    if function:
        function(*arguments)


def call_with_target(gl, name, target, *arguments):
    indexed = name.replace("Query", "QueryIndexed")
    if gl.has(indexed) and gl.random.random() < 0.3:
        getattr(gl, indexed)(target, gl.mostly(0, [1, 3, 4, 99], 0.6), *arguments)
    else:
        gl.spell(name)(target, *arguments)


def begin(gl, target, query, first_targets):
    gl.tag = first_targets.get(query)
    call_with_target(gl, "BeginQuery", target, query)
    if not gl.verdicts[-1].error:
        first_targets[query] = target
    gl.tag = None


def read_result(gl, query, buffer):
    kind = gl.random.choice(["iv", "uiv", "uiv", "i64v", "ui64v"])
    pname = gl.mostly(GL.QUERY_RESULT_AVAILABLE, PARAMETERS, 0.6)
    offset = gl.mostly(0, [8, 12, 16, -4], 0.5)
    if not gl.has("GetQueryBufferObjectiv") or gl.random.random() < 0.5:
        call_if_there(gl, "GetQueryObject" + kind, query, pname, MEMORY)
    elif gl.random.random() < 0.5:
        getattr(gl, "GetQueryBufferObject" + kind)(query, gl.mostly(buffer, [0, 999]), pname, offset)
    else:
        gl.BindBuffer(GL.QUERY_BUFFER, buffer)
        getattr(gl, "GetQueryObject" + kind)(query, pname, offset)
        gl.BindBuffer(GL.QUERY_BUFFER, 0)


def generate(gl):
    buffer = gl.gen("Buffers")
    gl.BindBuffer(GL.ARRAY_BUFFER, buffer)
    gl.BufferData(GL.ARRAY_BUFFER, 16, bytes(16), GL.DYNAMIC_DRAW)
    queries = [gl.gen("Queries") for _ in range(8)]
    gl.delete("Queries", queries[0])
    targets = gl.random.sample(USUAL, 3)

    def target():
        return gl.mostly(gl.random.choice(targets), RARE)

    def query():
        return gl.mostly(gl.random.choice(queries), [0, 999], 0.95)

    first_targets = {}
    if gl.has("CreateQueries"):
        first_targets = {gl.create("Queries", each): each for each in (target(), target())}
        queries += first_targets
    actions = [
        *3 * [lambda: begin(gl, target(), query(), first_targets),
              lambda: call_with_target(gl, "EndQuery", target()),
              lambda: read_result(gl, query(), buffer)],
        lambda: call_with_target(gl, "GetQueryiv", target(),
                                 gl.mostly(GL.CURRENT_QUERY, [GL.QUERY_COUNTER_BITS, GL.QUERY_RESULT], 0.6), MEMORY),
        lambda: call_if_there(gl, "QueryCounter", gl.random.choice(queries[-2:]), gl.mostly(GL.TIMESTAMP, USUAL)),
        lambda: call_if_there(gl, "BeginConditionalRender", query(), gl.mostly(GL.QUERY_WAIT, MODES)),
        lambda: call_if_there(gl, "EndConditionalRender"),
    ]
    for _ in range(200):
        gl.random.choice(actions)()
    gl.spell("GenQueries")(-1, MEMORY)
    gl.spell("DeleteQueries")(-1, MEMORY)
    call_if_there(gl, "EndConditionalRender")
    gl.window()


def has_other_any_samples_target(verdict):
    return verdict.args.get("target") in ANY_SAMPLES and verdict.tag in ANY_SAMPLES and (
        verdict.tag != verdict.args["target"])


DEPARTURES = [
    Departure("Mesa's glCreateQueries lacks the targets of pipeline statistics", "GL 4.6 core §4.2.1 and §4.2.2",
              lambda d: d.fn == "glCreateQueries" and d.args["target"] in STATISTICS and not d.rules),
    Departure("Mesa does not let a query change between the two targets for any samples", "GL 4.6 core §4.2.2",
              lambda d: d.error == "GL_INVALID_OPERATION" and not d.rules and has_other_any_samples_target(d)),
    Departure("Mesa begins the query that conditional rendering depends on", "GL 4.6 core §4.2.2",
              lambda d: not d.error and d.rules == ["query-active"] and "is the condition" in d.messages[0]),
]
