// Draws the report from its data. Text from a trace only ever enters the page as text nodes.
"use strict";

const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const SEVERITIES = {error: "error", warning: "warning", perf: "perf hint"};

const number = value => value.toLocaleString("en-US");
const noun = (count, word) => count === 1 ? word : `${word}s`;
const counted = (count, word) => `${number(count)} ${noun(count, word)}`;
const sentence = text => `${text[0].toUpperCase()}${text.slice(1)}.`;
const present = items => items.flat().filter(Boolean);

// make("p.quiet", "text", child, [children]) leaves out the children that are false or empty.
function make(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  node.append(...present(children));
  return node;
}

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes))
    node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const titled = (title, ...children) => make("div", make("h3", title), ...children);

// Calls

function coloured(text) {
  const pieces = text.split(/("(?:[^"\\]|\\.)*"|\bE?GLX?_\w+)/);
  return pieces.map((piece, i) => i % 2 ? make(piece[0] === '"' ? "span.string" : "span.enum", piece) : piece);
}

// A sentence, in which `this` is a name or a line of a shader.
const prose = text => text.split(/`([^`]+)`/).flatMap((piece, i) => i % 2 ? make("code", piece) : coloured(piece));

function listingRow(label, text, remark) {
  return make("li", make("span.number", label), make("span.text", text), remark && make("span.quiet", remark));
}

function callListing(calls, here) {
  return make("ol.listing", calls.map(call => {
    const repeats = call.times > 1 && `${counted(call.times, "time")}, last at ${call.last}`;
    const row = listingRow(`${call.n}`, coloured(call.text), repeats);
    row.classList.toggle("here", call.n === here);
    return row;
  }));
}

function objectHistory(object) {
  const lines = object.source?.replace(/\n$/, "").split(/\r?\n/);
  return present([
    object.steps.length && titled(`History of ${object.title}`, callListing(object.steps),
      object.omitted && make("p.quiet", `${counted(object.omitted, "call")} in between left out.`)),
    lines && titled(`Source of ${object.title}`,
      make("ol.listing.source", lines.map((line, i) => listingRow(`${i + 1}`, line)))),
  ]);
}

function siteText(site, wholePath) {
  const shorten = path => wholePath ? path : path.split("/").pop();
  const place = site.file ? `${shorten(site.file)}:${site.line}` : `${shorten(site.module)}+${site.offset}`;
  return site.function ? `${site.function} (${place})` : place;
}

// Pictures

const findPicture = (of, n) => data.pictures.find(picture => picture.of === of && picture.number === n);

// Shows a picture with a rectangle in GL's coordinates, which may leave it by up to its own size.
function stage(picture, rectangle) {
  const WIDTH = 344, HEIGHT = 256, MARGIN = 10;
  const whole = [0, 0, picture.width, picture.height];
  const [x, y, width, height] = rectangle ?? whole;
  const extent = (start, length, size) => [Math.max(-size, Math.min(0, start)),
                                           Math.min(2 * size, Math.max(size, start + length))];
  const [left, right] = extent(x, width, picture.width);
  const [bottom, top] = extent(y, height, picture.height);
  const scale = Math.min((WIDTH - 2 * MARGIN) / (right - left), (HEIGHT - 2 * MARGIN) / (top - bottom));
  const across = value => Math.max(-9, Math.min(WIDTH + 9, WIDTH / 2 + (value - (left + right) / 2) * scale));
  const up = value => Math.max(-9, Math.min(HEIGHT + 9, HEIGHT / 2 + (value - (bottom + top) / 2) * scale));
  const place = (node, [x0, y0, w, h]) => {
    node.style.cssText = `left: ${across(x0)}px; width: ${Math.max(0, across(x0 + w) - across(x0))}px;` +
                         `bottom: ${up(y0)}px; height: ${Math.max(0, up(y0 + h) - up(y0))}px`;
    return node;
  };
  const image = Object.assign(make(scale < 2 ? "img.shrunk" : "img"), {src: picture.image, alt: picture.of});
  return make("div.stage", rectangle && place(make("div.outside"), rectangle), place(image, whole),
              rectangle && place(make("div.rectangle"), rectangle));
}

function copyFigure(picture, title, rectangle, verb) {
  const size = picture.image && `, ${picture.width}×${picture.height}`;
  const [x, y, width, height] = rectangle ?? [];
  return make("figure",
    picture.image ? stage(picture, rectangle) : make("div.stage", make("p", `No picture: ${picture.problem}`)),
    make("figcaption", make("strong", title), size,
         rectangle && make("div", `${verb} ${width}×${height} at (${x}, ${y})`)));
}

function copyPictures(copy, n) {
  const source = findPicture("source", n), result = findPicture("result", n);
  if (!source)
    return null;
  const from = copy.framebuffer ? `framebuffer ${copy.framebuffer}` : "the window";
  const to = "texture" in copy ? `Texture ${copy.texture}, level ${copy.level}, afterwards` : "Draw buffer afterwards";
  return make("div.pair", copyFigure(source, `Read buffer of ${from}`, copy.source, "The call reads"),
              result && [make("span.arrow", "→"), copyFigure(result, to, copy.written, "It writes")]);
}

// Findings

// The body is built when it is first opened, which keeps a page with many findings quick.
function entry(tone, summary, makeBody) {
  const node = make(`details.entry.card${tone}`, make("summary", summary));
  const fill = () => node.open && node.children.length === 1 && node.append(make("div.body", makeBody()));
  node.addEventListener("toggle", fill);
  return {node, open() { node.open = true; fill(); }};
}

function valueList(values) {
  const rows = values.flatMap(([name, value]) => [make("dt", name), make("dd", coloured(value))]);
  return values.length && titled("Values", make("dl", rows));
}

// Notes such as ">    12 | void main()" are the lines of a shader, and make a listing.
function noteBlocks(notes) {
  const blocks = [];
  for (const note of notes) {
    const [, mark, label, text] = note.match(/^([> ]) +([\d:]+) \| ?(.*)$/s) ?? [];
    if (!mark) {
      blocks.push(make("p", prose(note)));
      continue;
    }
    if (!blocks.at(-1)?.matches("ol"))
      blocks.push(make("ol.listing"));
    blocks.at(-1).appendChild(listingRow(label, text)).classList.toggle("here", mark === ">");
  }
  return blocks;
}

function findingBody(finding) {
  const stack = finding.backtrace ?? present([finding.site]);
  const pictures = finding.copy && copyPictures(finding.copy, finding.n);
  const rule = data.rules[finding.rule];
  return [
    finding.notes.length && make("div", noteBlocks(finding.notes)),
    finding.fix && make("p.fix", make("strong", "Fix"), prose(finding.fix)),
    make("div.beside", pictures, make("div.facts",
      valueList(finding.values),
      titled("Rule", make("p", rule.summary), make("p.quiet", rule.citation),
             finding.codes.length && make("p", make("code", coloured(finding.codes.join(" or "))))))),
    finding.copy && !pictures && make("p.quiet", "The pictures of this copy are left out."),
    stack.length && titled(stack.length > 1 ? "Stack" : "Called from",
      make("ol.listing", stack.map((site, i) => listingRow(`#${i}`, siteText(site, true))))),
    titled("Nearby calls", callListing(finding.nearby, finding.n)),
    ...finding.histories.flatMap(objectHistory),
  ];
}

function findingRow(finding) {
  const where = present([finding.site && siteText(finding.site), finding.objects,
                         `call ${finding.n}, frame ${finding.frame}`]);
  const row = entry(`.${finding.severity}`, [
    make("span.badge", finding.severity),
    make("span", make("code.function", finding.fn), ": ", prose(finding.message)),
    make("span.quiet", counted(finding.times, "time")),
    make("span.where", make("code", finding.rule), where.map(text => make("span", text))),
  ], () => findingBody(finding));
  const words = [finding.severity, finding.rule, finding.call, finding.message, finding.fix, finding.site?.file,
                 finding.site?.module, where, finding.notes, finding.codes, finding.targets];
  return {...row, finding, words: present(words).join("\n").toLowerCase()};
}

const rows = Object.keys(SEVERITIES).flatMap(severity =>
  data.findings.filter(finding => finding.severity === severity).map(findingRow));

// A rule that is broken in many places takes one row, so that it does not bury the others.
function groupRow(id) {
  const members = rows.filter(row => row.finding.rule === id), rule = data.rules[id];
  if (members.length <= 3)
    return {members, nodes: members.map(row => row.node)};
  const {severity} = members[0].finding;
  const names = [...new Set(members.map(row => row.finding.fn))];
  const folder = make(`details.entry.group.card.${severity}`, make("summary",
      make("span.badge", severity),
      make("span", make("strong", counted(rule.places, "place")), `: ${rule.summary}`),
      make("span.quiet", counted(rule.times, "time")),
      make("span.where", make("code", id), make("span", names.slice(0, 6).join(", "), names.length > 6 && ", …"))),
    make("div.members", members.map(row => row.node), rule.places > members.length &&
      make("p.quiet", `The first ${members.length} are listed. glvet check prints them all.`)));
  return {members, nodes: [folder], folder};
}

const groups = [...new Set(rows.map(row => row.finding.rule))].map(groupRow);
const hiddenSeverities = new Set();
const noMatch = make("p.empty.card", "No finding matches the filter.");

function applyFilter() {
  const terms = present(byId("filter").value.toLowerCase().split(/\s+/));
  for (const row of rows)
    row.node.hidden = hiddenSeverities.has(row.finding.severity) || !terms.every(term => row.words.includes(term));
  for (const {folder, members} of groups.filter(group => group.folder))
    Object.assign(folder, {hidden: members.every(row => row.node.hidden), open: terms.length > 0});
  const shown = rows.filter(row => !row.node.hidden).length;
  byId("shown").textContent = shown < rows.length ? `${number(shown)} of ${number(rows.length)} shown` : "";
  noMatch.hidden = shown > 0 || rows.length === 0;
}

function severityButton(severity) {
  const button = make(`button.${severity}`, noun(0, SEVERITIES[severity]));
  button.setAttribute("aria-pressed", true);
  button.addEventListener("click", () => {
    if (!hiddenSeverities.delete(severity))
      hiddenSeverities.add(severity);
    button.setAttribute("aria-pressed", !hiddenSeverities.has(severity));
    applyFilter();
  });
  return button;
}

function drawFindings() {
  byId("filters").hidden = rows.length === 0;
  byId("severities").append(...Object.keys(SEVERITIES).map(severityButton));
  byId("filter").addEventListener("input", applyFilter);
  byId("finding-list").append(...groups.flatMap(group => group.nodes), noMatch);
  if (rows.length === 0)
    byId("finding-list").append(make("p.empty.card.good", `No findings under ${data.targets}.`));
  applyFilter();
  const onShow = groups.filter(group => !group.folder).flatMap(group => group.members);
  const hasPicture = ({finding}) => finding.copy && findPicture("source", finding.n);
  const first = onShow.find(hasPicture) ?? rows.find(hasPicture) ?? onShow[0];
  first?.open();
  first?.node.closest(".group")?.setAttribute("open", "");
}

function drawCopies() {
  const copies = data.copies.filter(call => findPicture("source", call.n)).map(call => entry("", [
    make("span.badge", "copy"),
    make("code", coloured(call.text)),
    make("span.quiet", counted(call.times, "time")),
    make("span.where", call.place && make("span", call.place), make("span", `call ${call.n}, frame ${call.frame}`)),
  ], () => [make("div.beside", copyPictures(call.copy, call.n), make("div.facts", valueList(call.values)))]));
  byId("copy-list").append(...copies.map(copy => copy.node));
  byId("copies").hidden = byId("copies-link").hidden = copies.length === 0;
  copies[0]?.open();
}

// The rest of the page

function drawOverview() {
  const total = (count, word, tone) => make(`div.card${count && tone ? `.${tone}` : ""}`,
    make("strong", number(count)), make("span.quiet", noun(count, word)));
  document.title = `glvet report: ${data.program || data.trace}`;
  byId("program").textContent = byId("program").title = data.program || data.trace;
  byId("totals").append(
    ...Object.entries(SEVERITIES).map(([severity, word]) => total(data.counts[severity], word, severity)),
    total(data.calls, "call"), total(data.frames, "frame"));
  byId("about").textContent = present([`${data.trace} checked against ${data.targets}`,
    data.driver && `recorded on ${data.driver}`,
    data.suppressed && `${counted(data.suppressed, "finding")} suppressed`]).join(" · ");
  byId("notices").append(...present([data.ending, ...data.pictureNotes])
    .map(note => make("p.notice", sentence(note))));
  byId("version").textContent = `glvet ${data.version}`;
}

function blockerList(blockers) {
  const brief = blockers.map(blocker =>
    make("span.blocker", make("code", blocker.rule), " ", make("span.quiet", counted(blocker.calls, "call"))));
  const explained = blockers.map(blocker => make("p", make("code.function", blocker.rule), " ",
    blocker.summary, " ", make("code.quiet", blocker.functions)));
  return make("details", make("summary", brief), explained);
}

function remarksOn(target) {
  const remark = (title, ...text) => make("p.remark", make("span.quiet", title), " ", make("span", ...text));
  const names = list => make("code", ...coloured(list.join(", ")));
  return present([
    target.extensions.length && remark("Needs", names(target.extensions), `; ${target.cure}.`),
    ...target.shortfalls.map(shortfall => remark("Limit", names([shortfall]))),
    ...target.handled.map(query => remark("Handled", "The program reads the error of ", names([query.functions]))),
    target.unchecked.length && remark("Not checked", names(target.unchecked)),
    target.uncheckedShaders && remark("Not checked", `The shaders of ${target.uncheckedShaders}`)]);
}

function drawPortability() {
  const {targets, mistakes} = data.portability;
  const verdict = target => target.blockers.length ? make("span.badge.error", "blocked")
    : target.uncheckedShaders ? make("span.badge", "unknown")
    : data.ending ? make("span.badge", "legal so far") : make("span.badge.good", "legal");
  byId("targets").append(...targets.map(target => make("tr",
    make("th", make("code", target.name)),
    make("td", verdict(target)),
    make("td", target.blockers.length ? blockerList(target.blockers) : make("span.quiet", "Nothing"),
         remarksOn(target)))));
  if (mistakes.length)
    byId("mistakes").append(make("div.notice",
      "Mend these first. They are errors on the live context too, so the verdicts leave them out.",
      blockerList(mistakes)));
  const limits = Object.entries(data.portability.limits).map(([name, value]) => `${name} ≥ ${value}`);
  if (limits.length)
    byId("limits").append("The driver must have ", make("code", ...coloured(limits.join(", "))), ".");
}

function drawThumbnails() {
  const frames = data.pictures.filter(picture => picture.of === "frame" && picture.image);
  byId("thumbnails").append(...frames.map(picture => make("figure",
    Object.assign(make("img"), {src: picture.image, alt: `Frame ${picture.number}`}),
    make("figcaption", `Frame ${number(picture.number)}`))));
}

// The plot

const timeline = data.timeline;
const framesIn = column => Math.min(timeline.span, timeline.frames - column * timeline.span);
const meanOf = column => timeline.calls[column] / framesIn(column);
let plotCursor = null;

// 1, 2 or 5 times a power of ten.
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, value)));
  return power * [1, 2, 5, 10].find(factor => factor * power >= value);
}

// A loading frame can have a thousand times the calls of the others, so the scale fits the usual ones.
function plotCeiling() {
  const sorted = [...timeline.peaks].sort((a, b) => a - b);
  const highest = sorted.at(-1), usual = sorted[Math.floor((sorted.length - 1) * 0.9)];
  return Math.max(4, highest > 5 * usual && sorted.length > 10 ? 2 * usual : highest);
}

function describeColumn(column) {
  const first = column * timeline.span;
  if (framesIn(column) === 1)
    return `Frame ${number(first)}: ${counted(timeline.calls[column], "call")}`;
  return `Frames ${number(first)} to ${number(first + framesIn(column) - 1)}: ` +
         `${counted(Math.round(meanOf(column)), "call")} on average, ${number(timeline.peaks[column])} at most`;
}

function drawPlot() {
  const LEFT = 72, TOP = 26, BOTTOM = 172, count = timeline.calls.length;
  const right = byId("plot").clientWidth - 20, step = (right - LEFT) / count, gap = step > 5 ? 1 : 0;
  const tick = roundUp(plotCeiling() / 4), ceiling = Math.ceil(plotCeiling() / tick) * tick;
  const y = calls => Math.max(TOP - 6, BOTTOM - (BOTTOM - TOP) * calls / ceiling);
  const xOfFrame = frame => LEFT + (frame + 0.5) / timeline.span * step;
  const bars = height => timeline.calls.map((_, i) =>
    `M${LEFT + i * step},${BOTTOM}V${y(height(i))}h${step - gap}V${BOTTOM}z`).join("");
  const svg = shape("svg", {"aria-hidden": true});
  for (let calls = 0; calls <= ceiling; calls += tick)
    svg.append(shape("path", {class: "grid", d: `M${LEFT},${y(calls)}H${right}`}),
               shape("text", {x: LEFT - 8, y: y(calls) + 4, "text-anchor": "end"}, number(calls)));
  for (let frame = 0; frame < timeline.frames; frame += roundUp(timeline.frames * 90 / Math.max(90, right)))
    svg.append(shape("text", {x: xOfFrame(frame), y: BOTTOM + 17, "text-anchor": "middle"}, number(frame)));
  const cursor = shape("rect", {class: "cursor", y: TOP - 6, height: BOTTOM - TOP + 6, width: 0});
  svg.append(shape("path", {class: "peak", d: bars(i => timeline.peaks[i])}),
             shape("path", {class: "mean", d: bars(meanOf)}), cursor);
  for (const {finding} of [...rows].reverse())
    svg.append(shape("circle", {class: finding.severity, cx: xOfFrame(finding.frame), cy: 12, r: 4.5},
                     shape("title", {}, `${finding.rule} first occurs in frame ${finding.frame}`)));
  const point = column => {
    plotCursor = Math.max(0, Math.min(count - 1, column));
    cursor.setAttribute("x", LEFT + plotCursor * step);
    cursor.setAttribute("width", Math.max(2, step - gap));
    byId("readout").textContent = describeColumn(plotCursor);
  };
  svg.addEventListener("pointermove", event =>
    point(Math.floor((event.clientX - svg.getBoundingClientRect().left - LEFT) / step)));
  byId("plot").onkeydown = event => {
    const next = {ArrowLeft: plotCursor - 1, ArrowRight: (plotCursor ?? -1) + 1, Home: 0, End: count}[event.key];
    if (next !== undefined) {
      event.preventDefault();
      point(next);
    }
  };
  byId("plot").replaceChildren(svg);
}

function drawFrames() {
  byId("frames").hidden = timeline.frames === 0;
  if (timeline.frames === 0)
    return;
  byId("readout").textContent = `${counted(Math.max(...timeline.peaks), "call")} in the busiest frame.` +
                                (rows.length ? " Dots mark where findings first occur." : "");
  drawPlot();
  addEventListener("resize", drawPlot);
  drawThumbnails();
}

// The theme and the keyboard

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

function setTheme(isDark) {
  document.documentElement.dataset.theme = isDark ? "dark" : "light";
  byId("theme").textContent = isDark ? "Light" : "Dark";
}

const switchTheme = () => setTheme(document.documentElement.dataset.theme !== "dark");

function moveFocus(by) {
  const shown = [...byId("finding-list").querySelectorAll(".entry")]
    .filter(node => !node.closest("[hidden]") && !node.parentNode.closest("details:not([open])"));
  const at = shown.findLastIndex(node => node.contains(document.activeElement));
  shown[Math.max(0, Math.min(shown.length - 1, at + by))]?.firstChild.focus();
}

function clearFilter() {
  byId("filter").value = "";
  byId("filter").blur();
  applyFilter();
}

function onKey(event) {
  const actions = event.target === byId("filter")
    ? {Escape: clearFilter, Enter: () => moveFocus(1), ArrowDown: () => moveFocus(1)}
    : {Escape: clearFilter, "/": () => byId("filter").focus(), t: switchTheme,
       j: () => moveFocus(1), k: () => moveFocus(-1)};
  if (actions[event.key] && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    actions[event.key]();
  }
}

setTheme(systemIsDark.matches);
systemIsDark.addEventListener("change", event => setTheme(event.matches));
byId("theme").addEventListener("click", switchTheme);
addEventListener("keydown", onKey);
drawOverview();
drawFindings();
drawPortability();
drawCopies();
drawFrames();
