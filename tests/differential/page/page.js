// Makes the calls that webgl.py sends on a WebGL context, and answers with each one's error, result and facts.
let job = null;
let memory = null;
let gl = null;
let extensions = [];
let objects = [];

function start(settings) {
  job = settings;
  memory = new ArrayBuffer(job.memory);
}

function takeError() {
  const error = gl.getError();
  while (error && gl.getError());
  if (gl.isContextLost()) throw new Error("the context was lost");
  return error;
}

function openWindow(attributes) {
  gl?.getExtension("WEBGL_lose_context").loseContext();
  const canvas = Object.assign(document.createElement("canvas"), { width: job.size, height: job.size });
  gl = canvas.getContext(job.context === "webgl1" ? "webgl" : "webgl2", attributes);
  extensions = job.extensions.map((name) => gl.getExtension(name));
  if (extensions.includes(null)) throw new Error(`no ${job.extensions[extensions.indexOf(null)]}`);
  objects = [null];
  return surfaceFact();
}

// An object's name is its place in `objects`.
function giveName(object, kind) {
  return object ? objects.push(Object.assign(object, { glName: objects.length, glKind: kind })) - 1 : 0;
}

function invoke(method, ...values) {
  const owner = [gl, ...extensions].find((each) => method in each);
  if (!owner) throw new Error(`no method ${method}`);
  try {
    return owner[method](...values);
  } catch (problem) {
    throw problem instanceof TypeError && values.includes(null) ? new Inexpressible() : problem;
  }
}

function makeCall({ fn, args, kinds, derived }) {
  demand(!derived);
  const facts = factsBefore(fn);
  const answer = translate(fn, args, kinds);
  const error = takeError();
  return { error, facts, ...answer, later: error ? [] : factsAfter(fn, args) };
}

function runStep(step) {
  try {
    return step.window ? openWindow(step.window) : makeCall(step);
  } catch (problem) {
    // With an error in the trace, the call that was not made changes no shadow state either.
    if (problem instanceof Inexpressible) return { error: gl.INVALID_OPERATION, skipped: true, result: 0 };
    throw new Error(`${JSON.stringify(step).slice(0, 500)}: ${problem}`);
  }
}

function runSteps(steps) {
  return steps.map(runStep);
}
