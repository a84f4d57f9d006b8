const asleep = (lab) => lab.querySelector(".linelab-pulse:is(.mod-active, .jupyter-widgets-disconnected)");

// ipywidgets notices a restart, but not a shutdown or a crash. So whenever JupyterLab's kernel
// indicator shows anything unusual, each lab's pulse is pressed, and only a kernel can release it.
const usual = (status) => status === "idle" || status === "busy";
const checkPulses = ({ target, oldValue }) => {
  if (!target.matches(".jp-Notebook-ExecutionIndicator")) return;
  if (usual(oldValue) && usual(target.dataset.status)) return;
  for (const lab of (target.closest(".jp-NotebookPanel") ?? document).querySelectorAll(".linelab-live")) {
    if (!asleep(lab)) lab.querySelector(".linelab-pulse")?.click();
  }
};
new MutationObserver((changes) => changes.forEach(checkPulses)).observe(document.body, {
  subtree: true,
  attributeFilter: ["data-status"],
  attributeOldValue: true,
});

// Play keeps to the clock. A slow kernel skips frames, as ipywidgets sends only the latest value.
const timers = new WeakMap();
const pause = (button) => {
  clearInterval(timers.get(button));
  timers.delete(button);
  button.textContent = "Play";
};
const play = (button) => {
  const slider = button.closest(".linelab-timed").querySelector(".noUi-target").noUiSlider;
  const last = slider.options.range.max;
  let position = Number(slider.get()) % last;
  let before = performance.now();
  button.textContent = "Pause";
  timers.set(button, setInterval(() => {
    if (!button.offsetParent) return pause(button);
    const now = performance.now();
    position += (last * (now - before)) / (1000 * button.dataset.seconds);
    before = now;
    position = "loop" in button.dataset ? position % last : Math.min(position, last);
    if (Math.floor(position) !== Number(slider.get())) slider.set(Math.floor(position));
    if (position === last) pause(button);
  }, 33));
};

document.addEventListener("click", ({ target }) => {
  if (target.matches?.(".linelab-live .linelab-play")) (timers.has(target) ? pause : play)(target);
}, true);
for (const type of ["pointerdown", "keydown"]) {
  document.addEventListener(type, ({ target }) => {
    const row = target.closest?.(".slider-container")?.closest(".linelab-timed");
    if (row) pause(row.querySelector(".linelab-play"));
  }, true);
}
