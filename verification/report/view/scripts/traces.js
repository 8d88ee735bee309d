// What is drawn, as Plotly's traces. A trace's `name` is its entry in the key, and `describe` gives
// the text of one of its lines or markers.

const FORCE_COLOURS = [[0, BLUE], [0.5, "#c9ced4"], [1, ORANGE]];
const HINGE_COLOURS = [[0, "#e0b000"], [1, PURPLE]];
const isLarge = scene.members.length > 4000;

function coordinates(valueOf) {
  const [x, y, z] = [0, 1, 2].map(valueOf);
  return { x, y, z };
}

// `placeAt(line, end, axis)` gives a coordinate of one of `count` lines.
function segmentTrace(name, count, placeAt, line, describe) {
  const points = coordinates((axis) => {
    const values = new Float32Array(3 * count).fill(NaN);
    for (let at = 0; at < count; at++) {
      values[3 * at] = placeAt(at, 0, axis);
      values[3 * at + 1] = placeAt(at, 1, axis);
    }
    return values;
  });
  return { type: "scatter3d", mode: "lines", name, line, describe, ...points };
}

const lineTrace = (name, places, lines, line, describe) =>
  segmentTrace(name, lines.length, (at, end, axis) => places[3 * lines[at][end] + axis], line, describe);

function markerTrace(name, points, marker, describe) {
  const values = coordinates((axis) => Float32Array.from(points, (point) => point[axis]));
  return { type: "scatter3d", mode: "markers", name, marker, describe, ...values };
}

function faceTrace(name, places, faces, color, opacity) {
  const triangles = faces.flatMap(([a, b, c, d]) => (d === undefined ? [[a, b, c]] : [[a, b, c], [a, c, d]]));
  const [i, j, k] = [0, 1, 2].map((corner) => triangles.map((triangle) => triangle[corner]));
  const points = coordinates((axis) => (faces.length ? places.filter((_, at) => at % 3 === axis) : []));
  const lighting = { ambient: 1, diffuse: 0, specular: 0 };
  return { type: "mesh3d", name, color, opacity, lighting, i, j, k, ...points };
}

function nodeText(node) {
  const mass = scene.node_masses[node];
  return scene.nodes[node] + (mass ? `\n${mass} ${scene.units.mass}` : "");
}

function structureTraces(places) {
  const shells = (isWall) =>
    scene.shells.filter(([wall, ...nodes]) => wall === isWall && isShown(...nodes)).map((shell) => shell.slice(1));
  const [members, springs, isolators] = [scene.members, scene.springs, scene.isolators].map(shownLines);
  const supports = scene.supports.filter((node) => isShown(node));
  return [
    lineTrace("Member", places, members, { color: GREY, width: isLarge ? 1 : 3 }, (at) => memberText(members[at])),
    lineTrace("Spring or link", places, springs, { color: GREEN, width: 2 }, (at) => `Spring ${springs[at][2]}`),
    faceTrace("Wall", places, shells(true), "#8f9aa5", 0.4),
    faceTrace("Slab", places, shells(false), "#b8c2cc", 0.2),
    markerTrace("Isolator", isolators.map(([foot, head]) => between(places, foot, head)),
      { color: PURPLE, size: 4.5, symbol: "square" }, (at) => `Isolator ${isolators[at][2]}`),
    markerTrace("Support", supports.map((node) => placeOf(places, node)), { color: INK, size: 2.5, symbol: "diamond" },
      (at) => `Support ${nodeText(supports[at])}`),
  ];
}

const memberText = ([, , section, label]) => `Member ${label}\nSection ${scene.sections[section]}`;

function nodeTraces() {
  const supports = new Set(scene.supports);
  const nodes = scene.nodes.map((_, node) => node).filter((node) => isShown(node) && !supports.has(node));
  const masses = scene.masses.filter((mass) => !state.hidden.has(storeyAt(mass.place[2])));
  return [
    markerTrace("Centre of mass", masses.map((mass) => mass.place), { color: GREEN, size: 3 }, (at) => masses[at].text),
    markerTrace("Node", nodes.map((node) => placeOf(atRest, node)), { color: GREY, size: isLarge ? 0.8 : 1.4 },
      (at) => `Node ${nodeText(nodes[at])}`),
  ];
}

// A chevron's legs are drawn with its dampers, since the bare frame has neither.
function damperTraces(places, model) {
  const numbers = scene.dampers.map((_, number) => number).filter((n) => isShown(...scene.dampers[n].slice(0, 2)));
  const dampers = numbers.map((number) => scene.dampers[number]);
  const forces = model && numbers.map((number) => model.forces[state.picture * scene.dampers.length + number]);
  const scale = model && { colorscale: FORCE_COLOURS, cmin: -model.largestForce, cmax: model.largestForce };
  const describe = (at) => dampers[at][2] + (model ? `\n${Number(forces[at].toPrecision(3))} ${scene.units.force}` : "");
  const name = model ? `Damper force [${scene.units.force}]` : "Damper";
  const color = forces?.flatMap((force) => [force, force, force]) ?? ORANGE;
  const middles = dampers.map(([first, second]) => between(places, first, second));
  const legs = shownLines(scene.legs);
  return [
    lineTrace(name, places, dampers, { color, width: 7, ...scale }, describe),
    markerTrace(name, middles, { color: forces ?? ORANGE, size: 3, ...scale }, describe),
    lineTrace("Chevron leg", places, legs, { color: INK, width: 4 }, (at) => memberText(legs[at])),
  ];
}

function hingeTrace(places, model) {
  const formed = model.hinges
    .map((hinge, number) => ({ hinge, value: Math.abs(model.plastic[state.picture * model.hinges.length + number]) }))
    .filter(({ hinge, value }) => value > 0 && isShown(hinge[0], hinge[1]));
  const scale = { colorscale: HINGE_COLOURS, cmin: 0, cmax: state.motion.largestPlastic };
  const points = formed.map(({ hinge: [first, second, share] }) => between(places, first, second, share));
  return markerTrace("Plastic deformation [rad or m]", points, { color: formed.map(({ value }) => value), size: 4, ...scale },
    (at) => `${formed[at].hinge[3]}\n${formed[at].value.toPrecision(2)}`);
}

// The lines of a picked panel, each as two places: a diagonal, or a chevron's legs and its dampers.
function braceLines(places, { type, corners }) {
  const [foot, otherFoot, otherHead, head] = corners.map((node) => placeOf(places, node));
  const apex = between(places, corners[2], corners[3]);
  return type === "chevron" ? [[foot, apex], [otherFoot, apex], [apex, head], [apex, otherHead]] : [[foot, otherHead]];
}

function layoutTraces(places) {
  const faces = (panels) => panels.map((panel) => panel.corners).filter((corners) => isShown(...corners));
  const picked = pickedPanels().filter(({ corners }) => isShown(...corners));
  const lines = picked.filter((panel) => !panel.isBuilt).flatMap((panel) => braceLines(places, panel));
  const free = allPanels.filter((panel) => !pickOf(panel));
  const proposed = choices.length ? [] : shownLines(scene.layout?.proposed ?? []);
  return [
    faceTrace(PANEL_LOOKS.picked.name, places, faces(picked), BLUE, 0.25),
    segmentTrace("New diagonal or chevron", lines.length, (at, end, axis) => lines[at][end][axis], { color: BLUE, width: 6 }),
    faceTrace(PANEL_LOOKS.filled.name, places, faces(free.filter((panel) => panel.isFilled && !panel.hasDamper)), BROWN, 0.3),
    faceTrace(PANEL_LOOKS.damped.name, places, faces(free.filter((panel) => panel.hasDamper)), ORANGE, 0.18),
    lineTrace("Damper proposed if no bay is picked", places, proposed, { color: PALE_ORANGE, width: 5 }, () => "Proposed damper"),
  ];
}
