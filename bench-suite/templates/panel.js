// @ts-check
// One machine's state, with each entry linked to its place in the tree.

/** Its nesting, its binder in an environment, and a node or a sign. @typedef {[number, ?number, number | string]} Entry */
/** @typedef { { lists: Entry[][], backtrackings: number } } Drawing */
/** @typedef { { from: number, step: number, transition: ?string, cells: string[], down: boolean, at: number, drawing: Drawing } } State */
/** @typedef { { machine: string, token: boolean, lists: string[], columns: string[], states: State[] } } Run */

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
  sea_v: "Passes an application to a variable, and pushes that variable's closure.",
  sea_nv: "Passes an application, and pushes its argument's closure, with only the bindings that it uses.",
  beta_w: "Drops the closure on top of the stack, since the abstraction's variable is never used.",
  beta_nw: "Binds the abstraction's variable to the closure on top of the stack.",
  sub: "Continues with the closure that the variable is bound to.",
  under: "Goes under an abstraction of the normal form, and binds its variable to a new probe.",
};

class Panel {
  /** @param {Run} run @param {Tree} tree */
  constructor(run, tree) {
    this.run = run;
    this.tree = tree;
    const template = /** @type {HTMLTemplateElement} */ (document.getElementById("panel"));
    this.section = /** @type {HTMLElement} */ (template.content.children[0].cloneNode(true));
    byId("machines").append(this.section);
    this.part(".machine").textContent = run.machine;
    this.lists = this.addFields(".lists", run.lists);
    this.cells = this.addFields(".cells", run.columns);
  }

  /** @param {string} selector */
  part(selector) {
    return /** @type {HTMLElement} */ (this.section.querySelector(selector));
  }

  /** @param {string} selector @param {string[]} titles */
  addFields(selector, titles) {
    return titles.map((title) => {
      this.part(selector).appendChild(document.createElement("dt")).textContent = title;
      return this.part(selector).appendChild(document.createElement("dd"));
    });
  }

  /** @param {State} state @param {string} note what the machine is doing, beyond its last transition */
  show({ step, transition, cells, down, drawing }, note) {
    const direction = this.run.token ? (down ? " ↓" : " ↑") : "";
    this.part(".move").textContent = `State ${step}${transition ? `, after ${transition}` : ""}${direction}`;
    this.part(".meaning").textContent = `${transition ? MEANINGS[transition] : "The run starts here."} ${note}`;
    this.cells.forEach((field, column) => (field.textContent = cells[column]));
    this.lists.forEach((field, list) => this.showList(field, drawing.lists[list]));
  }

  /** @param {HTMLElement} field @param {Entry[]} entries */
  showList(field, entries) {
    field.replaceChildren(entries.length ? "" : "ε");
    /** The list, and the entries that are open within it. */
    const open = [field];
    for (const [nesting, binder, target] of entries) {
      open.length = 1 + nesting;
      const box = open[open.length - 1].appendChild(document.createElement("span"));
      open.push(box);
      if (typeof target === "string" && binder === null) {
        box.textContent = target;
      } else {
        box.className = "entry";
        box.append(this.link(target, binder));
      }
    }
  }

  /** @param {number | string} target @param {?number} binder */
  link(target, binder) {
    const node = typeof target === "number" ? target : null;
    const button = document.createElement("button");
    const name = binder === null ? "" : `${this.tree.labels[binder].replace(/^[λ[]|←]$/g, "")}←`;
    button.textContent = name + (node === null ? target : this.excerpt(node));
    button.dataset.node = String(node ?? binder);
    const light = () => this.tree.light(node, binder);
    for (const start of ["pointerenter", "focus"]) button.addEventListener(start, light);
    for (const end of ["pointerleave", "blur"]) button.addEventListener(end, () => this.tree.light(null, null));
    button.addEventListener("click", () => (light(), this.tree.reveal(node ?? binder ?? 0)));
    return button;
  }

  /** The start of a subterm. @param {number} root */
  excerpt(root) {
    const { children, labels } = this.tree;
    /** @type {(id: number, bare: boolean) => (number | string)[]} */
    const bracketed = (id, bare) => (bare || !children[id].length ? [id] : ["(", id, ")"]);
    /** @type {(id: number) => (number | string)[]} */
    const pieces = (id) => {
      const [left, right] = children[id];
      if (right === undefined) return left === undefined ? [labels[id]] : [`${labels[id]}.`, left];
      if (labels[id] === "@") return [...bracketed(left, labels[left] === "@"), " ", ...bracketed(right, false)];
      return [...bracketed(left, false), labels[id].slice(0, -1), right, "]"];
    };
    /** @type {(number | string)[]} */
    const pending = [root];
    let text = "";
    while (pending.length && text.length < 16) {
      const next = pending.pop() ?? "";
      if (typeof next === "string") text += next;
      else pending.push(...pieces(next).reverse());
    }
    return pending.length ? `${text}…` : text;
  }
}
