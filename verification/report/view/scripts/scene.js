// The scene of scene.py, and what the user has chosen to see of it. A label reaches the page only as
// textContent, since Plotly would read tags in any text that it is given.
"use strict";

const element = (id) => document.getElementById(id);
// A stored scene may be older than some of its keys.
const scene = { isolators: [], legs: [], layout: null, ...JSON.parse(element("scene").textContent) };
const [INK, GREY, BLUE, ORANGE, GREEN] = ["#1c232b", "#7b8590", "#0b66b3", "#d1490f", "#14855f"];
const [BROWN, PURPLE, PALE_ORANGE] = ["#8a6a3b", "#8a1fa8", "#f2a477"];
const SWAY_SHARE = 0.07; // of the frame's size: how far the largest movement is drawn

const atRest = Float64Array.from(scene.places);
const state = { hidden: new Set(), motion: null, picture: 0, playing: false };

const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const extent = (values) => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

const bounds = [0, 1, 2].map((axis) => extent(atRest.filter((_, at) => at % 3 === axis)));
const size = Math.max(...bounds.map(([low, high]) => high - low), 1e-3);

const between = (places, first, second, share = 0.5) =>
  [0, 1, 2].map((axis) => (1 - share) * places[3 * first + axis] + share * places[3 * second + axis]);
const placeOf = (places, node) => between(places, node, node);

function storeyAt(z) {
  const number = scene.storeys.findIndex((storey) => z <= storey.level + 1e-3);
  return number < 0 ? scene.storeys.length - 1 : number;
}
const storeyOfNode = scene.nodes.map((_, node) => storeyAt(atRest[3 * node + 2]));
const isShown = (...nodes) => !state.hidden.has(Math.max(...nodes.map((node) => storeyOfNode[node])));
const shownLines = (lines) => lines.filter(([first, second]) => isShown(first, second));

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function addShape(parent, tag, attributes, text = "") {
  const shape = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
  shape.textContent = text;
  return shape;
}
