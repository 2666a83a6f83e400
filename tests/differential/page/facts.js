// What only the implementation knows, as the layer would have recorded it. See docs/trace-format.md.

function limits(names) {
  const values = names.map((name) => ({ name, value: gl.getParameter(name) }));
  takeError();
  return values.filter(({ value }) => Number.isInteger(value));
}

function surfaceFact() {
  const fact = { samples: gl.getParameter(gl.SAMPLES) };
  for (const part of ["red", "green", "blue", "alpha", "depth", "stencil"])
    fact[`${part}_bits`] = gl.getParameter(gl[`${part.toUpperCase()}_BITS`]);
  return fact;
}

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
  takeError();
  return facts;
}

function shaderFact(shader) {
  return { fact: "shader", name: shader.glName, compiled: gl.getShaderParameter(shader, gl.COMPILE_STATUS),
           log: gl.getShaderInfoLog(shader) };
}

const listOf = (program, count, item) => Array.from({ length: gl.getProgramParameter(program, count) }, (_, i) => item(i));
const isSampler = (type) => Object.keys(WebGL2RenderingContext).some((name) =>
  name.includes("SAMPLER_") && WebGL2RenderingContext[name] === type);

// Numbers the locations too: each is its place in `program.locations`.
function uniformsOf(program) {
  return listOf(program, gl.ACTIVE_UNIFORMS, (i) => gl.getActiveUniform(program, i)).flatMap(({ name, type, size }) => {
    if (!gl.getUniformLocation(program, name)) return [];
    const location = program.locations.length;
    const names = Array.from({ length: size }, (_, i) => name.replace(/\[0\]$/, `[${i}]`));
    program.locations.push(...names.map((each) => ({ name: each, object: gl.getUniformLocation(program, each) })));
    if (!isSampler(type)) return [{ name, type, location, size }];
    return names.map((each, i) => ({ name: each, type, location: location + i, size: 1 }));
  });
}

function attributesOf(program) {
  return listOf(program, gl.ACTIVE_ATTRIBUTES, (i) => gl.getActiveAttrib(program, i)).map(({ name, type, size }) =>
    ({ name, type, size, location: name.startsWith("gl_") ? -1 : gl.getAttribLocation(program, name) }));
}

function blocksOf(program) {
  return listOf(program, gl.ACTIVE_UNIFORM_BLOCKS, (i) =>
    ({ name: gl.getActiveUniformBlockName(program, i), location: i, size: 1,
       binding: gl.getActiveUniformBlockParameter(program, i, gl.UNIFORM_BLOCK_BINDING),
       data_size: gl.getActiveUniformBlockParameter(program, i, gl.UNIFORM_BLOCK_DATA_SIZE) }));
}

function varyingsOf(program) {
  return listOf(program, gl.TRANSFORM_FEEDBACK_VARYINGS, (i) => gl.getTransformFeedbackVarying(program, i))
    .map(({ name, type, size }) => ({ name, type, size }));
}

function outputType(word) {
  const [, prefix, size] = word.match(/^([iu]?)\D+(\d?)/);
  return gl[{ "": "FLOAT", i: "INT", u: "UNSIGNED_INT" }[prefix] + (size && `_VEC${size}`)];
}

// WebGL cannot list a program's outputs, so they are read from the source: those that have a declaration of their own
// and are named again.
function outputsOf(program) {
  const source = gl.getAttachedShaders(program)
    .filter((shader) => gl.getShaderParameter(shader, gl.SHADER_TYPE) === gl.FRAGMENT_SHADER)
    .map((shader) => gl.getShaderSource(shader)).join("");
  const builtIn = [...new Set(source.match(/gl_Frag(Color|Data)/g))];
  const declared = source.matchAll(/(?<![(,]\s*)\bout\s+(?:\w+p\s+)?(\w+)\s+(\w+)(?:\[(\d+)\])?\s*;/g);
  return [...builtIn.map((name) => ({ name, type: gl.FLOAT_VEC4, location: -1, size: 1 })),
          ...[...declared].filter(([, , name]) => source.match(new RegExp(`\\b${name}\\b`, "g")).length > 1).map(([, type, name, size]) =>
            ({ name, type: outputType(type), location: gl.getFragDataLocation(program, name), size: Number(size ?? 1) }))];
}

function interfacesOf(program) {
  const lists = { uniforms: uniformsOf(program), attributes: attributesOf(program), outputs: outputsOf(program) };
  const asked = ["ACTIVE_UNIFORMS"];
  if (job.context === "webgl2") {
    Object.assign(lists, { blocks: blocksOf(program), varyings: varyingsOf(program) });
    asked.push("ACTIVE_UNIFORM_BLOCKS", "TRANSFORM_FEEDBACK_VARYINGS", "TRANSFORM_FEEDBACK_BUFFER_MODE");
  }
  const properties = asked.map((name) => ({ name: gl[name], value: gl.getProgramParameter(program, gl[name]) }));
  return { ...lists, properties: [...properties, { name: "GL_PROGRAM_OUTPUT", value: lists.outputs.length }] };
}

function programFact(program) {
  const linked = gl.getProgramParameter(program, gl.LINK_STATUS);
  program.locations = [];
  return { fact: "program", name: program.glName, linked, log: gl.getProgramInfoLog(program),
           ...(linked && interfacesOf(program)) };
}

function factsBefore(fn) {
  return /^gl(CopyTex|ReadPixels|Blit|Clear$|ClearBuffer|Draw[AER])/.test(fn) ? framebufferFacts() : [];
}

function factsAfter(fn, { shader, program }) {
  const facts = fn === "glCompileShader" ? [shaderFact(shader)] : fn === "glLinkProgram" ? [programFact(program)] : [];
  if (facts.length) takeError();
  return facts;
}
