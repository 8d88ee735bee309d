// Tells clicks, drags and zooms apart, and shows the tip beside the pointer.

const CLICK_REACH = 4; // pixels: a press that moves further is a drag

// `handlers` take pixels within the surface: point(x, y), leave(), click(x, y),
// drag(across, down, isShift) and zoom(factor, x, y).
function followGestures(surface, handlers) {
  const pressed = new Map(); // where each pointer that is down was last seen
  let start = null; // of a press that may still be a click
  const pixel = ({ clientX, clientY }) => {
    const { left, top } = surface.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

  surface.onpointerdown = (event) => {
    pressed.set(event.pointerId, pixel(event));
    // On a Mac, a click with Ctrl is a right click.
    start = event.button === 0 && !event.ctrlKey && pressed.size === 1 ? pixel(event) : null;
    surface.setPointerCapture(event.pointerId);
  };
  surface.onpointermove = (event) => {
    const [here, before] = [pixel(event), pressed.get(event.pointerId)];
    if (!before) return handlers.point(...here);
    if (start && apart(here, start) < CLICK_REACH) return;
    start = null;
    handlers.leave();
    pressed.set(event.pointerId, here);
    const finger = [...pressed.values()].find((other) => other !== here);
    if (finger) handlers.zoom(apart(here, finger) / apart(before, finger) || 1, ...finger);
    else handlers.drag(here[0] - before[0], here[1] - before[1], event.buttons !== 1 || event.shiftKey || event.ctrlKey);
  };
  surface.onpointerup = surface.onpointercancel = (event) => {
    pressed.delete(event.pointerId);
    if (start && event.type === "pointerup") {
      handlers.click(...start);
      handlers.point(...start);
    }
    start = null;
  };
  surface.onpointerleave = handlers.leave;
  surface.oncontextmenu = (event) => event.preventDefault();
  surface.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : 30);
    handlers.leave();
    handlers.zoom(Math.exp(-clamp(pixels, -400, 400) / 600), ...pixel(event));
  }, { passive: false });
}

function distanceToSegment(x, y, [x1, y1], [x2, y2]) {
  const [across, down] = [x2 - x1, y2 - y1];
  const share = clamp(((x - x1) * across + (y - y1) * down) / (across * across + down * down) || 0, 0, 1);
  return Math.hypot(x - x1 - share * across, y - y1 - share * down);
}

const hideTip = () => (element("tip").hidden = true);

function showTip(text, surface, x, y) {
  const [tip, box] = [element("tip"), surface.getBoundingClientRect()];
  Object.assign(tip, { textContent: text, hidden: !text });
  const beside = (at, length, room) => `${Math.max(at + 14 + length > room ? at - 14 - length : at + 14, 0)}px`;
  tip.style.left = beside(box.left + x, tip.offsetWidth, innerWidth);
  tip.style.top = beside(box.top + y, tip.offsetHeight, innerHeight);
}
