// What the reader has answered, kept in the browser's storage, or for this page alone if that is refused.
// Each item has a key of its own, so that two open tabs cannot overwrite each other's work.
const linelab = (window.linelab ??= {});
const PREFIX = "linelab/1/";
const unsaved = new Map();
const attempt = (act) => {
  try {
    return act();
  } catch {
    return undefined;
  }
};
const changed = () => document.dispatchEvent(new Event("linelab-progress"));

linelab.memory = {
  lasting: () => Boolean(attempt(() => {
    localStorage.setItem("linelab/probe", "");
    localStorage.removeItem("linelab/probe");
    return true;
  })),
  get: (name) => unsaved.get(name) ?? attempt(() => JSON.parse(localStorage.getItem(PREFIX + name))) ?? {},
  set(name, item) {
    unsaved.set(name, item);
    attempt(() => {
      localStorage.setItem(PREFIX + name, JSON.stringify(item));
      unsaved.delete(name);
    });
    changed();
  },
  all() {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    const names = keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
    return Object.fromEntries([...names, ...unsaved.keys()].map((name) => [name, this.get(name)]));
  },
  clear() {
    for (const name of Object.keys(this.all())) attempt(() => localStorage.removeItem(PREFIX + name));
    unsaved.clear();
    changed();
  },
};

// A panel ends in <linelab-wake>, which tells us when it arrives, however late JupyterLab draws it.
const restorers = (linelab.restorers ??= new Map());
const restore = (panel) => restorers.forEach((act, selector) => panel.matches(selector) && act(panel));
linelab.restoreAll = () => {
  document.querySelectorAll("linelab-wake").forEach((wake) => restore(wake.parentElement));
};
linelab.restores = (selector, act) => {
  restorers.set(selector, act);
  document.querySelectorAll(`${selector}:has(> linelab-wake)`).forEach(act);
};
if (!customElements.get("linelab-wake")) {
  customElements.define("linelab-wake", class extends HTMLElement {
    connectedCallback() {
      restore(this.parentElement);
    }
  });
}
window.addEventListener("storage", ({ key }) => {
  if (key && !key.startsWith(PREFIX)) return;
  linelab.restoreAll();
  changed();
});

// Caught on the way down, ahead of the scripts that a notebook saved by an older release still holds.
linelab.on = (type, panel, selector, act) => window.addEventListener(type, (event) => {
  const owner = event.target.closest?.(selector)?.closest(`${panel}:has(> linelab-wake)`);
  if (!owner) return;
  event.stopImmediatePropagation();
  act(owner, event);
}, true);
