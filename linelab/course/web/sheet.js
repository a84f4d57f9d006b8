// Says how each answer was read, remembers it, and saves them all as the file to hand in.
const form = document.querySelector("form");
const { sheet, student, file } = form.dataset;
const names = [...new Set([...form.querySelectorAll("input")].map((input) => input.name))];
const field = (name) => form.elements.namedItem(name);
// Apart from the book's store, so that clearing progress there leaves homework alone.
const slot = (name) => `linelab-homework/1/${sheet}/${name}`;
let forgetful = false, unsaved = false;

const stored = (act) => {
  try {
    return act();
  } catch {
    forgetful = true;
    document.getElementById("forgetful").hidden = false;
    return null;
  }
};

const entry = (name) => {
  const { value: typed, dataset } = field(name);
  if (!dataset || !typed.trim()) return { typed };
  const { readings, advice } = window.linelab.read(typed, dataset.unit, "complex" in dataset);
  const distinct = readings.filter(({ value }, k) => !k || `${value}` !== `${readings[0].value}`);
  return { typed, readings: distinct, advice };
};

const written = ([x, y], { unit, complex }) => {
  const short = (n) => `${Number(n.toPrecision(6))}`.replace(/^-/, "−");
  const after = unit && unit !== "°" ? ` ${unit}` : unit;
  if (complex === undefined) return short(x) + after;
  const size = Math.hypot(x, y), clean = (n) => (Math.abs(n) < 1e-12 * size ? 0 : n);
  const angle = short(Number(((Math.atan2(y, x) * 180) / Math.PI).toFixed(3)));
  return `${short(clean(x))} ${clean(y) < 0 ? "−" : "+"} j${short(Math.abs(clean(y)))}${after} (${short(size)} ∠${angle}°)`;
};

const explain = (name) => {
  const { readings = [], advice } = entry(name), { dataset } = field(name);
  if (!dataset) return;
  const values = readings.map(({ value }) => written(value, dataset)).join(" or ");
  const either = readings.length > 1 ? ": a comma can mean either, and either counts" : "";
  const status = field(name).closest(".part").querySelector("[role=status]");
  status.textContent = advice ? `Not understood. ${advice}` : values && `Read as ${values}${either}.`;
  status.classList.toggle("warning", Boolean(advice));
};

const restore = () => names.forEach((name) => {
  field(name).value = stored(() => localStorage.getItem(slot(name))) ?? field(name).value;
  explain(name);
});
restore();
window.addEventListener("storage", restore);

const say = (text) => { document.getElementById("saved").textContent = text; };
let savedBefore = false;
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", ({ target: { name } }) => {
  stored(() => localStorage.setItem(slot(name), field(name).value));
  explain(name);
  unsaved = true;
  if (savedBefore) say("You have changed an answer since you saved. Save again, and hand in the new file.");
});
window.addEventListener("beforeunload", (event) => forgetful && unsaved && event.preventDefault());

document.getElementById("save").addEventListener("click", () => {
  const answers = Object.fromEntries(names.map((name) => [name, entry(name)]));
  const saved = new Date().toISOString();
  const content = { format: "linelab answers", version: 1, sheet, student, saved, answers };
  const text = JSON.stringify(content, (key, value) => (key === "advice" ? undefined : value));
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  link.download = `${file}.answers.json`;
  link.click();
  [unsaved, savedBefore] = [false, true];
  const list = (what, test) => {
    const found = names.filter((name) => test(answers[name]));
    return found.length ? ` ${what}: ${found.join(", ")}.` : "";
  };
  const gaps = list("Still blank", ({ typed }) => !typed.trim()) + list("Not understood", ({ advice }) => advice);
  say(`Look for ${link.download} in your downloads, and hand it in.${gaps}`);
});
