// @ts-check
"use strict";

/** @typedef { { label: string, parent: ?number, binder: ?number } } TreeNode */
/** @typedef { { step: number, transition: ?string, cells: string[], down: boolean, at: number } } State */

/** @type {(id: string) => HTMLInputElement} */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type { { nodes: TreeNode[], columns: string[], states: State[] } } */
const { nodes, columns, states } = JSON.parse(byId("data").textContent ?? "");

/** @type {Record<string, string>} */
const MEANINGS = {
  dot1: "Passes an application, and pushes a bullet for its argument.",
  dot2: "Passes an abstraction, which takes a bullet.",
  dot3: "Climbs past an application, which takes a bullet.",
  dot4: "Climbs past an abstraction, and pushes a bullet.",
  var: "Jumps from a variable to its binder, with the variable's position on the tape, to look for its argument.",
  arg: "Has found the argument, and enters it. The position moves from the tape to the log.",
  bt1: "Finds no argument at this level, so starts to backtrack to the position on top of the log.",
  bt2: "Ends the backtracking, at the variable that the tape names.",
  es: "Passes an explicit substitution.",
  es2: "Climbs past an explicit substitution.",
  var2: "Jumps from a variable into the term substituted for it.",
  var3: "Returns from a substituted term to its variable.",
  sea: "Passes an application, and pushes its argument's closure.",
  beta: "Binds the abstraction's variable to the closure on top of the stack.",
  sub: "Continues with the closure that the variable is bound to.",
};

/** @type {(parent: Element, tag: string, attributes: Record<string, string | number>) => Element} */
function draw(parent, tag, attributes) {
  const element = document.createElementNS(byId("tree").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return parent.appendChild(element);
}

// Nodes come in pre-order. Each subtree gets a strip of its own, wide enough for all its labels.
const widths = nodes.map((node) => 9.5 * [...node.label].length + 16);
const inner = nodes.map(() => 0);
const ends = nodes.map((_, id) => id);
/** @type {(id: number) => number} */
const strip = (id) => Math.max(inner[id], widths[id] + 26);
for (let id = nodes.length - 1; id > 0; id--) {
  const parent = nodes[id].parent ?? 0;
  inner[parent] += strip(id);
  ends[parent] = Math.max(ends[parent], ends[id]);
}
/** @type { { x: number, y: number, free: number }[] } */
const places = [];
nodes.forEach((node, id) => {
  const above = node.parent === null ? { x: 0, y: -22, free: 24 } : places[node.parent];
  const x = above.free + strip(id) / 2;
  above.free += strip(id);
  places.push({ x, y: above.y + 52, free: x - inner[id] / 2 });
});

const tree = byId("tree");
tree.setAttribute("width", String(strip(0) + 48));
tree.setAttribute("height", String(Math.max(...places.map((place) => place.y)) + 30));
nodes.forEach((node, id) => {
  const [from, to] = [places[node.parent ?? id], places[id]];
  draw(tree, "line", { x1: from.x, y1: from.y, x2: to.x, y2: to.y });
});
const link = draw(tree, "path", { id: "link" });
const shapes = nodes.map((node, id) => {
  const { x, y } = places[id];
  const group = draw(tree, "g", {});
  draw(group, "rect", { x: x - widths[id] / 2, y: y - 13, width: widths[id], height: 26, rx: 13 });
  draw(group, "text", { x, y }).textContent = node.label;
  return group;
});
const arrow = draw(tree, "text", { id: "arrow" });
const values = columns.map((column) => {
  byId("state").appendChild(document.createElement("dt")).textContent = column;
  return byId("state").appendChild(document.createElement("dd"));
});

let current = 0;
let timer = 0;

/** @type {(wanted: number) => void} */
function show(wanted) {
  current = Math.max(0, Math.min(states.length - 1, wanted));
  const { step, transition, cells, down, at } = states[current];
  const { x, y } = places[at];
  tree.style.setProperty("--token", down ? "#c25400" : "#0072b2");
  shapes.forEach((shape, id) => {
    shape.classList.toggle("here", id === at);
    shape.classList.toggle("within", id > at && id <= ends[at]);
    shape.classList.toggle("previous", id === states[current - 1]?.at);
  });
  arrow.setAttribute("x", String(x + widths[at] / 2 + 10));
  arrow.setAttribute("y", String(y - 2));
  arrow.textContent = down ? "↓" : "↑";
  const binder = places[nodes[at].binder ?? at];
  link.setAttribute("d", binder === places[at] ? "" : `M${x} ${y}Q${Math.min(x, binder.x) - 55} ${(y + binder.y) / 2} ${binder.x} ${binder.y}`);
  byId("move").textContent = `State ${step}` + (transition ? `, after ${transition}` : "") + (down ? " ↓" : " ↑");
  byId("meaning").textContent = transition ? MEANINGS[transition] : "The run starts here.";
  values.forEach((value, column) => (value.textContent = cells[column]));
  byId("slider").value = String(current);
  byId("first").disabled = byId("back").disabled = current === 0;
  byId("last").disabled = byId("forward").disabled = current === states.length - 1;
  const frame = byId("drawing");
  const [left, top] = [x - frame.scrollLeft, y - frame.scrollTop];
  if (left < 40 || left > frame.clientWidth - 40 || top < 20 || top > frame.clientHeight - 20) {
    frame.scrollTo(x - frame.clientWidth / 2, y - frame.clientHeight / 2);
  }
}

/** @type {() => void} */
function togglePlay() {
  clearInterval(timer);
  timer = timer ? 0 : setInterval(() => (current + 1 < states.length ? show(current + 1) : togglePlay()), 600);
  byId("play").textContent = timer ? "Pause" : "Play";
}

/** @type {[string, string, () => void][]} */
const ACTIONS = [
  ["first", "Home", () => show(0)],
  ["back", "ArrowLeft", () => show(current - 1)],
  ["play", "p", togglePlay],
  ["forward", "ArrowRight", () => show(current + 1)],
  ["last", "End", () => show(states.length)],
];
for (const [id, key, action] of ACTIONS) {
  byId(id).addEventListener("click", action);
  document.addEventListener("keydown", (event) => {
    if (event.key !== key || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  });
}
byId("slider").max = String(states.length - 1);
byId("slider").addEventListener("input", () => show(Number(byId("slider").value)));
if (states.length > 0) show(0);
