// How a call of ES is made in WebGL.

// The call has no counterpart, such as one with a name that was never generated. It is not compared.
class Inexpressible extends Error {}

function demand(condition) {
  if (!condition) throw new Inexpressible();
}

const VIEWS = {
  0x1400: Int8Array, 0x1401: Uint8Array, 0x1402: Int16Array, 0x1403: Uint16Array, 0x1404: Int32Array,
  0x1405: Uint32Array, 0x1406: Float32Array, 0x140b: Uint16Array, 0x8d61: Uint16Array, 0x8033: Uint16Array,
  0x8034: Uint16Array, 0x8363: Uint16Array, 0x8368: Uint32Array, 0x8c3b: Uint32Array, 0x8c3e: Uint32Array,
  0x84fa: Uint32Array,
};

function objectNamed(name, kind) {
  demand(!name || objects[name]?.glKind === kind);
  return objects[name];
}

const isOffset = (pointer) => pointer === null || typeof pointer === "number";
const bufferIsBound = (binding) => job.context === "webgl2" && gl.getParameter(binding);

// The first elements at a pointer to a list, or to MEMORY.
function elements(pointer, count) {
  demand(count >= 0 && count <= job.memory && (!count || !isOffset(pointer)));
  return Array.from({ length: count }, (_, i) => (Array.isArray(pointer) ? pointer[i] ?? 0 : 0));
}

const bytes = (pointer, count) => new Uint8Array(elements(pointer, count));

// What stands for a pointer to pixels: an offset when a buffer is bound, else a view of the right type.
function pixels(pointer, type, binding) {
  if (bufferIsBound(binding)) {
    demand(isOffset(pointer));
    return pointer ?? 0;
  }
  demand(!pointer || !isOffset(pointer));
  return pointer ? new (VIEWS[type] ?? Uint8Array)(memory) : null;
}

function compressed({ data, imageSize }) {
  if (bufferIsBound(gl.PIXEL_UNPACK_BUFFER_BINDING)) return [imageSize, pixels(data, 0, gl.PIXEL_UNPACK_BUFFER_BINDING)];
  demand(data && imageSize >= 0 && imageSize <= job.memory);
  return [new Uint8Array(memory, 0, imageSize)];
}

// Client memory becomes the address that the trace gives it, as it does under Emscripten.
function offset(pointer, binding) {
  demand(isOffset(pointer) || !gl.getParameter(binding));
  return isOffset(pointer) ? pointer ?? 0 : job.address;
}

// WebGL has an object for each location. For a number that the program lacks, that of another program stands in.
function uniformLocation(program, location) {
  if (location === -1) return null;
  return program?.locations?.[location]?.object ?? (gl.foreignLocation ??= makeForeignLocation());
}

function makeForeignLocation() {
  const program = gl.createProgram();
  for (const [stage, source] of [[gl.VERTEX_SHADER, "uniform vec4 u; void main() { gl_Position = u; }"],
                                 [gl.FRAGMENT_SHADER, "void main() {}"]]) {
    const shader = gl.createShader(stage);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  return gl.getUniformLocation(program, "u");
}

function locationNumber(program, name) {
  if (!invoke("getUniformLocation", program, name)) return -1;
  return program.locations.findIndex((each) => each.name === name || each.name === `${name}[0]`);
}

const current = (location) => uniformLocation(gl.getParameter(gl.CURRENT_PROGRAM), location);

function uniformValues({ count, value }, columns, rows = 1) {
  demand(count > 0);
  return elements(value, count * columns * rows);
}

const kindOf = (word) => word.replace(/ie$/, "y");

// Each row has a pattern for WebGL's spelling of the function, and gives the method's arguments. It gets the call's by
// name and as a list, and then the pattern's groups. A third member is the method, where its name differs.
const SHAPES = [
  [/^compressedTex/, (a, all) => [...all.slice(0, -2), ...compressed(a)]],
  [/^tex(Sub)?Image/, (a, all) => all.with(-1, pixels(a.pixels, a.type, gl.PIXEL_UNPACK_BUFFER_BINDING))],
  [/^readPixels/, (a, all) => all.with(-1, pixels(a.pixels, a.type, gl.PIXEL_PACK_BUFFER_BINDING))],
  [/^drawBuffers/, (a) => [elements(a.bufs, a.n)]],
  [/^invalidate/, (a, all) => all.toSpliced(1, 2, elements(a.attachments, a.numAttachments))],
  [/^clearBufferu?[if]v/, (a, all) => all.with(-1, elements(a.value, 4))],
  [/^depthRangef/, (a, all) => all, "depthRange"],
  [/^clearDepthf/, (a, all) => all, "clearDepth"],

  [/^bufferData/, (a) => [a.target, Array.isArray(a.data) && a.size > 0 ? bytes(a.data, a.size) : a.size, a.usage]],
  [/^bufferSubData/, (a) => [a.target, a.offset, bytes(a.data, a.size)]],
  [/^vertexAttribI?Pointer/, (a, all) => all.with(-1, offset(a.pointer, gl.ARRAY_BUFFER_BINDING))],
  [/^vertexAttribI?(\d)\w+v$/, (a, all, size) => [a.index, elements(a.v, Number(size))]],
  [/^draw(Range)?Elements/,
   (a, all) => all.with(Object.keys(a).indexOf("indices"), offset(a.indices, gl.ELEMENT_ARRAY_BUFFER_BINDING))],

  [/^shaderSource/, (a) => [a.shader, elements(a.string, a.count).map((text, i) =>
    (a.length?.[i] >= 0 ? text.slice(0, a.length[i]) : text)).join("")]],
  [/^transformFeedbackVaryings/, (a) => [a.program, elements(a.varyings, a.count), a.bufferMode]],
  [/^uniform(\d)\w+v$/, (a, all, size) => [current(a.location), uniformValues(a, size)]],
  [/^uniformMatrix(\d)x?(\d)?/,
   (a, all, columns, rows) => [current(a.location), a.transpose, uniformValues(a, columns, rows ?? columns)]],
  [/^uniform\d/, (a, all) => all.with(0, current(a.location))],
  [/^waitSync/, (a) => [a.sync, a.flags, a.timeout >= 2 ** 63 ? -1 : a.timeout]],

  [/^get(Boolean|Float|Integer|Integer64)v|^getString$/, (a, all) => [all[0]], "getParameter"],
  [/^getInteger(64)?i_v/, (a) => [a.target, a.index], "getIndexedParameter"],
  [/^getVertexAttribPointerv/, (a) => [a.index, a.pname], "getVertexAttribOffset"],
  [/^getVertexAttrib/, (a) => [a.index, a.pname], "getVertexAttrib"],
  [/^getUniformu?[if]v/, (a) => [a.program, uniformLocation(a.program, a.location)], "getUniform"],
  [/^getUniformIndices/, (a) => [a.program, elements(a.uniformNames, a.uniformCount)]],
  [/^getActiveUniformsiv/, (a) => [a.program, elements(a.uniformIndices, a.uniformCount), a.pname], "getActiveUniforms"],
  [/^getQueryiv/, (a) => [a.target, a.pname], "getQuery"],
  [/^get(Query)Objectuiv/, (a) => [a.id, a.pname], "get$1Parameter"],
  [/^get(Shader|Program|Sync|ActiveUniformBlock|Internalformat)iv/, (a, all) => inputs(a, all), "get$1Parameter"],
  [/^(get\w+Parameter)(i|i64|f)v/, (a, all) => inputs(a, all), "$1"],
  [/^get(Active|Attached|TransformFeedback|\w+InfoLog|Shader)/, (a, all) => inputs(a, all)],
  [/^/, (a, all) => all],
];

// A getter's arguments up to the room for its answer, which WebGL returns instead.
function inputs(args, all) {
  const end = Object.keys(args).findIndex((name) => /^(bufSize|count|maxCount|params|range)$/.test(name));
  demand(typeof all[end] !== "number" || all[end] >= 0);
  return all.slice(0, end);
}

// glGen* and glDelete* with a list of names, which WebGL makes and deletes one at a time.
function eachName(verb, method, [count, names], kind) {
  if (verb === "gen") return { names: elements(names, count).map(() => giveName(invoke(`create${method}`), kind)) };
  for (const object of elements(names, count).map((name) => objectNamed(name, kind))) invoke(`delete${method}`, object);
  return {};
}

// Makes the call. `kinds` has the kind of object that each parameter names, and the result.
function translate(fn, args, kinds) {
  const name = fn[2].toLowerCase() + fn.slice(3);
  const [, verb, noun, suffix] = name.match(/^(gen|delete)([A-Z]\w+)s([A-Z]*)$/) ?? [];
  if (verb) return eachName(verb, kindOf(noun) + suffix, Object.values(args), Object.values(kinds)[0]);

  for (const key in kinds) if (typeof args[key] === "number") args[key] = objectNamed(args[key], kinds[key]);
  if (name === "getUniformLocation") return { result: locationNumber(args.program, args.name) };
  const [pattern, shape, method = name] = SHAPES.find(([each]) => each.test(name));
  const groups = name.match(pattern).slice(1);
  const result = invoke(method.replace("$1", groups[0]), ...shape(args, Object.values(args), ...groups));
  return { result: kinds.result ? giveName(result, kinds.result) : Number(result) || 0 };
}
