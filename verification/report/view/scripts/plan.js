// The plan: each bay of the chosen storeys as a line. It is drawn by hand, in pixels, so that a whole
// line can be clicked.

const PLAN_MARGIN = { left: 46, right: 14, top: 20, bottom: 38 };
const PLAN_REACH = 10; // pixels
const homePlan = () => ({ zoom: 1, centre: frameCentre.slice(0, 2) });
const planView = homePlan();
let planLines = []; // each with its panels and its two ends in pixels

// Those that a click in the plan is about.
function chosenPanels(bay) {
  const [from, to] = ["from", "to"].map((id) => element(id).value);
  const isChosen = (panel) =>
    from === "" ? bay.usual.includes(panel.storey) || pickOf(panel) : Number(from) <= panel.storey && panel.storey <= Number(to);
  return bay.panels.filter((panel) => isOffered(panel) && isChosen(panel));
}

// The middle of the drawing in pixels, and the pixels in a metre.
function planFrame() {
  const [{ clientWidth, clientHeight }, { left, right, top, bottom }] = [element("plan"), PLAN_MARGIN];
  const room = [clientWidth - left - right, clientHeight - top - bottom];
  const fits = room.map((pixels, axis) => pixels / Math.max(bounds[axis][1] - bounds[axis][0], 1e-3));
  return { middle: [left + room[0] / 2, top + room[1] / 2], scale: planView.zoom * Math.max(Math.min(...fits), 1e-6) };
}

function roundValues(low, high, leastStep) {
  const decade = 10 ** Math.floor(Math.log10(leastStep));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= leastStep);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, at) => Number(((first + at) * step).toPrecision(12)));
}

function panelKind(panels) {
  if (panels.some(pickOf)) return "picked";
  return panels.some((panel) => panel.hasDamper) ? "damped" : panels.some((panel) => panel.isFilled) ? "filled" : "free";
}

function drawPlan() {
  const [plan, { middle, scale }, [x0, y0]] = [element("plan"), planFrame(), planView.centre];
  const pixel = ([x, y]) => [middle[0] + scale * (x - x0), middle[1] - scale * (y - y0)];
  const { clientWidth: width, clientHeight: height } = plan;
  plan.replaceChildren();
  for (const x of roundValues(x0 + (30 - middle[0]) / scale, x0 + (width - 8 - middle[0]) / scale, 45 / scale)) {
    addShape(plan, "text", { x: pixel([x, 0])[0], y: height - 20 }, x);
  }
  for (const y of isFlat(1) ? [] : roundValues(y0 + (middle[1] + 30 - height) / scale, y0 + (middle[1] - 18) / scale, 35 / scale)) {
    addShape(plan, "text", { x: 17, y: pixel([0, y])[1] }, y);
  }
  addShape(plan, "text", { x: middle[0], y: height - 7 }, "X [m]");
  if (!isFlat(1)) addShape(plan, "text", { x: 17, y: 7 }, "Y [m]");

  planLines = bays.map(chosenPanels).filter((panels) => panels.length).map((panels) => {
    const ends = [3, 2].map((corner) => pixel(placeOf(atRest, panels[0].corners[corner])));
    return { panels, ends, kind: panelKind(panels) };
  });
  const kinds = Object.keys(PANEL_LOOKS);
  planLines.sort((a, b) => kinds.indexOf(b.kind) - kinds.indexOf(a.kind));
  for (const line of planLines) drawPlanLine(plan, line);
  addShape(plan, "polyline", { class: "pointed" });
}

function drawPlanLine(plan, { panels, ends: [start, end], kind }) {
  const length = Math.hypot(end[0] - start[0], end[1] - start[1]);
  const at = (share) => start.map((value, axis) => value + share * (end[axis] - value));
  const [[x1, y1], [x2, y2], [x, y]] = [0.08, 0.92, 0.5].map(at); // with a gap at each column
  const stroke = (color, share) => ({ x1, y1, x2, y2, stroke: color, "stroke-width": share * clamp(length / 7, 2, 7) });
  const under = panelKind(panels.map((panel) => ({ ...panel, key: null })));
  if (kind === "picked" && under !== "free") addShape(plan, "line", stroke(PANEL_LOOKS[under].color, 1.9));
  const shape = addShape(plan, "line", { class: `bay ${kind}`, ...stroke(PANEL_LOOKS[kind].color, 1) });
  shape.dataset.between = JSON.stringify(panels[0].bay.between);
  if (kind !== "picked") return;
  if (!panels.every(pickOf)) shape.setAttribute("stroke-dasharray", "4 3");
  const types = new Set(panels.map((panel) => pickOf(panel)?.type));
  const sign = (types.has("diagonal") ? "/" : "") + (types.has("chevron") ? "Λ" : "");
  if (length < 24) return;
  addShape(plan, "circle", { cx: x, cy: y, r: 8, fill: BLUE });
  addShape(plan, "text", { class: "sign", x, y }, sign);
}

// Where lines overlap, a bay that only the project names goes first, and then the nearest middle.
function planLineAt(x, y) {
  const miss = ({ ends: [start, end], panels }) => distanceToSegment(x, y, start, end)
    + (panels[0].bay.isProjects ? -1 : Math.hypot(x - (start[0] + end[0]) / 2, y - (start[1] + end[1]) / 2) / 50);
  return planLines.filter(({ ends }) => distanceToSegment(x, y, ...ends) <= PLAN_REACH).sort((a, b) => miss(a) - miss(b))[0];
}

function watchPlan() {
  const plan = element("plan");
  const outline = (ends = []) => plan.querySelector(".pointed")?.setAttribute("points", ends.join(" "));
  const shift = (across, down) => {
    const { scale } = planFrame();
    planView.centre = [planView.centre[0] - across / scale, planView.centre[1] + down / scale];
  };
  followGestures(plan, {
    point(x, y) {
      const line = planLineAt(x, y);
      outline(line?.ends);
      showTip(line ? panelsText(line.panels) : "", plan, x, y);
    },
    leave: () => [outline(), hideTip()],
    click(x, y) {
      const line = planLineAt(x, y);
      if (line) pick(line.panels);
    },
    drag: (across, down) => [shift(across, down), drawPlan()],
    zoom(factor, x, y) {
      const { middle } = planFrame();
      shift(middle[0] - x, middle[1] - y);
      planView.zoom = clamp(planView.zoom * factor, 1, 50);
      shift(x - middle[0], y - middle[1]);
      if (planView.zoom === 1) Object.assign(planView, homePlan());
      drawPlan();
    },
  });
}
