// COUNTED lists the answers and problems of each page.
const markContents = () => {
  for (const link of document.querySelectorAll(".bd-docs-nav a.reference")) {
    const [, names = []] = Object.entries(COUNTED).find(([page]) => link.pathname.endsWith(page)) ?? [];
    const done = names.filter((name) => window.linelab.memory.get(name).done === true).length;
    link.querySelector(".linelab-tally")?.remove();
    if (!done) continue;
    link.append(Object.assign(document.createElement("span"), {
      className: "linelab-tally",
      textContent: done === names.length ? "✓" : `${done}/${names.length}`,
      title: `${done} of ${names.length} done`,
      style: "float: right; margin-left: 0.5em; font-size: 0.85em; font-weight: 700; color: #009e73",
    }));
  }
};
for (const type of ["DOMContentLoaded", "linelab-progress"]) document.addEventListener(type, markContents);
window.addEventListener("pageshow", markContents);
