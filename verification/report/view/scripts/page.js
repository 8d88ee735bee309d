// The controls beside the figures, and the start of the page.

// ---- Play

function showPicture() {
  const { motion, picture } = state;
  const time = motion?.isHistory ? motion.start + picture * motion.step : null;
  const title = (name, model) => name + (model.collapse !== null && time >= model.collapse ? ": collapsed" : "");
  element("clock").textContent = time === null ? "" : `${time.toFixed(2)} s, movements × ${motion.gain}`;
  element("bare-title").textContent = time === null ? "" : title("Bare", motion.models[0]);
  element("frame-title").textContent = time === null ? "" : title("With dampers", motion.models[1]);
  element("instant").value = picture;
  draw();
}

let lastTick = 0;
let isTicking = false;
function tick(now) {
  isTicking = state.playing;
  if (!isTicking) return;
  const passed = Math.floor((now - lastTick) / 1000 / state.motion.step);
  if (passed > 0) {
    // A big frame is slow to draw. It then plays slower, and never skips so much as to look still.
    state.picture = (state.picture + Math.min(passed, state.motion.isHistory ? 2 : 5)) % state.motion.pictures;
    lastTick = now;
    showPicture();
  }
  setTimeout(() => requestAnimationFrame(tick), 10);
}

function setPlaying(playing) {
  state.playing = playing;
  element("play").textContent = playing ? "Pause" : "Play";
  lastTick = performance.now();
  if (playing && !isTicking) requestAnimationFrame(tick);
  isTicking ||= playing;
}

function chooseMotion() {
  state.motion = motions[element("motion").value]?.make() ?? null;
  state.picture = 0;
  element("play").disabled = element("instant").disabled = !state.motion;
  element("instant").max = state.motion ? state.motion.pictures - 1 : 0;
  element("bare-part").hidden = !state.motion?.isHistory;
  showPicture();
  setPlaying(Boolean(state.motion));
}

// ---- The layout

function showLayout() {
  const panels = pickedPanels();
  const count = (isSo) => panels.filter(isSo).length;
  const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
  const [chevrons, filled, damped] = [(p) => p.type === "chevron", (p) => p.isFilled, (p) => p.hasDamper].map(count);
  element("bays").value = layoutText();
  if (document.activeElement === element("bays")) element("bays").select();
  element("copied").textContent = "";
  const braces = [[panels.length - chevrons, "diagonal"], [chevrons, "chevron"]].filter(([number]) => number);
  element("count").textContent = panels.length
    ? `${counted(panels.length + chevrons, "damper")}, in ${braces.map((brace) => counted(...brace)).join(" and ")}.`
    : "No bay is picked.";
  element("cautions").replaceChildren();
  const caution = (textContent) => add(element("cautions"), "li", { textContent });
  if (filled) caution(`A wall or a brace is already in ${counted(filled, "picked panel")}.`);
  if (damped) caution(`The model already has a damper in ${counted(damped, "picked panel")}.`);
  for (const choice of choices.filter(({ problem }) => problem)) {
    const onclick = () => changeLayout(() => setChoices(choices.filter((other) => other !== choice)));
    add(caution(`${choice.problem} `), "button", { textContent: "Drop it", onclick });
  }
  drawPlan();
}

// A history shows the dampers that were verified, so a change is shown at rest.
function changeLayout(change) {
  change();
  showLayout();
  if (!state.motion?.isHistory) return draw();
  element("motion").value = "";
  chooseMotion();
}

const pick = (panels) => changeLayout(() => togglePanels(panels));

function chooseStoreys({ target }) {
  const [from, to] = ["from", "to"].map(element);
  element("to-part").hidden = from.value === "";
  if (Number(to.value) < Number(from.value)) (target === from ? to : from).value = target.value;
  drawPlan();
}

async function copyLayout() {
  let isCopied = true;
  try {
    await navigator.clipboard.writeText(layoutText());
  } catch {
    element("bays").select(); // some browsers give a page from a file no clipboard
    isCopied = document.execCommand("copy");
  }
  element("copied").textContent = isCopied ? "Copied. If project.toml has a [dampers] table, replace only its bays." : "Press Ctrl+C to copy.";
}

// ---- The start

function showStoreys(isWanted) {
  element("storeys").querySelectorAll("input").forEach((box) => {
    box.checked = isWanted(box);
    state.hidden[box.checked ? "delete" : "add"](Number(box.value));
  });
  draw();
}

motions.forEach(({ title }, value) => add(element("motion"), "option", { textContent: title, value }));
scene.warnings.forEach((textContent) => add(element("warnings"), "li", { textContent }));
for (const value of scene.storeys.keys()) {
  for (const id of ["from", "to"]) add(element(id), "option", { textContent: storeyTitle(value), value });
}
[...scene.storeys.entries()].reverse().forEach(([value, storey]) => {
  const label = add(element("storeys"), "label");
  add(label, "input", { type: "checkbox", checked: true, value });
  label.append(` ${storey.name}`);
});
setChoices(presentChoices());
const parts = { motion: motions, bay: [...bays, ...choices], storey: scene.storeys, warning: scene.warnings };
for (const [name, items] of Object.entries(parts)) element(`${name}-part`).hidden = !items.length;
element("older").hidden = scene.format > 1;
// Across isolators there is one storey to choose, and no room for a chevron.
element("from-part").hidden = element("chevron").disabled = Boolean(scene.layout?.is_isolated);
element("restore").hidden = !choices.length;
element("plan").classList.toggle("flat", isFlat(1));

element("motion").onchange = chooseMotion;
element("play").onclick = () => setPlaying(!state.playing);
element("instant").oninput = (event) => {
  state.picture = Number(event.target.value);
  setPlaying(false);
  showPicture();
};
element("storeys").onchange = () => showStoreys((box) => box.checked);
element("all").onclick = () => showStoreys(() => true);
element("none").onclick = () => showStoreys(() => false);
element("from").onchange = element("to").onchange = chooseStoreys;
element("copy").onclick = copyLayout;
element("clear").onclick = () => changeLayout(() => setChoices([]));
element("restore").onclick = () => changeLayout(() => setChoices(presentChoices()));
element("bays").onfocus = element("bays").onclick = (event) => event.target.select();
element("zoom-in").onclick = () => [zoomCamera(1.25), aim()];
element("zoom-out").onclick = () => [zoomCamera(0.8), aim()];
element("reset").onclick = () => {
  resetCamera();
  Object.assign(planView, homePlan());
  aim();
  if (!element("bay-part").hidden) drawPlan();
};
["bare", "frame"].forEach(watchFigure);
watchPlan();

if (!element("bay-part").hidden) {
  showLayout();
  new ResizeObserver(drawPlan).observe(element("plan"));
}
addEventListener("resize", draw);
if (scene.histories.length) element("motion").value = 0;
chooseMotion();
