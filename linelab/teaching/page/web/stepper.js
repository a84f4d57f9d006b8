// A notebook exported by nbconvert is read, not stepped: its body is the notebook itself.
const exported = Boolean(document.querySelector("body.jp-Notebook, body > #notebook"));
document.documentElement.classList.toggle("linelab-stepped", !exported);

const move = (derivation, by, unfolded = false) => {
  const part = (name) => derivation.querySelector(`.linelab-${name}`);
  const steps = [...part("chosen").children];
  const from = steps.findIndex((step) => step.classList.contains("linelab-current"));
  const to = Math.max(0, Math.min(steps.length - 1, from + by));
  steps.forEach((step, k) => {
    step.classList.toggle("linelab-current", k === to);
    step.classList.toggle("linelab-pending", k > to);
  });
  derivation.classList.toggle("linelab-unfolded", unfolded);
  part("previous").setAttribute("aria-disabled", to === 0);
  part("next").setAttribute("aria-disabled", to === steps.length - 1);
  part("all").setAttribute("aria-pressed", unfolded);
  part("count").textContent = unfolded
    ? `All ${steps.length} steps`
    : `Step ${to + 1} of ${steps.length}`;
  // The step before stays in view too, where there is room.
  const room = part("chosen").clientHeight - steps[to].offsetHeight;
  const top = Math.max(steps[to - 1]?.offsetTop ?? 0, steps[to].offsetTop - Math.max(0, room));
  part("chosen").scrollTop = unfolded ? 0 : top;
  derivation.dispatchEvent(new Event("linelab-moved", { bubbles: true }));
};

// For the book's slides.
document.addEventListener("linelab-move", ({ target, detail }) => move(target, detail));

// A notebook saved by an older release brings its own script, and each keeps to its own panels.
const panelOf = (target) => target.closest?.(".linelab-derivation:has(.linelab-chosen)");

window.addEventListener("click", (event) => {
  const { target } = event, derivation = panelOf(target);
  if (!derivation || !target.closest(".linelab-stepping")) return;
  event.stopPropagation();
  if (target.closest(".linelab-next")) move(derivation, 1);
  if (target.closest(".linelab-previous")) move(derivation, -1);
  if (target.closest(".linelab-all")) {
    move(derivation, 0, !derivation.classList.contains("linelab-unfolded"));
  }
}, true);

document.addEventListener("change", ({ target }) => {
  const derivation = panelOf(target);
  if (!derivation) return;
  const cases = [...derivation.querySelectorAll(".linelab-steps")];
  cases.forEach((steps, k) => steps.classList.toggle("linelab-chosen", k === target.selectedIndex));
  derivation.querySelector(".linelab-title").textContent = cases[target.selectedIndex].dataset.title;
  move(derivation, 0, derivation.classList.contains("linelab-unfolded"));
}, true);

// Caught on the way down: the book's theme turns the page on the same keys.
window.addEventListener("keydown", (event) => {
  const derivation = panelOf(event.target);
  const by = { ArrowRight: 1, ArrowLeft: -1, PageDown: 1, PageUp: -1 }[event.key];
  if (!derivation || !by || exported || event.defaultPrevented || event.altKey || event.metaKey) return;
  // A clicker sends the page keys, which otherwise scroll the page. Slides have their own keys.
  if (event.key.startsWith("Page") && !derivation.matches(".linelab-full")) return;
  if (derivation.closest(".linelab-presenting")) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  move(derivation, by);
  // Only for keys: after a click this would pull the button from under the mouse.
  derivation.querySelector(".linelab-chosen .linelab-current").scrollIntoView({ block: "nearest" });
}, true);
