// The layout that the user makes, and its lines for project.toml. Every panel comes from layout.py:
// the page has no rule of its own for where a bay's dampers go.

const PANEL_LOOKS = {
  picked: { name: "Picked", color: BLUE },
  damped: { name: "Panel with the model's own damper", color: ORANGE },
  filled: { name: "Panel with a wall or a brace", color: BROWN },
  free: { name: "Free", color: "#b9d3ea" },
};

// Corners run from the first line's foot to the second's foot, its head, and the first's head.
const asPanel = ([storey, isFilled, hasDamper, ...corners]) =>
  ({ storey, isFilled, hasDamper, corners, key: [...corners].sort().join() });

// A choice is one entry of `bays`. It keeps the project's own words, `written`, until it is changed.
const presentChoices = () => (scene.layout?.present ?? []).map((choice) =>
  ({ ...choice, panels: choice.panels.map((panel) => ({ ...asPanel(panel), isBuilt: scene.histories.length > 0 })) }));
let choices = [];
let picks = new Map(); // the choice that fills each panel, by the panel's key

const bays = (scene.layout?.bays ?? []).map((bay) => ({ ...bay, panels: bay.panels.map(asPanel) }));
const knownKeys = new Set(bays.flatMap((bay) => bay.panels.map((panel) => panel.key)));
// The project may name what the page would not offer, such as a bay that passes a column.
for (const { between, panels } of presentChoices()) {
  const own = panels.filter((panel) => !knownKeys.has(panel.key));
  own.forEach((panel) => knownKeys.add(panel.key));
  if (own.length) bays.push({ between, panels: own, usual: own.map((panel) => panel.storey), isProjects: true });
}
const allPanels = bays.flatMap((bay) => bay.panels.map((panel) => Object.assign(panel, { bay })));

const pickOf = (panel) => picks.get(panel.key);
const isOffered = (panel) => !panel.bay.isProjects || picks.has(panel.key);
const pickedPanels = () => choices.flatMap(({ type, panels }) => panels.map((panel) => ({ ...panel, type })));

function setChoices(wanted) {
  choices = wanted;
  picks = new Map(choices.flatMap((choice) => choice.panels.map((panel) => [panel.key, choice])));
}

const chosenType = () => (element("type").value === "chevron" ? "chevron" : "diagonal");

// A click drops panels that all have the chosen type already, whichever way their diagonals lean.
const wouldDrop = (panels) =>
  panels.every((panel) => pickOf(panel)?.type === chosenType() || panel.bay.isProjects);

// Gives the chosen type to some panels of one bay, or drops them.
function togglePanels(panels) {
  const [isDropped, keys] = [wouldDrop(panels), new Set(panels.map((panel) => panel.key))];
  const kept = choices.flatMap((choice) => {
    const left = choice.panels.filter((panel) => !keys.has(panel.key));
    if (left.length === choice.panels.length) return [choice];
    return left.length ? [{ ...choice, panels: left, written: undefined }] : [];
  });
  if (isDropped) return setChoices(kept);

  const { bay } = panels[0];
  const [type, isReversed] = [chosenType(), element("type").value === "reversed" && bay.is_reversible];
  const between = isReversed ? [...bay.between].reverse() : bay.between;
  const added = panels.map(({ corners: [a, b, c, d], ...panel }) => ({ ...panel, corners: isReversed ? [b, a, d, c] : [a, b, c, d] }));
  const same = kept.find((choice) =>
    choice.type === type && choice.panels.length && choice.between.every((label, end) => label === between[end]));
  const choice = { between, type, usual: bay.usual, panels: [...(same?.panels ?? []), ...added] };
  setChoices(same ? kept.map((other) => (other === same ? choice : other)) : [...kept, choice]);
}

// Storeys that are counted from zero, as runs that are counted from one: ["1-3", "5"].
function storeyRuns(storeys) {
  const runs = [];
  for (const storey of [...storeys].sort((a, b) => a - b)) {
    if (runs.at(-1)?.[1] === storey) runs.at(-1)[1]++;
    else runs.push([storey + 1, storey + 1]);
  }
  return runs.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
}

function storeyTitle(storey) {
  const { name } = scene.storeys[storey];
  return name === `${storey + 1}` ? name : `${storey + 1} (${name})`;
}

function panelsText(panels) {
  const where = (isSo) => storeyRuns(panels.filter(isSo).map((panel) => panel.storey)).join(", ");
  const facts = [
    ["Wall or brace", where((panel) => panel.isFilled)],
    ["The model's own damper", where((panel) => panel.hasDamper)],
    ["Diagonal", where((panel) => pickOf(panel)?.type === "diagonal")],
    ["Chevron", where((panel) => pickOf(panel)?.type === "chevron")],
  ];
  return [
    `Bay ${panels[0].bay.between.join(" to ")}, storey ${panels.length > 1 ? where(() => true) : storeyTitle(panels[0].storey)}`,
    ...facts.filter(([, storeys]) => storeys).map(([fact, storeys]) => `${fact} in storey ${storeys}`),
    wouldDrop(panels) ? "Click to drop" : `Click for a ${chosenType()}`,
  ].join("\n");
}

// JSON's escapes are TOML's too, but JSON leaves the control character DEL as it is.
const quoted = (text) => JSON.stringify(text).replaceAll("\x7f", "\\u007f");

function choiceText({ between, type, panels, usual, written }) {
  const pair = `[${between.map(quoted).join(", ")}]`;
  const storeys = panels.map((panel) => panel.storey);
  const isUsual = storeys.length === usual?.length && storeys.every((storey) => usual.includes(storey));
  const named = written === undefined ? !isUsual && quoted(storeyRuns(storeys).join(", ")) : written;
  if (!named && type === "diagonal") return pair;
  return `{ between = ${pair}${named ? `, storeys = ${named}` : ""}, type = ${quoted(type)} }`;
}

function layoutText() {
  const lines = choices.map((choice) => `  ${choiceText(choice)},\n`).join("");
  return `[dampers]\nbays = [${lines && `\n${lines}`}]\n`;
}
