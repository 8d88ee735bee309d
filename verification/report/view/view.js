// Draws the scene of scene.py with Plotly. A label reaches the page only as textContent, since
// Plotly would read tags in any text that it is given.
"use strict";

const element = (id) => document.getElementById(id);
const scene = JSON.parse(element("scene").textContent);
const [INK, GREY, BLUE, ORANGE, GREEN] = ["#1c232b", "#7b8590", "#0b66b3", "#d1490f", "#14855f"];
const FORCE_COLOURS = [[0, BLUE], [0.5, "#c9ced4"], [1, ORANGE]];
const HINGE_COLOURS = [[0, "#e0b000"], [1, "#8a1fa8"]];
const PICTURES_A_CYCLE = 32;
const SECONDS_A_CYCLE = 1.6;
const SWAY_SHARE = 0.07; // of the frame's size: how far the largest movement is drawn
const MOST_MARKED = 4000; // with more members, bays are picked in the plan alone
const CONFIG = { displayModeBar: false, responsive: true };

const atRest = Float64Array.from(scene.places);
const isLarge = scene.members.length > MOST_MARKED;
const state = { hidden: new Set(), chosen: new Set(), motion: null, picture: 0, playing: false };

function unpacked({ unit, data }) {
  const bytes = Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0));
  return Float32Array.from(new Int16Array(bytes.buffer), (whole) => whole * unit);
}

const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

const bounds = [0, 1, 2].map((axis) => {
  const values = atRest.filter((_, at) => at % 3 === axis);
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
});
const size = Math.max(...bounds.map(([low, high]) => high - low), 1e-3);

function storeyAt(z) {
  const found = scene.storeys.findIndex((storey) => z <= storey.level + 1e-3);
  return found < 0 ? scene.storeys.length - 1 : found;
}
const storeyOfNode = scene.nodes.map((_, node) => storeyAt(atRest[3 * node + 2]));
const isShown = (...nodes) => !state.hidden.has(Math.max(...nodes.map((n) => storeyOfNode[n])));
const shownLines = (lines) => lines.filter(([first, second]) => isShown(first, second));

// ---- Traces. Each may have `describe`, which gives the text of one of its points.

function coordinates(valueOf) {
  const [x, y, z] = [0, 1, 2].map(valueOf);
  return { x, y, z };
}

function lineTrace(places, lines, line) {
  const points = coordinates((axis) => {
    const values = new Float32Array(3 * lines.length).fill(NaN);
    lines.forEach(([first, second], at) => {
      values[3 * at] = places[3 * first + axis];
      values[3 * at + 1] = places[3 * second + axis];
    });
    return values;
  });
  return { type: "scatter3d", mode: "lines", hoverinfo: "skip", line, ...points };
}

function markerTrace(points, marker, describe) {
  const values = coordinates((axis) => Float32Array.from(points, (point) => point[axis]));
  return { type: "scatter3d", mode: "markers", hoverinfo: "none", marker, describe, ...values };
}

const between = (places, first, second, share = 0.5) =>
  [0, 1, 2].map((axis) => (1 - share) * places[3 * first + axis] + share * places[3 * second + axis]);
const placeOf = (places, node) => between(places, node, node);

function faceTrace(places, faces, color, opacity) {
  const triangles = faces.flatMap(([a, b, c, d]) => (d === undefined ? [[a, b, c]] : [[a, b, c], [a, c, d]]));
  const [i, j, k] = [0, 1, 2].map((corner) => triangles.map((triangle) => triangle[corner]));
  const points = coordinates((axis) => places.filter((_, at) => at % 3 === axis));
  const lighting = { ambient: 1, diffuse: 0, specular: 0 };
  return { type: "mesh3d", hoverinfo: "skip", visible: faces.length > 0, color, opacity, lighting, i, j, k, ...points };
}

function structureTraces(places) {
  const shells = (isWall) =>
    scene.shells.filter(([wall, ...nodes]) => wall === isWall && isShown(...nodes)).map((shell) => shell.slice(1));
  const supports = scene.supports.filter((node) => isShown(node));
  return [
    lineTrace(places, shownLines(scene.members), { color: GREY, width: isLarge ? 1 : 3 }),
    lineTrace(places, shownLines(scene.springs), { color: GREEN, width: 2 }),
    faceTrace(places, shells(true), "#7fa9cc", 0.45),
    faceTrace(places, shells(false), "#9cc7ea", 0.2),
    markerTrace(supports.map((node) => placeOf(places, node)), { color: INK, size: 3, symbol: "diamond" },
      (at) => `Support ${nodeText(supports[at])}`),
  ];
}

function nodeText(node) {
  const mass = scene.node_masses[node];
  return scene.nodes[node] + (mass ? `\n${mass} ${scene.units.mass}` : "");
}

function labelTraces() {
  const members = shownLines(scene.members);
  const nodes = scene.nodes.map((_, node) => node).filter((node) => isShown(node));
  const masses = scene.masses.filter((mass) => !state.hidden.has(storeyAt(mass.place[2])));
  const dot = { color: GREY, size: isLarge ? 1 : 2 };
  return [
    markerTrace(members.map(([first, second]) => between(atRest, first, second)), dot,
      (at) => `Member ${members[at][3]}\nSection ${scene.sections[members[at][2]]}`),
    markerTrace(nodes.map((node) => placeOf(atRest, node)), dot, (at) => `Node ${nodeText(nodes[at])}`),
    markerTrace(masses.map((mass) => mass.place), { color: GREEN, size: 5 }, (at) => masses[at].text),
  ];
}

const bayText = (bay) => `Bay ${bay.nodes.join(" to ")}` + (bay.filled ? "\nhas a wall or a brace" : "");

function bayTraces() {
  const panels = scene.bays.flatMap((bay, number) =>
    bay.corners.filter((corners) => isShown(...corners)).map((corners) => ({ number, corners })));
  const marked = isLarge ? [] : panels;
  // Above the middle, where a damper's own mark is.
  const centres = marked.map(({ corners: [a, b, c, d] }) => {
    const [low, high] = [between(atRest, a, b), between(atRest, c, d)];
    return low.map((value, axis) => 0.25 * value + 0.75 * high[axis]);
  });
  const color = marked.map(({ number }) => (state.chosen.has(number) ? BLUE : "#b9d3ea"));
  const marks = markerTrace(centres, { color, size: 4, symbol: "square" }, (at) => bayText(scene.bays[marked[at].number]));
  const chosen = panels.filter(({ number }) => state.chosen.has(number)).map(({ corners }) => corners);
  return [faceTrace(atRest, chosen, BLUE, 0.3), { ...marks, bayAt: (at) => marked[at].number }];
}

function colourBar(text) {
  return { title: { text, side: "top" }, orientation: "h", len: 0.7, y: 0.02, thickness: 12 };
}

function damperTraces(places, model) {
  const numbers = scene.dampers.map((_, number) => number).filter((n) => isShown(...scene.dampers[n].slice(0, 2)));
  const dampers = numbers.map((number) => scene.dampers[number]);
  const middles = dampers.map(([first, second]) => between(places, first, second));
  if (!model) {
    return [
      lineTrace(places, dampers, { color: ORANGE, width: 5 }),
      markerTrace(middles, { color: ORANGE, size: 4 }, (at) => dampers[at][2]),
    ];
  }
  const forces = numbers.map((number) => model.forces[state.picture * scene.dampers.length + number]);
  const scale = { colorscale: FORCE_COLOURS, cmin: -model.largestForce, cmax: model.largestForce };
  const colorbar = colourBar(`Damper force [${scene.units.force}]`);
  return [
    lineTrace(places, dampers, { color: forces.flatMap((force) => [force, force, force]), width: 7, ...scale }),
    markerTrace(middles, { color: forces, size: 5, colorbar, ...scale },
      (at) => `${dampers[at][2]}\n${forces[at].toPrecision(3)} ${scene.units.force}`),
  ];
}

function hingeTraces(places, model, hasBar) {
  const formed = model.hinges
    .map((hinge, number) => ({ hinge, value: Math.abs(model.plastic[state.picture * model.hinges.length + number]) }))
    .filter(({ hinge, value }) => value > 0 && isShown(hinge[0], hinge[1]));
  const marker = { color: formed.map(({ value }) => value), size: 5, colorscale: HINGE_COLOURS, cmin: 0 };
  marker.cmax = state.motion.largestPlastic;
  if (hasBar) marker.colorbar = colourBar("Plastic deformation [rad or m]");
  const points = formed.map(({ hinge: [first, second, share] }) => between(places, first, second, share));
  return [markerTrace(points, marker, (at) => `${formed[at].hinge[3]}\n${formed[at].value.toPrecision(2)}`)];
}

// ---- Movement

function modeMotion(mode) {
  const weights = Array.from({ length: PICTURES_A_CYCLE }, (_, at) => Math.cos((2 * Math.PI * at) / PICTURES_A_CYCLE));
  const models = [{ weights, shapes: [unpacked(mode.shape)] }];
  return { models, gain: SWAY_SHARE * size, pictures: PICTURES_A_CYCLE, step: SECONDS_A_CYCLE / PICTURES_A_CYCLE };
}

function historyMotion(history) {
  const models = history.models.map((model) => {
    const [weights, forces, plastic] = [model.weights, model.forces, model.plastic].map(unpacked);
    return { ...model, weights, forces, plastic, shapes: model.shapes.map(unpacked), largestForce: largest(forces) };
  });
  // One scale for both, so that they can be compared.
  const gain = Number(((SWAY_SHARE * size) / largest(models.map((model) => model.largest))).toPrecision(1));
  const largestPlastic = largest(models.map((model) => largest(model.plastic)));
  return { ...history, models, gain, largestPlastic, isHistory: true };
}

function movedPlaces(model) {
  const places = atRest.slice();
  model.shapes.forEach((shape, number) => {
    const weight = state.motion.gain * model.weights[state.picture * model.shapes.length + number];
    for (let at = 0; at < places.length; at++) places[at] += weight * shape[at];
  });
  return places;
}

// ---- Drawing

const isFlat = (axis) => bounds[axis][1] - bounds[axis][0] < 1e-3;
const eye = isFlat(1) ? { x: 0, y: -1.9, z: 0.1 } : isFlat(0) ? { x: 1.9, y: 0, z: 0.1 } : { x: 0.95, y: -1.6, z: 0.7 };
let camera = { eye, up: { x: 0, y: 0, z: 1 }, center: { x: 0, y: 0, z: 0 } };

function layout(distance) {
  const ranges = bounds.map(([low, high]) => [low - 2 * SWAY_SHARE * size, high + 2 * SWAY_SHARE * size]);
  const [xaxis, yaxis, zaxis] = ranges.map((range) => ({ range, visible: false, showspikes: false }));
  const aspectratio = coordinates((axis) => (ranges[axis][1] - ranges[axis][0]) / size / distance);
  const view = { xaxis, yaxis, zaxis, aspectratio, aspectmode: "manual", camera, dragmode: "turntable" };
  return { scene: view, showlegend: false, margin: { l: 0, r: 0, t: 0, b: 0 } };
}

const drawn = {}; // the traces of each plot, by its id
function plot(id, traces, distance) {
  const isFirst = !drawn[id];
  drawn[id] = traces;
  Plotly.react(id, traces, layout(distance), CONFIG);
  if (isFirst) listen(id);
}

function draw() {
  const motion = state.motion;
  if (!motion) {
    plot("frame", [...structureTraces(atRest), ...damperTraces(atRest), ...labelTraces(), ...bayTraces()], 0.9);
  } else if (!motion.isHistory) {
    const places = movedPlaces(motion.models[0]);
    plot("frame", [...structureTraces(places), ...damperTraces(places)], 0.9);
  } else {
    const [bare, damped] = motion.models;
    const [left, right] = motion.models.map(movedPlaces);
    plot("bare", [...structureTraces(left), ...hingeTraces(left, bare, true)], 1.5);
    plot("frame", [...structureTraces(right), ...damperTraces(right, damped), ...hingeTraces(right, damped)], 1.5);
  }
  const time = motion?.isHistory ? motion.start + state.picture * motion.step : null;
  const title = (name, model) => name + (model.collapse !== null && time >= model.collapse ? ": collapsed" : "");
  element("clock").textContent = time === null ? "" : `${time.toFixed(2)} s, movements × ${motion.gain}`;
  element("bare-title").textContent = time === null ? "" : title("Bare", motion.models[0]);
  element("frame-title").textContent = time === null ? "" : title("With dampers", motion.models[1]);
  element("instant").value = state.picture;
}

function drawPlan() {
  const ends = (bays, axis) => bays.flatMap(({ corners: [[a, b]] }) => [atRest[3 * a + axis], atRest[3 * b + axis], null]);
  const lines = (bays, line) => ({ mode: "lines", hoverinfo: "skip", x: ends(bays, 0), y: ends(bays, 1), line });
  const middles = scene.bays.map(({ corners: [[a, b]] }) => between(atRest, a, b));
  const color = scene.bays.map((_, number) => (state.chosen.has(number) ? BLUE : "#b9d3ea"));
  const marker = { color, size: scene.bays.length > 300 ? 3 : 9, symbol: "square" };
  const marks = { mode: "markers", hoverinfo: "none", x: middles.map(([x]) => x), y: middles.map(([, y]) => y), marker };
  const chosen = scene.bays.filter((_, number) => state.chosen.has(number));
  const isFirst = !drawn.plan;
  drawn.plan = [
    lines(scene.bays, { color: GREY, width: 1 }),
    lines(chosen, { color: BLUE, width: 4 }),
    { ...marks, describe: (at) => bayText(scene.bays[at]), bayAt: (at) => at },
  ];
  const axis = (text) => ({ title: { text, standoff: 2 }, showgrid: false, zeroline: false });
  const planLayout = { xaxis: axis("X [m]"), yaxis: { ...axis("Y [m]"), scaleanchor: "x" }, font: { size: 10 } };
  Object.assign(planLayout, { showlegend: false, hovermode: "closest", uirevision: 1, margin: { l: 36, r: 4, t: 4, b: 30 } });
  Plotly.react("plan", drawn.plan, planLayout, CONFIG);
  if (isFirst) listen("plan");
  const quoted = chosen.map((bay) => `  [${bay.nodes.map((label) => JSON.stringify(label)).join(", ")}],\n`);
  element("bays").value = `[dampers]\nbays = [${quoted.length ? "\n" + quoted.join("") : ""}]`;
}

// ---- What the user does

let pointed = null; // the plot, the trace and the point under the mouse
let pressedAt = null;

function listen(id) {
  const plotted = element(id);
  plotted.on("plotly_hover", ({ points: [point] }) => {
    const trace = drawn[id][point.curveNumber];
    pointed = trace?.describe && point.pointNumber < trace.x.length ? { id, trace, at: point.pointNumber } : null;
    element("tip").textContent = pointed ? trace.describe(pointed.at) : "";
    element("tip").hidden = !pointed;
  });
  plotted.on("plotly_unhover", () => {
    if (pointed && pointed.id !== id) return; // a 3D plot says so late, when the mouse is on another
    element("tip").hidden = true;
    pointed = null;
  });
  for (const name of ["plotly_relayouting", "plotly_relayout"]) {
    plotted.on(name, (change) => {
      camera = change["scene.camera"] ?? camera;
      if (name === "plotly_relayout" && change["scene.camera"] && state.motion?.isHistory && !state.playing) {
        setTimeout(draw); // turns the other frame too
      }
    });
  }
}

// Plotly's own click in 3D also fires when a drag starts, so a click is told here.
addEventListener("pointerdown", (event) => {
  pressedAt = { x: event.clientX, y: event.clientY, bay: pointed?.trace.bayAt?.(pointed.at) };
}, true);
addEventListener("pointerup", (event) => {
  const isClick = pressedAt && Math.hypot(event.clientX - pressedAt.x, event.clientY - pressedAt.y) < 4;
  if (isClick && pressedAt.bay !== undefined) {
    if (!state.chosen.delete(pressedAt.bay)) state.chosen.add(pressedAt.bay);
    setTimeout(() => [drawPlan(), draw()]);
  }
  pressedAt = null;
}, true);
addEventListener("pointermove", (event) => {
  Object.assign(element("tip").style, { left: `${event.clientX + 14}px`, top: `${event.clientY + 14}px` });
}, true);

let lastTick = 0;
function tick(now) {
  if (!state.playing) return;
  const passed = Math.floor((now - lastTick) / 1000 / state.motion.step);
  if (passed > 0 && !pressedAt) {
    // A big frame is slow to draw. It then plays slower, and never skips so much as to look still.
    state.picture = (state.picture + Math.min(passed, state.motion.isHistory ? 2 : 5)) % state.motion.pictures;
    lastTick = now;
    draw();
  }
  setTimeout(() => requestAnimationFrame(tick), 10);
}

function setPlaying(playing) {
  const wasPlaying = state.playing;
  state.playing = playing;
  element("play").textContent = playing ? "Pause" : "Play";
  lastTick = performance.now();
  if (playing && !wasPlaying) requestAnimationFrame(tick);
}

const motions = [
  ...scene.histories.map((history) => ({ title: `Record ${history.title}`, make: () => historyMotion(history) })),
  ...scene.modes.map((mode) => ({ title: mode.title, make: () => modeMotion(mode) })),
];

function chooseMotion() {
  state.motion = motions[element("motion").value]?.make() ?? null;
  state.picture = 0;
  element("play").disabled = element("instant").disabled = !state.motion;
  element("instant").max = state.motion ? state.motion.pictures - 1 : 0;
  element("bare-part").hidden = !state.motion?.isHistory;
  draw();
  for (const id of state.motion?.isHistory ? ["bare", "frame"] : ["frame"]) Plotly.Plots.resize(id);
  setPlaying(Boolean(state.motion));
}

function showStoreys(isWanted) {
  element("storeys").querySelectorAll("input").forEach((box) => {
    box.checked = isWanted(box);
    state.hidden[box.checked ? "delete" : "add"](Number(box.value));
  });
  draw();
}

function add(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

motions.forEach(({ title }, value) => add(element("motion"), "option", { textContent: title, value }));
scene.warnings.forEach((textContent) => add(element("warnings"), "li", { textContent }));
[...scene.storeys.entries()].reverse().forEach(([value, storey]) => {
  const label = add(element("storeys"), "label", {});
  add(label, "input", { type: "checkbox", checked: true, value });
  label.append(` ${storey.name}`);
});
const parts = { motion: motions, bay: scene.bays, storey: scene.storeys, warning: scene.warnings };
for (const [name, items] of Object.entries(parts)) element(`${name}-part`).hidden = !items.length;

element("motion").onchange = chooseMotion;
element("play").onclick = () => setPlaying(!state.playing);
element("instant").oninput = (event) => {
  state.picture = Number(event.target.value);
  setPlaying(false);
  draw();
};
element("storeys").onchange = () => showStoreys((box) => box.checked);
element("all").onclick = () => showStoreys(() => true);
element("none").onclick = () => showStoreys(() => false);
element("bays").onfocus = (event) => event.target.select();

if (scene.bays.length) drawPlan();
if (scene.histories.length) element("motion").value = 0;
chooseMotion();
