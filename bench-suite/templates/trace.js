// @ts-check
// Stepping through a run, by button, key and address.

/** @type { { nodes: TreeNode[], runs: Run[] } } */
const { nodes, runs } = JSON.parse(byId("data").textContent ?? "");
const [{ states, token }, kam] = runs;
const tree = new Tree(nodes);
const panels = runs.map((run) => new Panel(run, tree));

let current = 0;
let timer = 0;

/** @type {(index: number) => number} */
const level = (index) => states[index].drawing.backtrackings;

/** The entries of the log and the tape, by the node that each names. @type {(drawing: Drawing) => Map<number, string[]>} */
function tags({ lists }) {
  const found = new Map();
  lists.forEach((entries, list) => {
    entries.filter(([nesting]) => nesting === 0).forEach(([, , target], rank) => {
      if (typeof target === "number") found.set(target, [...(found.get(target) ?? []), `${"LT"[list]}${rank + 1}`]);
    });
  });
  return found;
}

/** @type {() => void} */
function showKam() {
  const state = kam.states.findLast(({ from }) => from <= current) ?? kam.states[0];
  const inStep = state.at === states[current].at && states[current].down && level(current) === 0;
  panels[1].show(state, inStep ? "In step with the IAM." : "Waits for the IAM.");
  tree.showRing(state.at);
}

/** @type {(wanted: number) => void} */
function show(wanted) {
  current = Math.max(0, Math.min(states.length - 1, wanted));
  const state = states[current];
  document.body.style.setProperty("--token", state.down ? "var(--down)" : "var(--up)");
  tree.light(null, null);
  tree.showToken(state.at, state.down, states[current - 1]?.at);
  if (token) tree.showTags(tags(state.drawing));
  panels[0].show(state, level(current) ? `Backtracking, ${level(current)} deep.` : "");
  if (kam) showKam();
  byId("slider").value = String(current);
  for (const id of ["first", "back", "back-over", "last-variable"]) byId(id).disabled = current === 0;
  for (const id of ["last", "forward", "over", "variable"]) byId(id).disabled = current === states.length - 1;
}

/** @type {(wanted: number) => void} */
function go(wanted) {
  show(wanted);
  try {
    history.replaceState(null, "", `#state=${states[current].step}`);
  } catch {
    // Browsers ration changes of the address, and a held key can use them up.
  }
}

/** @type {() => void} */
function openAddress() {
  const step = location.hash.match(/^#(?:state=)?(\d+)$/)?.[1];
  show(step === undefined ? 0 : Number(step) - states[0].step);
}

/** Goes by steps of `way` to the first state that `stops`, or to the end. @type {(way: number, stops: (index: number) => boolean) => void} */
function seek(way, stops) {
  let index = current + way;
  while (states[index] && !stops(index)) index += way;
  go(index);
}

/** Over the backtracking that comes next, or else out of the present one; outside any, one step. @type {(way: number) => void} */
function stepOver(way) {
  const deepens = states[current + way] && level(current + way) > level(current);
  const target = deepens ? level(current) : Math.max(0, level(current) - 1);
  seek(way, (index) => level(index) <= target);
}

/** @type {(way: number) => void} */
function stepToVariable(way) {
  const isVariable = (/** @type {State} */ { at, down }) => down && !tree.children[at].length;
  seek(way, (index) => isVariable(states[index]) && level(index) <= level(current));
}

/** @type {() => void} */
function togglePlay() {
  clearInterval(timer);
  timer = timer ? 0 : setInterval(() => (current + 1 < states.length ? go(current + 1) : togglePlay()), 600);
  byId("play").textContent = timer ? "Pause" : "Play";
}

/** @type {(factor: number) => void} */
function zoom(factor) {
  tree.zoom(factor, tree.onScreen(states[current].at));
  tree.reveal(states[current].at);
}

/** @type {[string, string[], () => void][]} */
const ACTIONS = [
  ["first", ["Home"], () => go(0)],
  ["last-variable", ["V"], () => stepToVariable(-1)],
  ["back-over", ["O"], () => stepOver(-1)],
  ["back", ["ArrowLeft"], () => go(current - 1)],
  ["play", ["p"], togglePlay],
  ["forward", ["ArrowRight"], () => go(current + 1)],
  ["over", ["o"], () => stepOver(1)],
  ["variable", ["v"], () => stepToVariable(1)],
  ["last", ["End"], () => go(states.length)],
  ["zoom-in", ["+", "="], () => zoom(1.3)],
  ["zoom-out", ["-"], () => zoom(1 / 1.3)],
  ["fit", ["f"], () => tree.fit()],
];
for (const [id, keys, action] of ACTIONS) {
  byId(id).addEventListener("click", action);
  document.addEventListener("keydown", (event) => {
    if (!keys.includes(event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  });
}

// The link goes both ways: a node lights the entries that name it.
tree.shapes.forEach((shape, id) => {
  const entries = () => document.querySelectorAll(`.entry button[data-node="${id}"]`);
  shape.addEventListener("pointerenter", () => entries().forEach((entry) => entry.classList.add("lit")));
  shape.addEventListener("pointerleave", () => entries().forEach((entry) => entry.classList.remove("lit")));
});

byId("over").hidden = byId("back-over").hidden = !token;
byId("on-kam").hidden = !kam;
byId("on-token").hidden = !token;
byId("slider").max = String(states.length - 1);
byId("slider").addEventListener("input", () => go(Number(byId("slider").value)));
window.addEventListener("hashchange", openAddress);
tree.fit();
// A tree too large to read whole opens around the token.
if (tree.view.scale < Tree.LEGIBLE) tree.zoom(0.8 / tree.view.scale, { x: tree.svg.clientWidth / 2, y: 0 });
openAddress();
