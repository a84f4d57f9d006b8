document.documentElement.classList.add("linelab-scripted");

// A class does the layout, so the button also works on phones that have no full-screen mode.
const expand = (panel, full) => {
  panel.classList.toggle("linelab-full", full);
  panel.querySelector(".linelab-expand").textContent = full ? "Close" : "Full screen";
  if (full) panel.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen();
};
const closeAll = () => document.querySelectorAll(".linelab-full").forEach((p) => expand(p, false));

document.addEventListener("click", ({ target }) => {
  const panel = target.closest(".linelab-expand")?.closest(".linelab-panel");
  if (panel) expand(panel, !panel.classList.contains("linelab-full"));
});
document.addEventListener("fullscreenchange", () => document.fullscreenElement || closeAll());
document.addEventListener("keydown", ({ key }) => key === "Escape" && closeAll());
