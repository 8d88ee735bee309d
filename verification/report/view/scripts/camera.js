// One camera for every figure. Plotly's own forgets a zoom at each redraw, and belongs to one plot.
// It works in Plotly's space, where the frame is centred and its longest side is 1.

const HALF_VIEW = Math.tan(Math.PI / 8); // Plotly sees 45 degrees from top to bottom
const FILLED_SHARE = 0.88; // of a figure, when the whole frame is shown
const MOST_TILT = 1.55;

const isFlat = (axis) => bounds[axis][1] - bounds[axis][0] < 1e-3;
const [HOME_TURN, HOME_TILT] = isFlat(1) ? [-Math.PI / 2, 0] : isFlat(0) ? [0, 0] : [-1.03, 0.36];
const frameCentre = bounds.map(([low, high]) => (low + high) / 2);
const homeCamera = () => ({ turn: HOME_TURN, tilt: HOME_TILT, zoom: 1, centre: [0, 0, 0] });
const camera = homeCamera();

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

// The directions of the screen in the model: to the right, upward, and towards the eye.
function screenAxes({ turn, tilt }) {
  const [cos, sin, level, rise] = [Math.cos(turn), Math.sin(turn), Math.cos(tilt), Math.sin(tilt)];
  return { right: [-sin, cos, 0], up: [-rise * cos, -rise * sin, level], back: [level * cos, level * sin, rise] };
}

// How far the eye is from the centre. At a zoom of 1 the frame fits, also when it sways.
function eyeDistance() {
  const { right, up, back } = screenAxes(homeCamera());
  const { clientWidth, clientHeight } = element("frame");
  const slope = FILLED_SHARE * HALF_VIEW;
  const [xs, ys, zs] = bounds.map(([low, high]) => [-1, 1].map((side) => (side * (high - low)) / 2 / size));
  const corners = xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z])));
  const needed = corners.map((corner) => {
    const sideways = ((Math.abs(dot(corner, right)) + SWAY_SHARE) * clientHeight) / clientWidth;
    return dot(corner, back) + Math.max(sideways, Math.abs(dot(corner, up))) / slope;
  });
  return Math.max(...needed) / camera.zoom;
}

function plotlyCamera() {
  const [{ back }, distance] = [screenAxes(camera), eyeDistance()];
  const named = ([x, y, z]) => ({ x, y, z });
  const eye = camera.centre.map((value, axis) => value + distance * back[axis]);
  return { eye: named(eye), center: named(camera.centre), up: named([0, 0, 1]) };
}

// Gives a function from a place in m to its pixel in a figure and its depth. Behind the eye, the pixel is NaN.
function projection() {
  const [{ right, up, back }, distance] = [screenAxes(camera), eyeDistance()];
  const { clientWidth, clientHeight } = element("frame");
  const [x0, y0, z0] = frameCentre.map((value, axis) => value / size + camera.centre[axis]);
  return (x, y, z) => {
    const place = [x / size - x0, y / size - y0, z / size - z0];
    const depth = distance - dot(place, back);
    const scale = depth > 0 ? clientHeight / 2 / HALF_VIEW / depth : NaN;
    return [clientWidth / 2 + scale * dot(place, right), clientHeight / 2 - scale * dot(place, up), depth];
  };
}

// Each of these takes a movement of the pointer, in pixels.
function turnCamera(across, down) {
  camera.turn -= across / 150;
  camera.tilt = clamp(camera.tilt + down / 150, -MOST_TILT, MOST_TILT);
}

function shiftCamera(across, down) {
  const { right, up } = screenAxes(camera);
  const pixel = (2 * HALF_VIEW * eyeDistance()) / element("frame").clientHeight;
  camera.centre = camera.centre.map((value, axis) => value + pixel * (down * up[axis] - across * right[axis]));
}

// The place at that offset from the middle of the figure stays where it is.
function zoomCamera(factor, across = 0, down = 0) {
  shiftCamera(-across, -down);
  camera.zoom = clamp(camera.zoom * factor, 0.2, 50);
  shiftCamera(across, down);
}

const resetCamera = () => Object.assign(camera, homeCamera());
