// Draws the derivations of each program from its data, a step when it is first unfolded.
// Whatever comes from a program is set as text, never as markup.

/**
 * A step. Its texts are positions in `Data.texts`, and its place is counted in tokens.
 * @typedef {[
 *   within: number | null,
 *   constant: number | null,
 *   rule: number,
 *   judgment: [before: number, subject: number, after: number],
 *   place: [start: number, headEnd: number, end: number],
 *   contexts: [letter: number, context: number | null][],
 *   conditions: [rule: number, judgment: number][],
 * ]} Step
 *
 * @typedef {object} Data
 * @property {string[]} texts
 * @property {[earlier: number | null, declaration: number][]} contexts
 * @property {Step[][]} derivations Each in preorder.
 */

/** How near to the edge of the window a marked piece may be, in pixels. */
const MARGIN = 40;

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} content
 * @returns {HTMLElement}
 */
function element(tag, className, ...content) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...content);
  return made;
}

/**
 * @param {ParentNode} parent
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
function all(parent, selector) {
  return [...parent.querySelectorAll(selector)].filter((found) => found instanceof HTMLElement);
}

/** The place of each rule on the page, by its name in the signature. */
const RULES = new Map(
  all(document, ".rule").map((rule) => [all(rule, ".name")[0].textContent, rule.id]),
);

/**
 * The report's name for a rule: `id/t_call` is T_CALL.
 * @param {string} rule
 * @returns {string}
 */
function reportName(rule) {
  return rule.slice(rule.indexOf("/") + 1).toUpperCase();
}

/**
 * @param {string} rule
 * @returns {HTMLElement}
 */
function ruleLink(rule) {
  const link = element("a", "by", reportName(rule));
  if (RULES.has(rule)) link.setAttribute("href", `#${RULES.get(rule)}`);
  return link;
}

/** One derivation, beside the program that it is about. */
class Derivation {
  /**
   * @param {HTMLElement} program
   * @param {Data} data
   * @param {Step[]} steps
   */
  constructor(program, data, steps) {
    this.data = data;
    this.steps = steps;
    this.tokens = all(program, ".source .line > :not(.comment)");
    this.prover = all(program, ".prover")[0];
    this.detail = all(program, ".detail")[0];
    this.tree = element("ul", "steps");
    this.tree.setAttribute("role", "tree");
    this.tree.setAttribute("aria-label", "Steps");
    this.tree.addEventListener("keydown", (event) => this.press(event));
    /** @type {Map<number, HTMLElement>} */
    this.items = new Map();
    /** @type {number[][]} */
    this.premises = steps.map(() => []);
    this.selected = 0;
    steps.forEach(([within], step) => {
      if (within !== null) this.premises[within].push(step);
    });
    steps.forEach(([within, , , , [start]], step) => {
      if (within !== null) return;
      this.draw(this.tree, step);
      const isIncluded = this.tokens[start].closest("details") !== null;
      this.unfold(step, !isIncluded);
    });
    this.items.get(0)?.setAttribute("tabindex", "0");
    // Tabbing to the steps selects the one that gets the focus.
    this.tree.addEventListener("keyup", ({ key }) => key === "Tab" && this.select(this.selected));
  }

  /**
   * The item of `step`, after unfolding the steps around it.
   * @param {number} step
   * @returns {HTMLElement}
   */
  item(step) {
    const within = this.steps[step][0];
    if (within !== null) this.unfold(within, true);
    return /** @type {HTMLElement} */ (this.items.get(step));
  }

  /**
   * @param {number} step
   * @returns {HTMLElement}
   */
  judgment(step) {
    const [before, subject, after] = this.steps[step][3].map((text) => this.data.texts[text]);
    return element("code", "claim", before, element("b", "", subject), after);
  }

  /**
   * @param {HTMLElement} list
   * @param {number} step
   */
  draw(list, step) {
    const [, constant, rule] = this.steps[step];
    if (constant !== null) {
      list.append(element("li", "constant", `cst ${this.data.texts[constant]}`));
      list.lastElementChild?.setAttribute("role", "none");
    }
    const fold = element("span", "fold");
    const name = element("span", "by", reportName(this.data.texts[rule]));
    const row = element("div", "row", fold, name, this.judgment(step));
    const item = element("li", "", row);
    item.setAttribute("role", "treeitem");
    item.dataset.step = String(step);
    item.tabIndex = -1;
    row.addEventListener("click", (event) => {
      const isOpen = item.ariaExpanded === "true";
      const isToggle = event.target === fold || item.ariaSelected === "true";
      this.unfold(step, !(isOpen && isToggle));
      this.select(step);
    });
    this.items.set(step, item);
    list.append(item);
    if (this.premises[step].length > 0) item.ariaExpanded = "false";
  }

  /**
   * @param {number} step
   * @param {boolean} isOpen
   */
  unfold(step, isOpen) {
    if (this.premises[step].length === 0) return;
    const item = this.item(step);
    item.ariaExpanded = String(isOpen);
    if (isOpen && item.children.length === 1) {
      const group = element("ul", "");
      group.setAttribute("role", "group");
      item.append(group);
      for (const premise of this.premises[step]) this.draw(group, premise);
      // One click opens a whole chain.
      if (this.premises[step].length === 1) this.unfold(this.premises[step][0], true);
    }
  }

  /**
   * Marks `step` and its piece of the program, and says what its letters stand for.
   * @param {number} step
   */
  mark(step) {
    this.items.get(this.selected)?.removeAttribute("aria-selected");
    this.items.get(this.selected)?.setAttribute("tabindex", "-1");
    this.selected = step;
    const item = this.item(step);
    item.ariaSelected = "true";
    item.tabIndex = 0;

    const [, , rule, , [start, headEnd, end], contexts, conditions] = this.steps[step];
    this.tokens.forEach((token, position) => {
      token.classList.toggle("marked", start <= position && position < headEnd);
      token.classList.toggle("rest", headEnd <= position && position < end);
    });
    const { texts } = this.data;
    this.detail.replaceChildren(ruleLink(texts[rule]), this.judgment(step));
    // Ω is short, and changes from step to step, so it stands above Γ.
    for (const [letter, context] of contexts.toReversed()) {
      this.detail.append(element("span", "letter", texts[letter]), this.context(context));
    }
    for (const [by, condition] of conditions) {
      this.detail.append(ruleLink(texts[by]), element("code", "condition", texts[condition]));
    }
    this.detail.scrollTop = 0;
  }

  /**
   * The newest declaration comes first, as it is the one that a step most often uses.
   * @param {number | null} context
   * @returns {HTMLElement}
   */
  context(context) {
    const list = element("code", "context", context === null ? "empty" : "");
    for (let rest = context; rest !== null; rest = this.data.contexts[rest][0]) {
      list.append(element("span", "", this.data.texts[this.data.contexts[rest][1]]));
    }
    return list;
  }

  /**
   * Marks `step`, and brings both it and its piece into view.
   * @param {number} step
   */
  select(step) {
    this.mark(step);
    const item = this.item(step);
    item.focus({ preventScroll: true });
    const [row, frame] = [item.children[0], this.tree].map((box) => box.getBoundingClientRect());
    this.tree.scrollTop +=
      Math.min(0, row.top - frame.top) + Math.max(0, row.bottom - frame.bottom);

    const token = this.tokens[this.steps[step][4][0]];
    token.closest("details")?.setAttribute("open", "");
    const [piece, prover] = [token, this.prover].map((box) => box.getBoundingClientRect());
    // On a narrow screen the steps cover the lower part of the program.
    const bottom = prover.left < piece.left ? innerHeight - prover.height : innerHeight;
    if (piece.top < MARGIN || piece.bottom > bottom - MARGIN) scrollBy(0, piece.top - bottom / 3);
  }

  /**
   * Selects the innermost step whose piece has this token.
   * @param {HTMLElement} token
   */
  selectAt(token) {
    const position = this.tokens.indexOf(token);
    let [best, shortest] = [-1, Infinity];
    this.steps.forEach(([, , , , [start, end]], step) => {
      if (start <= position && position < end && end - start < shortest)
        [best, shortest] = [step, end - start];
    });
    if (best >= 0) this.select(best);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const shown = all(this.tree, "[role=treeitem]").filter((item) => item.offsetParent !== null);
    const step = this.selected;
    const item = this.item(step);
    const isOpen = item.ariaExpanded === "true";
    /** @param {number} position */
    const at = (position) => Number(shown[position]?.dataset.step ?? step);
    let next = step;
    switch (event.key) {
      case "ArrowDown":
        next = at(shown.indexOf(item) + 1);
        break;
      case "ArrowUp":
        next = at(shown.indexOf(item) - 1);
        break;
      case "Home":
        next = at(0);
        break;
      case "End":
        next = at(shown.length - 1);
        break;
      case "Enter":
      case " ":
        this.unfold(step, !isOpen);
        break;
      case "ArrowRight":
        if (isOpen) next = this.premises[step][0];
        else this.unfold(step, true);
        break;
      case "ArrowLeft":
        if (isOpen) this.unfold(step, false);
        else next = this.steps[step][0] ?? step;
        break;
      default:
        return;
    }
    event.preventDefault();
    this.select(next);
  }
}

/** @param {HTMLElement} program */
function enliven(program) {
  /** @type {Data} */
  const data = JSON.parse(all(program, "script")[0].textContent ?? "");
  const tabs = all(program, ".tabs button");
  /** @type {Derivation[]} */
  const derivations = [];
  let current = 0;

  /** @param {number} tab */
  function show(tab) {
    current = tab;
    derivations[tab] ??= new Derivation(program, data, data.derivations[tab]);
    all(program, ".steps")[0].replaceWith(derivations[tab].tree);
    for (const button of tabs) button.ariaPressed = String(button === tabs[tab]);
  }

  show(0);
  tabs.forEach((button, tab) => {
    button.addEventListener("click", () => {
      // The new derivation opens at the piece that was marked in the old one.
      const marked = all(program, ".marked").at(0);
      show(tab);
      all(program, ".detail")[0].replaceChildren();
      if (marked) derivations[tab].selectAt(marked);
    });
  });
  all(program, ".source")[0].addEventListener("click", ({ target }) => {
    if (target instanceof HTMLElement && getSelection()?.isCollapsed)
      derivations[current].selectAt(target);
  });
}

all(document, ".program").forEach(enliven);
