// @ts-check
// The term as a tree that can be zoomed and moved.

/** @typedef { { label: string, parent: ?number, binder: ?number } } TreeNode */
/** @typedef { { x: number, y: number } } Point */

/** @type {(id: string) => HTMLInputElement} */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

class Tree {
  static ROW = 46;
  static GAP = 14;
  /** Below this scale the labels cannot be read. */
  static LEGIBLE = 0.5;

  /** @param {TreeNode[]} nodes in pre-order */
  constructor(nodes) {
    this.nodes = nodes;
    this.svg = byId("tree");
    /** @type {number[][]} */
    this.children = nodes.map(() => []);
    nodes.forEach((node, id) => node.parent !== null && this.children[node.parent].push(id));
    this.labels = Tree.numberOccurrences(nodes);
    this.widths = this.labels.map((label) => 9 * [...label].length + 14);
    /** The last node of each subtree. */
    this.ends = nodes.map((_, id) => id);
    for (let id = nodes.length - 1; id >= 0; id--) this.ends[id] = this.ends[this.children[id].at(-1) ?? id];
    this.places = this.layOut();
    this.shapes = this.drawNodes();
    this.view = { x: 0, y: 0, scale: 1 };
    this.isFitted = true;
    this.listen();
  }

  /** Tells apart the occurrences of a variable that has several. @param {TreeNode[]} nodes */
  static numberOccurrences(nodes) {
    const counts = nodes.map(() => 0);
    const numbers = nodes.map((node) => (node.binder === null ? 0 : ++counts[node.binder]));
    /** @type {(number: number) => string} */
    const lowered = (number) => [...String(number)].map((digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]).join("");
    return nodes.map(({ label, binder }, id) => label + (binder !== null && counts[binder] > 1 ? lowered(numbers[id]) : ""));
  }

  /** Pushes two subtrees together until they nearly touch on some row. @returns {Point[]} */
  layOut() {
    const offsets = this.nodes.map(() => 0);
    /** For each subtree still to be placed, its left and right edge on each row. @type {Map<number, number[][]>} */
    const outlines = new Map();
    for (let id = this.nodes.length - 1; id >= 0; id--) {
      const [left = [], right = []] = this.children[id].map((child) => outlines.get(child));
      const needs = left.slice(0, right.length).map((edges, row) => edges[1] - right[row][0] + Tree.GAP);
      const half = Math.max(0, ...needs) / 2;
      const outline = [[-this.widths[id] / 2, this.widths[id] / 2]];
      for (let row = 0; row < Math.max(left.length, right.length); row++) {
        const [from, to] = [left[row] ? left[row][0] - half : right[row][0] + half, right[row] ? right[row][1] + half : left[row][1] - half];
        outline.push([from, to]);
      }
      this.children[id].forEach((child, side) => {
        offsets[child] = side ? half : -half;
        outlines.delete(child);
      });
      outlines.set(id, outline);
    }
    const rows = outlines.get(0) ?? [];
    const [from, to] = [Math.min(...rows.map((edges) => edges[0])), Math.max(...rows.map((edges) => edges[1]))];
    this.size = { x: to - from + 70, y: (rows.length - 1) * Tree.ROW + 70 };
    /** @type {Point[]} */
    const places = [];
    this.nodes.forEach(({ parent }, id) => {
      const above = parent === null ? { x: 35 - from, y: 30 - Tree.ROW } : places[parent];
      places.push({ x: above.x + offsets[id], y: above.y + Tree.ROW });
    });
    return places;
  }

  /** @param {Element} parent @param {string} tag @param {Record<string, string | number>} attributes */
  draw(parent, tag, attributes) {
    return Tree.set(parent.appendChild(document.createElementNS(this.svg.namespaceURI, tag)), attributes);
  }

  /** @param {Element} element @param {Record<string, string | number>} attributes */
  static set(element, attributes) {
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    return element;
  }

  /** @param {number} id @param {number} margin */
  outline(id, margin) {
    const [{ x, y }, width, height] = [this.places[id], this.widths[id] + 2 * margin, 24 + 2 * margin];
    return { x: x - width / 2, y: y - height / 2, width, height, rx: height / 2 };
  }

  /** @returns {Element[]} */
  drawNodes() {
    const sheet = this.draw(this.svg, "g", { id: "sheet" });
    this.nodes.forEach((node, id) => {
      const [from, to] = [this.places[node.parent ?? id], this.places[id]];
      this.draw(sheet, "line", { x1: from.x, y1: from.y, x2: to.x, y2: to.y });
    });
    ["link", "pointed"].forEach((id) => this.draw(sheet, "path", { id }));
    const shapes = this.labels.map((label, id) => {
      const group = this.draw(sheet, "g", {});
      this.draw(group, "rect", this.outline(id, 0));
      this.draw(group, "text", this.places[id]).textContent = label;
      return group;
    });
    this.draw(sheet, "rect", { id: "ring" });
    this.draw(sheet, "g", { id: "tags" });
    this.draw(sheet, "text", { id: "arrow" });
    return shapes;
  }

  /** The curve from a variable to its binder. @param {?number} id */
  bond(id) {
    const binder = id === null ? null : this.nodes[id].binder;
    if (id === null || binder === null) return "";
    const [from, to] = [this.places[id], this.places[binder]];
    return `M${from.x} ${from.y}Q${Math.min(from.x, to.x) - 55} ${(from.y + to.y) / 2} ${to.x} ${to.y}`;
  }

  /** @param {number} at @param {boolean} down @param {number | undefined} before */
  showToken(at, down, before) {
    this.shapes.forEach((shape, id) => {
      shape.classList.toggle("here", id === at);
      shape.classList.toggle("within", id > at && id <= this.ends[at]);
      shape.classList.toggle("previous", id === before);
    });
    const { x, y } = this.places[at];
    Tree.set(byId("arrow"), { x: x + this.widths[at] / 2 + 7, y: y - 22 }).textContent = down ? "↓" : "↑";
    byId("link").setAttribute("d", this.bond(at));
    this.reveal(at);
  }

  /** @param {number} at */
  showRing(at) {
    Tree.set(byId("ring"), this.outline(at, 4));
  }

  /** @param {Map<number, string[]>} tags what to write under each node */
  showTags(tags) {
    byId("tags").replaceChildren();
    for (const [id, texts] of tags) {
      const { x, y } = this.places[id];
      this.draw(byId("tags"), "text", { x, y: y + 23 }).textContent = texts.slice(0, 2).join(" ") + (texts.length > 2 ? "…" : "");
    }
  }

  /** Lights a node with its subtree, and a binder. @param {?number} at @param {?number} binder */
  light(at, binder) {
    this.shapes.forEach((shape, id) => shape.classList.toggle("lit", id === binder || (at !== null && id >= at && id <= this.ends[at])));
    byId("pointed").setAttribute("d", this.bond(at));
  }

  /** @param {Partial<Tree["view"]>} change */
  move(change) {
    const { x, y, scale } = Object.assign(this.view, change);
    byId("sheet").setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
  }

  /** The scale at which the whole tree shows. */
  fittingScale() {
    return Math.min(1.4, this.svg.clientWidth / this.size.x, this.svg.clientHeight / this.size.y);
  }

  fit() {
    const scale = this.fittingScale();
    this.move({ scale, x: (this.svg.clientWidth - scale * this.size.x) / 2, y: (this.svg.clientHeight - scale * this.size.y) / 2 });
    this.isFitted = true;
  }

  /** @param {number} factor @param {Point} fixed the place on the screen that stays */
  zoom(factor, fixed) {
    const scale = Math.max(this.fittingScale() / 2, Math.min(4, this.view.scale * factor));
    const ratio = scale / this.view.scale;
    this.move({ scale, x: fixed.x - ratio * (fixed.x - this.view.x), y: fixed.y - ratio * (fixed.y - this.view.y) });
    this.isFitted = false;
  }

  /** @param {number} id @returns {Point} */
  onScreen(id) {
    const { x, y, scale } = this.view;
    return { x: x + scale * this.places[id].x, y: y + scale * this.places[id].y };
  }

  /** Moves a node to the middle if it is out of sight. @param {number} id */
  reveal(id) {
    const [{ x, y }, width, height] = [this.onScreen(id), this.svg.clientWidth, this.svg.clientHeight];
    if (this.isFitted || (x > 30 && x < width - 30 && y > 20 && y < height - 30)) return;
    this.move({ x: this.view.x + width / 2 - x, y: this.view.y + height / 2 - y });
  }

  listen() {
    /** @type {?Point} */
    let held = null;
    this.svg.addEventListener("pointerdown", (event) => (held = { x: event.clientX - this.view.x, y: event.clientY - this.view.y }));
    for (const end of ["pointerup", "pointercancel"]) window.addEventListener(end, () => (held = null));
    window.addEventListener("pointermove", (event) => {
      if (!held) return;
      this.move({ x: event.clientX - held.x, y: event.clientY - held.y });
      this.isFitted = false;
    });
    this.svg.addEventListener("wheel", (event) => {
      const frame = this.svg.getBoundingClientRect();
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), { x: event.clientX - frame.left, y: event.clientY - frame.top });
    }, { passive: false });
    window.addEventListener("resize", () => this.isFitted && this.fit());
  }
}
