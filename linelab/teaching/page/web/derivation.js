const move = (derivation, by, unfolded = false) => {
  const steps = [...derivation.querySelectorAll(".linelab-step")];
  const from = steps.findIndex((step) => step.classList.contains("linelab-current"));
  const to = Math.max(0, Math.min(steps.length - 1, from + by));
  steps.forEach((step, k) => {
    step.classList.toggle("linelab-current", k === to);
    step.classList.toggle("linelab-pending", k > to);
  });
  derivation.classList.toggle("linelab-unfolded", unfolded);
  const part = (name) => derivation.querySelector(`.linelab-${name}`);
  part("previous").setAttribute("aria-disabled", to === 0);
  part("next").setAttribute("aria-disabled", to === steps.length - 1);
  part("all").setAttribute("aria-pressed", unfolded);
  part("count").textContent = unfolded
    ? `All ${steps.length} steps`
    : `Step ${to + 1} of ${steps.length}`;
  part("steps").scrollTop = unfolded ? 0 : steps[to].offsetTop;
};

document.addEventListener("click", ({ target }) => {
  const derivation = target.closest(".linelab-derivation");
  if (!derivation) return;
  if (target.closest(".linelab-next")) move(derivation, 1);
  if (target.closest(".linelab-previous")) move(derivation, -1);
  if (target.closest(".linelab-all")) {
    move(derivation, 0, !derivation.classList.contains("linelab-unfolded"));
  }
});

// Caught on the way down: the book's theme turns the page on the same keys.
window.addEventListener("keydown", (event) => {
  const derivation = event.target.closest?.(".linelab-derivation");
  const by = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
  if (!derivation || !by || event.altKey || event.metaKey) return;
  event.preventDefault();
  event.stopPropagation();
  move(derivation, by);
  // Only for keys: after a click this would pull the button from under the mouse.
  derivation.querySelector(".linelab-current").scrollIntoView({ block: "nearest" });
}, true);
