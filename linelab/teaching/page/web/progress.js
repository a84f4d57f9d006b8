// Saves, loads and clears what is remembered. The file never leaves the reader's machine.
const { memory, on, restoreAll, restores } = window.linelab;
const FORMAT = "linelab progress", VERSION = 1;

const report = (panel, news = "") => {
  const items = Object.values(memory.all()).filter((item) => item.typed);
  const right = items.filter((item) => item.done).length;
  const where = memory.lasting()
    ? "They stay in this browser, and are sent nowhere."
    : "This browser refuses storage, so answers last only while their page is open.";
  panel.querySelector("[role=status]").textContent = `${news} Answers remembered: ${items.length}, of which right: ${right}. ${where}`;
};

on("click", ".linelab-progress", ".linelab-save", () => {
  const text = JSON.stringify({ format: FORMAT, version: VERSION, items: memory.all() });
  const href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  Object.assign(document.createElement("a"), { href, download: "linelab-progress.json" }).click();
});

on("click", ".linelab-progress", ".linelab-clear", (panel) => {
  if (!window.confirm("Forget every answer and prediction kept in this browser?")) return;
  memory.clear();
  restoreAll();
  report(panel, "Cleared.");
});

// Loading adds to what is here, and never undoes something that is done.
const load = (text) => {
  let saved;
  try {
    saved = JSON.parse(text);
  } catch {
    saved = null;
  }
  if (saved?.format !== FORMAT || !(saved.items instanceof Object)) return "That is not a progress file, so nothing changed.";
  if (saved.version !== VERSION) return "That file comes from a newer linelab, so nothing changed.";
  for (const [name, item] of Object.entries(saved.items)) {
    if (item instanceof Object && !memory.get(name).done) memory.set(name, item);
  }
  restoreAll();
  return "Loaded.";
};
on("click", ".linelab-progress", ".linelab-load", (panel) => panel.querySelector("input").click());
on("change", ".linelab-progress", "input", async (panel, { target }) => {
  if (target.files.length) report(panel, load(await target.files[0].text()));
  target.value = "";
});

restores(".linelab-progress", (panel) => report(panel));
document.addEventListener("linelab-progress", () => {
  document.querySelectorAll(".linelab-progress").forEach((panel) => report(panel));
});
