// Makes the calls in `job` on a WebGL context, and writes each one's error into the page. See webgl.py.
const memory = new ArrayBuffer(job.memory);
let gl = null;
let objects = {};

const VIEWS = {
  0x1400: Int8Array, 0x1401: Uint8Array, 0x1402: Int16Array, 0x1403: Uint16Array, 0x1404: Int32Array,
  0x1405: Uint32Array, 0x1406: Float32Array, 0x140b: Uint16Array, 0x8d61: Uint16Array, 0x8033: Uint16Array,
  0x8034: Uint16Array, 0x8363: Uint16Array, 0x8368: Uint32Array, 0x8c3b: Uint32Array, 0x8c3e: Uint32Array,
  0x84fa: Uint32Array,
};

class Inexpressible extends Error {}

function openWindow(attributes) {
  gl?.getExtension("WEBGL_lose_context").loseContext();
  const canvas = Object.assign(document.createElement("canvas"), { width: job.size, height: job.size });
  gl = canvas.getContext(job.context === "webgl1" ? "webgl" : "webgl2", attributes);
  for (const name of job.extensions) if (!gl.getExtension(name)) throw new Error(`no ${name}`);
  objects = {};
  const facts = { samples: gl.getParameter(gl.SAMPLES) };
  for (const part of ["red", "green", "blue", "alpha", "depth", "stencil"])
    facts[`${part}_bits`] = gl.getParameter(gl[`${part.toUpperCase()}_BITS`]);
  return facts;
}

function objectNamed(name) {
  if (name && !objects[name]) throw new Inexpressible();
  return name ? objects[name] : null;
}

const bufferIsBound = (binding) => job.context === "webgl2" && gl.getParameter(binding);

// What stands for a pointer to pixels: an offset when a buffer is bound, else a view of the right type.
function pixels(value, type, binding) {
  if (bufferIsBound(binding)) {
    if (value !== null && typeof value !== "number") throw new Inexpressible();
    return value ?? 0;
  }
  if (typeof value === "number" && value) throw new Inexpressible();
  return value ? new (VIEWS[type] ?? Uint8Array)(memory) : null;
}

function compressed(args) {
  if (bufferIsBound(gl.PIXEL_UNPACK_BUFFER_BINDING)) return [args.imageSize, pixels(args.data, 0, gl.PIXEL_UNPACK_BUFFER_BINDING)];
  if (!args.data || args.imageSize < 0 || args.imageSize > job.memory) throw new Inexpressible();
  return [new Uint8Array(memory, 0, args.imageSize)];
}

// The WebGL method and its arguments for a call of ES.
function translate(fn, args) {
  const name = fn[2].toLowerCase() + fn.slice(3);
  const values = Object.entries(args).map(([key, value]) =>
    job.signatures[fn][key] && !Array.isArray(value) ? objectNamed(value) : value);
  if (/^compressedTex/.test(name)) return [name, [...values.slice(0, -2), ...compressed(args)]];
  if ("pixels" in args) {
    const binding = name === "readPixels" ? gl.PIXEL_PACK_BUFFER_BINDING : gl.PIXEL_UNPACK_BUFFER_BINDING;
    return [name, [...values.slice(0, -1), pixels(args.pixels, args.type, binding)]];
  }
  if (name === "bufferData") return [name, [args.target, args.size, args.usage]];
  if (name === "drawBuffers" || /^invalidate/.test(name)) {
    const count = args.n ?? args.numAttachments;
    const list = args.bufs ?? args.attachments;
    if (count < 0) throw new Inexpressible();
    const at = name === "drawBuffers" ? 0 : 1;
    return [name, values.toSpliced(at, 2, list.slice(0, count))];
  }
  if (/^get.*[if]v$/.test(name)) return [name.slice(0, -2), values.slice(0, -1)];
  return [name, values];
}

// What only the implementation knows of the bound framebuffer objects, as the layer would have recorded it.
function framebufferFacts() {
  const targets = job.context === "webgl1" ? [[gl.FRAMEBUFFER, gl.FRAMEBUFFER_BINDING]] :
    [[gl.DRAW_FRAMEBUFFER, gl.DRAW_FRAMEBUFFER_BINDING], [gl.READ_FRAMEBUFFER, gl.READ_FRAMEBUFFER_BINDING]];
  const facts = [];
  for (const [target, binding] of targets) {
    const bound = gl.getParameter(binding);
    const fact = { fact: "framebuffer", name: bound?.glName ?? 0, status: gl.checkFramebufferStatus(target) };
    if (fact.status === gl.FRAMEBUFFER_COMPLETE && target !== gl.DRAW_FRAMEBUFFER) {
      fact.read_format = gl.getParameter(gl.IMPLEMENTATION_COLOR_READ_FORMAT) ?? 0;
      fact.read_type = gl.getParameter(gl.IMPLEMENTATION_COLOR_READ_TYPE) ?? 0;
    }
    facts.push(fact);
  }
  while (gl.getError());
  return facts;
}

function makeCall({ fn, args }) {
  const [, verb, kind] = fn.match(/^gl(Gen|Delete)([A-Z]\w+)s$/) ?? [];
  const names = Object.values(args)[1];
  if (verb === "Gen") {
    for (const name of names) objects[name] = Object.assign(gl[`create${kind}`](), { glName: name });
    return { error: gl.getError() };
  }
  if (verb === "Delete") {
    for (const name of names.slice(0, Math.max(0, Object.values(args)[0]))) gl[`delete${kind}`](objectNamed(name));
    if (Object.values(args)[0] < 0) throw new Inexpressible();
    return { error: gl.getError() };
  }
  const facts = /^gl(CopyTex|ReadPixels|Blit|Clear|Draw[AE])/.test(fn) ? framebufferFacts() : [];
  const [method, values] = translate(fn, args);
  gl[method](...values);
  const error = gl.getError();
  while (gl.getError());
  if (gl.isContextLost()) throw new Error("the context was lost");
  return { error, facts };
}

function runStep(step) {
  if (step.window) return openWindow(step.window);
  try {
    return makeCall(step);
  } catch (problem) {
    // With an error in the trace, the call that was not made changes no shadow state either.
    if (problem instanceof Inexpressible) return { error: gl.INVALID_OPERATION, skipped: true };
    throw new Error(`${JSON.stringify(step)}: ${problem}`);
  }
}

function runJob() {
  const outcomes = job.steps.map(runStep);
  const limits = job.limits.map((name) => [name, gl.getParameter(name)]).filter(([, value]) => Number.isInteger(value));
  return { outcomes, limits: Object.fromEntries(limits) };
}

let result;
try {
  result = runJob();
} catch (problem) {
  result = { exception: String(problem) };
}
document.body.replaceChildren(Object.assign(document.createElement("pre"), { id: "result", textContent: JSON.stringify(result) }));
