// The figures of the frame: their plots, axes and key, and what lies under the pointer.

const [MARKER_REACH, LINE_REACH] = [6, 4]; // pixels
const drawn = {}; // the traces of each figure that is shown, by its id
const overlay = (id) => element(`${id}-overlay`);

function plot(id, traces) {
  const ranges = bounds.map(([low, high]) => [low - 2 * SWAY_SHARE * size, high + 2 * SWAY_SHARE * size]);
  const [xaxis, yaxis, zaxis] = ranges.map((range) => ({ range, visible: false }));
  const aspectratio = coordinates((axis) => (ranges[axis][1] - ranges[axis][0]) / size);
  const view = { xaxis, yaxis, zaxis, aspectratio, aspectmode: "manual", camera: plotlyCamera() };
  // With a drag mode, Plotly holds its camera still for half a second after each redraw.
  Object.assign(view, { hovermode: false, dragmode: false });
  const { clientWidth: width, clientHeight: height } = element("frame");
  const layout = { scene: view, width, height, showlegend: false, margin: { l: 0, r: 0, t: 0, b: 0 } };
  drawn[id] = traces;
  // One more, so that Plotly keeps the scene when every storey is hidden.
  const anchor = markerTrace("", [frameCentre], { size: 0.1, color: "white" });
  Plotly.react(id, [anchor, ...traces.filter((trace) => trace.x.length)], layout, { displayModeBar: false });
}

function draw() {
  const { motion } = state;
  const [places, dampedPlaces] = motion?.models.map(movedPlaces) ?? [atRest];
  const traces = motion?.isHistory
    ? {
      bare: [...structureTraces(places), hingeTrace(places, motion.models[0])],
      frame: [...structureTraces(dampedPlaces), ...damperTraces(dampedPlaces, motion.models[1]), hingeTrace(dampedPlaces, motion.models[1])],
    }
    : { frame: [...structureTraces(places), ...damperTraces(places), ...(motion ? [] : nodeTraces()), ...layoutTraces(places)] };
  drawKey(Object.values(traces).flat()); // first, as its height sets that of the figures
  delete drawn.bare;
  for (const [id, own] of Object.entries(traces)) plot(id, own);
  drawAxes();
}

let isAiming = false;
// Brings every figure to the camera, at most once for each refresh of the screen.
function aim() {
  if (isAiming) return;
  isAiming = true;
  requestAnimationFrame(() => {
    isAiming = false;
    for (const id in drawn) Plotly.relayout(id, { "scene.camera": plotlyCamera() });
    drawAxes();
  });
}

const floorJoints = [...scene.nodes.keys()].filter((node) =>
  Math.abs(atRest[3 * node + 2] - scene.storeys[storeyOfNode[node]]?.level) < 1e-3);

// The model's axes in a corner, and each storey's name beside the frame.
function drawAxes() {
  const [{ right, up }, project] = [screenAxes(camera), projection()];
  const arrows = [["X", [1, 0, 0]], ["Y", [0, 1, 0]], ["Z", [0, 0, 1]]];
  if (scene.plan_angle) {
    const [cos, sin] = [Math.cos(scene.plan_angle), Math.sin(scene.plan_angle)];
    arrows.push(["x", [cos, sin, 0], "principal"], ["y", [-sin, cos, 0], "principal"]);
  }
  const leftmost = scene.storeys.map(() => [Infinity]); // the pixel of each floor's leftmost joint
  for (const node of floorJoints) {
    const pixel = project(...atRest.subarray(3 * node, 3 * node + 3));
    if (pixel[0] < leftmost[storeyOfNode[node]][0]) leftmost[storeyOfNode[node]] = pixel;
  }
  for (const id in drawn) {
    const group = overlay(id).querySelector(".axes");
    const [x1, y1] = [55, element("frame").clientHeight - 50];
    group.replaceChildren();
    for (const [name, direction, kind = ""] of arrows) {
      const [across, down] = [dot(direction, right), -dot(direction, up)];
      if (Math.hypot(across, down) < 0.15) continue; // it points at the eye
      const length = kind ? 20 : 34;
      addShape(group, "line", { class: kind, x1, y1, x2: x1 + length * across, y2: y1 + length * down });
      addShape(group, "text", { class: `axis ${kind}`, x: x1 + (length + 10) * across, y: y1 + (length + 10) * down }, name);
    }
    let lastY = Infinity;
    scene.storeys.forEach(({ name }, number) => {
      const [x, y] = leftmost[number];
      if (state.hidden.has(number) || !(Math.abs(lastY - y) > 13)) return;
      const label = addShape(group, "text", { class: "storey", x: x - 10, y }, `${name} –`);
      const width = label.getComputedTextLength();
      // A long name beside a joint that is in view must not run off the left edge.
      if (x > 0 && x - 10 < width) label.setAttribute("x", width + 2);
      lastY = y;
    });
  }
}

function drawKey(traces) {
  const entries = new Map();
  for (const trace of traces) {
    const look = trace.line ?? trace.marker ?? trace;
    // A scale is listed before any hinge has formed, so that the key stays still during play.
    if (!entries.has(trace.name) && (look.colorscale ? look.cmax > 0 : trace.x.length)) entries.set(trace.name, { trace, look });
  }
  element("key").replaceChildren();
  for (const [name, { trace, look }] of entries) {
    const entry = add(element("key"), "li");
    if (look.colorscale) entry.append(`${name}: ${Number(look.cmin.toPrecision(3))}`);
    const { style } = add(entry, "i", { className: look.colorscale ? "scale" : (look.symbol ?? trace.mode ?? "face") });
    style.background = look.colorscale ? `linear-gradient(to right, ${look.colorscale.map(([, colour]) => colour)})` : look.color;
    style.opacity = 1.5 * (look.opacity ?? 1);
    entry.append(look.colorscale ? Number(look.cmax.toPrecision(3)) : name);
  }
}

// The text of the marker or line that is nearest to a pixel. A marker goes before a line.
function textAt(id, x, y) {
  const project = projection();
  let best = { miss: Infinity };
  for (const trace of drawn[id].filter((trace) => trace.describe)) {
    const pixel = (at) => project(trace.x[at], trace.y[at], trace.z[at]);
    const [stride, reach] = trace.line ? [3, LINE_REACH] : [1, trace.marker.size > 2 ? MARKER_REACH : LINE_REACH];
    for (let at = 0; at < trace.x.length; at += stride) {
      const start = pixel(at);
      const distance = distanceToSegment(x, y, start, trace.line ? pixel(at + 1) : start);
      // Of two in one place the bolder answers, as a damper along a beam; and then the nearer.
      const miss = distance + (trace.line ? MARKER_REACH - trace.line.width / 10 : -trace.marker.size / 2) + start[2] / 10;
      if (distance <= reach && miss < best.miss) best = { miss, trace, at: at / stride };
    }
  }
  return best.trace?.describe(best.at);
}

// The panel at a pixel that is nearest to the eye, with its outline.
function panelAt(x, y) {
  if (state.motion) return undefined;
  const project = projection();
  const pixels = scene.nodes.map((_, node) => project(atRest[3 * node], atRest[3 * node + 1], atRest[3 * node + 2]));
  const area = (a, b) => (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x);
  let best;
  for (const panel of allPanels) {
    const outline = panel.corners.map((node) => pixels[node]);
    for (const [a, b, c] of [outline, [outline[0], outline[2], outline[3]]]) {
      const weights = [area(b, c), area(c, a), area(a, b)];
      const whole = weights[0] + weights[1] + weights[2];
      if (!weights.every((weight) => weight / whole >= 0) || !isShown(...panel.corners) || !isOffered(panel)) continue;
      // A picked panel goes before others in its plane, so that it can always be dropped.
      const depth = whole / dot(weights, [1 / a[2], 1 / b[2], 1 / c[2]]) - (pickOf(panel) ? 1e-4 : 0);
      if (!best || depth < best.depth) best = { panel, outline, depth };
    }
  }
  return best;
}

function watchFigure(id) {
  const surface = overlay(id);
  const outline = (pixels = []) => surface.querySelector(".pointed").setAttribute("points", pixels.map(([x, y]) => `${x},${y}`).join(" "));
  const thenAim = (move) => (...values) => [move(...values), aim()];
  followGestures(surface, {
    point(x, y) {
      const pointed = panelAt(x, y);
      outline(pointed?.outline);
      showTip([textAt(id, x, y), pointed && panelsText([pointed.panel])].filter(Boolean).join("\n\n"), surface, x, y);
    },
    leave: () => [outline(), hideTip()],
    click(x, y) {
      const pointed = panelAt(x, y);
      if (pointed) pick([pointed.panel]);
    },
    drag: thenAim((across, down, isShift) => (isShift ? shiftCamera : turnCamera)(across, down)),
    zoom: thenAim((factor, x, y) => zoomCamera(factor, x - surface.clientWidth / 2, y - surface.clientHeight / 2)),
  });
  surface.onkeydown = (event) => {
    const arrow = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
    const button = { "+": "zoom-in", "=": "zoom-in", "-": "zoom-out", Home: "reset" }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(arrow || button)) return;
    event.preventDefault();
    if (button) element(button).click();
    else thenAim(event.shiftKey ? shiftCamera : turnCamera)(...arrow);
  };
}
