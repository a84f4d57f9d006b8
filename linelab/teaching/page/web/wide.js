// Breaks a formula that is wider than its place, and marks whatever must still be scrolled.
const BOXES = ".linelab-equation, div.math, .pst-scrollable-table-container, .linelab-table, pre, "
  + ".linelab-panel :is(table, math[display=block]:not(.linelab-equation *))";

// MathJax names each glyph by its code point.
const isSign = (node, ...signs) => node.matches("mjx-mo") && signs.some((sign) => (
  node.querySelector(`.mjx-c${sign.codePointAt(0).toString(16).toUpperCase()}`)
));
const isWideSpace = (node) => (node.matches("mjx-mstyle") && node.children.length === 1
  ? isWideSpace(node.firstElementChild)
  : node.matches("mjx-mspace") && parseFloat(node.style.width) >= 1);
// Where a line may start, best first: after a wide space, at a relation, at a term.
const BREAKS = [
  ({ previousElementSibling: before }) => before && isWideSpace(before),
  (node) => isSign(node, ..."=≈≤≥<>⇒⟹"),
  (node) => node.hasAttribute("space") && isSign(node, ..."+−×"),
];

const divide = (row, [startsLine, ...finer], deepest = 0) => {
  if (!startsLine) return;
  const parts = [];
  let depth = 0;
  for (const node of row.children) {
    if (!parts.length || (depth <= deepest && startsLine(node))) parts.push([]);
    parts.at(-1).push(node);
    depth += isSign(node, ..."([") - isSign(node, ...")]");
  }
  if (parts.length < 2) return divide(row, finer);
  row.classList.add("linelab-parts");
  for (const nodes of parts) {
    const part = Object.assign(document.createElement("span"), { className: "linelab-part" });
    part.append(...nodes);
    row.append(part);
    divide(part, finer);
  }
};

// The rows of a formula: itself, the inside of its box, or its aligned lines; never a matrix's.
const rows = (node) => {
  if (node.matches("mjx-itable, mjx-mtr")) return [...node.children].flatMap(rows);
  const [only, ...more] = node.querySelectorAll(":scope > :not(mjx-tstrut)");
  const wrapper = "mjx-mrow, mjx-mstyle, mjx-texatom, mjx-menclose, mjx-box, mjx-mtable, mjx-table, mjx-itable";
  return !more.length && only?.matches(wrapper) ? rows(only) : [node];
};

// The last resort is to break a long sum inside its brackets.
const divideBrackets = (formula, room) => {
  const parts = formula.querySelectorAll(".linelab-part");
  for (const part of parts.length ? parts : rows(formula)) {
    if (part.matches(".linelab-parts") || part.getBoundingClientRect().width < 0.8 * room) continue;
    for (const group of part.querySelectorAll(":scope > mjx-mrow")) group.replaceWith(...group.children);
    divide(part, BREAKS.slice(-1), 1);
    if (part.matches(".linelab-part.linelab-parts")) part.style.display = "inline";
  }
};

const broken = new WeakSet();
const fit = (box) => {
  const room = box.getBoundingClientRect().width;
  for (const formula of box.querySelectorAll("mjx-math")) {
    const tooWide = () => formula.getBoundingClientRect().width > room + 1;
    if (!broken.has(formula) && tooWide()) {
      broken.add(formula);
      for (const row of rows(formula)) divide(row, BREAKS);
    }
    if (tooWide()) divideBrackets(formula, room);
  }
  mark(box);
};

const mark = (box) => {
  const hidden = box.matches(BOXES) ? box.scrollWidth - box.clientWidth : 0;
  const [left, right] = [box.scrollLeft > 2, box.scrollLeft < hidden - 2];
  if (hidden > 2) box.dataset.scrolls = `${left ? "← " : ""}scroll${right ? " →" : ""}`;
  else delete box.dataset.scrolls;
};

// A frame later, because fitting changes the size that is being watched.
const sizes = new ResizeObserver((changes) => {
  requestAnimationFrame(() => changes.forEach(({ target }) => fit(target)));
});
document.addEventListener("animationstart", ({ animationName, target }) => {
  const box = animationName === "linelab-appears" && (target.closest(BOXES) ?? target.closest("p, li, dd"));
  if (!box) return;
  sizes.unobserve(box);
  sizes.observe(box);
}, true);
document.addEventListener("scroll", ({ target }) => target.dataset?.scrolls && mark(target), true);
// For the book's slides, which cannot wait for a frame.
document.addEventListener("linelab-fit", ({ target }) => {
  for (const box of [target.closest(BOXES), ...target.querySelectorAll(BOXES)]) {
    if (box?.offsetWidth) fit(box);
  }
});
