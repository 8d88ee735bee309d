// Modes and histories: where the nodes are in each picture.

const PICTURES_A_CYCLE = 32;
const SECONDS_A_CYCLE = 1.6;

function unpacked({ unit, data }) {
  const bytes = Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0));
  return Float32Array.from(new Int16Array(bytes.buffer), (whole) => whole * unit);
}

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

const motions = [
  ...scene.histories.map((history) => ({ title: `Record ${history.title}`, make: () => historyMotion(history) })),
  ...scene.modes.map((mode) => ({ title: mode.title, make: () => modeMotion(mode) })),
];
