
// One frame, draw by draw. It follows page.js in the same script.

const frame = data.frame ?? {draws: [], items: []};
const replayed = of => (frame.replay ?? []).filter(record => record.of === of);
const shots = replayed("picture");

// A draw has its state without a driver, and its verdict and picture only with one.
function gatherDraws() {
  const byCall = new Map(frame.draws.map(draw => [draw.n, draw]));
  for (const verdict of replayed("draw")) {
    if (!byCall.has(verdict.n) && frame.drawCount === frame.draws.length)
      byCall.set(verdict.n, {n: verdict.n, text: verdict.fn});
    Object.assign(byCall.get(verdict.n) ?? {}, {verdict});
  }
  shots.forEach((shot, index) => Object.assign(byCall.get(shot.n) ?? {}, {shot: index}));
  return [...byCall.values()].sort((one, other) => one.n - other.n);
}

const draws = gatherDraws();
const hasVanished = draw => draw.verdict && !["visible", "unknown"].includes(draw.verdict.cause);
const TONES = {visible: ".good", refused: ".error", unknown: "", overwritten: "", "not-shown": ""};
const causeBadge = ({cause}) => make(`span.badge${TONES[cause] ?? ".warning"}`, cause);
let current = 0, showsMarks = true;

// The picture

function loaded(patch) {
  patch.loading ??= new Promise(resolve => {
    const image = Object.assign(new Image(), {src: patch.image});
    image.onload = image.onerror = () => resolve({...patch, image});
  });
  return patch.loading;
}

function blankLayer([width, height]) {
  return Object.assign(document.createElement("canvas"), {width, height}).getContext("2d");
}

function paintShape(layer, mask, operation, offsets) {
  layer.globalCompositeOperation = operation;
  for (const [dx, dy] of offsets)
    layer.drawImage(mask.image, mask.x + dx, mask.y + dy);
}

// The draw's own pixels keep their colours and get an outline. The others are dimmed.
function paintMarks(context, shown, mask) {
  const veil = blankLayer(shown), outline = blankLayer(shown);
  const reach = Math.ceil(Math.max(...shown) / 400), steps = [-reach, 0, reach];
  veil.fillStyle = "#2a3040a0";
  veil.fillRect(0, 0, ...shown);
  paintShape(veil, mask, "destination-out", [[0, 0]]);
  paintShape(outline, mask, "source-over", steps.flatMap(dx => steps.map(dy => [dx, dy])));
  outline.globalCompositeOperation = "source-in";
  outline.fillStyle = "#ff2d78";
  outline.fillRect(0, 0, ...shown);
  paintShape(outline, mask, "destination-out", [[0, 0]]);
  context.drawImage(veil.canvas, 0, 0);
  context.drawImage(outline.canvas, 0, 0);
}

async function paintPicture(draw) {
  const [canvas, absence] = byId("draw-picture").children, shot = shots[draw.shot];
  canvas.hidden = !shot;
  absence.textContent = shot ? "" : "This draw has no picture.";
  if (!shot)
    return;
  const since = shots.slice(shots.findLastIndex((each, index) => each.whole && index <= draw.shot), draw.shot + 1);
  const patches = await Promise.all(present(since.map(each => each.patch)).map(loaded));
  const mask = shot.mask && await loaded(shot.mask);
  if (draws[current] !== draw)
    return;
  [canvas.width, canvas.height] = shot.shown;
  canvas.classList.toggle("enlarged", Math.max(...shot.shown) < 300);
  const context = canvas.getContext("2d");
  for (const patch of patches)
    context.drawImage(patch.image, patch.x, patch.y);
  if (mask && showsMarks)
    paintMarks(context, shot.shown, mask);
  canvas.dataset.call = draw.n;
}

// The verdict, and what the draw was made with

function explanation(verdict) {
  return [
    ...present(verdict.notes.split("\n")).map(note => make("p", prose(note))),
    verdict.fix && make("p.fix", make("strong", "Fix"), prose(verdict.fix)),
  ];
}

function verdictOf(draw) {
  const size = shots[draw.shot]?.size.join("×");
  const findings = data.findings.filter(finding => finding.n === draw.n);
  return present([
    make("p", make("code", coloured(draw.text))),
    make("p.quiet", present([`call ${draw.n}`, draw.place, size && `into ${size} pixels`]).join(" · ")),
    draw.verdict && make("p.verdict", causeBadge(draw.verdict), prose(` It ${draw.verdict.message}.`)),
    ...(draw.verdict ? explanation(draw.verdict) : []),
    ...findings.map(finding => make(`p.${finding.severity}`, make("span.badge", finding.severity), " ",
                                    prose(finding.message), " ", make("code.quiet", finding.rule))),
  ]);
}

const itemsOf = draw => (draw?.state ?? []).map(place => frame.items[place]);
const keyOf = item => `${item.section}/${item.of}/${item.name}`;

function authorText(call) {
  return present([call.n && `${call.n} ${call.fn}`, call.run_at && `run by ${call.run_at}`,
                  call.restored_at && `restored by ${call.restored_at}`]).join(", ");
}

function stateRow(item, isChanged, blamed) {
  const authors = item.calls.map(call => Object.assign(make("div", authorText(call)), {title: call.place ?? ""}));
  const row = make("tr", make("th", coloured(item.name), item.type && make("span.quiet", ` ${item.type}`)),
                   make("td", coloured(item.text)), make("td.quiet", authors));
  row.classList.toggle("changed", isChanged);
  row.classList.toggle("blamed", item.calls.some(call => blamed.includes(call.n)));
  return row;
}

function stateCards(draw, previous) {
  const before = new Map(itemsOf(previous).map(item => [keyOf(item), item.text]));
  const blamed = hasVanished(draw) ? draw.verdict.calls : [];
  return present(Object.entries(frame.sections).map(([section, title]) => {
    const items = itemsOf(draw).filter(item => item.section === section);
    const rows = items.flatMap((item, i) => [
      item.of && item.of !== items[i - 1]?.of && make("tr.owner", Object.assign(make("th", item.of), {colSpan: 3})),
      stateRow(item, before.size > 0 && before.get(keyOf(item)) !== item.text, blamed)]);
    const columns = make("colgroup", make("col"), make("col"), make("col"));
    return items.length && make("div.card", make("h3", title), make("table", columns, rows));
  }));
}

function textureFigure(items, image) {
  const picture = findPicture("texture", image.picture), binding = items.find(item => item.of === image.of);
  const samplers = items.find(item => item.of === image.of && item.name === "sampled by");
  return make("figure",
    picture?.image ? Object.assign(make("img"), {src: picture.image, alt: binding.text})
                   : make("p.quiet", picture ? `No picture: ${picture.problem}` : "No picture"),
    make("figcaption", make("strong", binding.text), make("div", image.text),
         make("div", `${image.of.split(",")[0]}, for ${samplers.text}`)));
}

const openShaders = new Set();

// A shader that is open stays so from draw to draw.
function shaderEntry(item) {
  const lines = () => frame.sources[item.source].replace(/\n$/, "").split(/\r?\n/);
  const shader = entry("", [make("span.badge", "source"), make("span", make("strong", item.name), `: ${item.text}`)],
                       () => make("ol.listing.source", lines().map((line, i) => listingRow(`${i + 1}`, line))));
  shader.node.addEventListener("toggle", () => openShaders[shader.node.open ? "add" : "delete"](item.name));
  if (openShaders.has(item.name))
    shader.open();
  return shader.node;
}

function detailsOf(draw, previous) {
  const items = itemsOf(draw);
  const textures = items.filter(item => "picture" in item).map(image => textureFigure(items, image));
  const shaders = items.filter(item => "source" in item).map(shaderEntry);
  return present([
    textures.length && titled("Textures that it samples", make("div.textures", textures)),
    shaders.length && titled("Shaders", shaders),
    items.length ? titled("State that is not at its default", make("p.legend.quiet",
        make("span.changed", "changed since the previous draw"), hasVanished(draw) && make("span.blamed", "at fault")),
      make("div.state", stateCards(draw, previous))) : make("p.quiet", "The state of this draw is left out."),
  ]);
}

// Stepping

function showDraw(index) {
  const list = byId("draw-list");
  list.children[current].setAttribute("aria-selected", false);
  current = Math.max(0, Math.min(draws.length - 1, index));
  const row = list.children[current];
  row.setAttribute("aria-selected", true);
  list.setAttribute("aria-activedescendant", row.id);
  byId("draw-position").textContent = `Draw ${number(current + 1)} of ${number(draws.length)}`;
  byId("draw-verdict").replaceChildren(...verdictOf(draws[current]));
  byId("draw-details").replaceChildren(...detailsOf(draws[current], draws[current - 1]));
  // The list is as tall as the verdict, so this comes last. Two rows stay in sight on either side.
  const lowest = row.offsetTop + 3 * row.offsetHeight - list.clientHeight;
  list.scrollTop = Math.max(lowest, Math.min(list.scrollTop, row.offsetTop - 2 * row.offsetHeight));
  paintPicture(draws[current]);
}

// It goes round at the end.
function showNextVanished() {
  const later = draws.findIndex((draw, index) => index > current && hasVanished(draw));
  const next = later >= 0 ? later : draws.findIndex(hasVanished);
  if (next >= 0)
    showDraw(next);
}

function switchMarks() {
  showsMarks = !showsMarks;
  byId("marks").setAttribute("aria-pressed", showsMarks);
  paintPicture(draws[current]);
}

function onDrawKey(event) {
  const by = steps => () => showDraw(current + steps);
  const anywhere = {ArrowLeft: by(-1), ArrowRight: by(1), Home: by(-draws.length), End: by(draws.length),
                    v: showNextVanished, m: switchMarks};
  const inList = {ArrowUp: by(-1), ArrowDown: by(1), PageUp: by(-20), PageDown: by(20)};
  const action = anywhere[event.key] ?? (event.target === byId("draw-list") && inList[event.key]);
  const isTaken = event.defaultPrevented || event.target === byId("filter");
  if (action && !isTaken && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    action();
  }
}

function drawRow(draw, index) {
  const row = make("div", make("span.number", `${draw.n}`), make("code", draw.text.split("(")[0]),
                   draw.verdict && causeBadge(draw.verdict));
  Object.assign(row, {id: `draw-${draw.n}`, title: draw.place ?? "", onclick: () => showDraw(index)});
  row.setAttribute("role", "option");
  return row;
}

function drawStepper() {
  const [lead] = replayed("frame");
  const notes = [...frame.notes ?? [], frame.drawCount > frame.draws.length &&
                 `only the first ${number(frame.draws.length)} of ${counted(frame.drawCount, "draw")} are listed`];
  byId("draws").hidden = byId("draws-link").hidden = false;
  byId("draws-title").textContent = `Frame ${number(frame.number)}, draw by draw`;
  byId("frame-lead").append(...present([
    ...present(notes).map(note => make("p.notice", sentence(note))),
    lead?.message && make("div.card", make("p", make("strong", coloured(sentence(lead.message)))), explanation(lead)),
    !draws.length && !lead?.message && make("p.empty.card", "This frame has no draws.")]));
  byId("stepper").hidden = byId("draw-controls").hidden = byId("draw-keys").hidden = !draws.length;
  if (!draws.length)
    return;
  for (const [index, draw] of draws.entries())
    byId("draw-list").append(drawRow(draw, index));
  byId("previous-draw").onclick = () => showDraw(current - 1);
  byId("next-draw").onclick = () => showDraw(current + 1);
  byId("marks").onclick = switchMarks;
  Object.assign(byId("next-lost"), {onclick: showNextVanished, hidden: !draws.some(hasVanished)});
  addEventListener("keydown", onDrawKey);
  showDraw(0);
}

if (data.frame)
  drawStepper();
