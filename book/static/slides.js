// The Present button: shows the lesson as the slides that pagination.js finds in it.
(() => {
  const root = document.documentElement;
  const article = document.querySelector("article.bd-article");
  const pages = window.linelabPagination(article);
  const headings = [...article.querySelectorAll("h1, h2")];
  const element = (html) => document.createRange().createContextualFragment(html).firstChild;

  const button = element('<button type="button" class="slide-start">Present</button>');
  const bar = element(`<nav class="slide-bar" aria-label="Slides">
    <select aria-label="Go to a section"></select>
    <button type="button" aria-label="Previous slide">←</button>
    <output></output>
    <button type="button" aria-label="Next slide">→</button>
    <button type="button">Leave</button></nav>`);
  const [sections, back, counter, forward, exit] = bar.children;
  for (const heading of headings) {
    sections.add(new Option(heading.textContent.replace(/#$|\\[()]/g, "")));
  }
  button.title = "Show this lesson as slides";
  (document.querySelector(".article-header-buttons") ?? article).prepend(button);
  document.body.append(bar);

  let slides = [];
  let place = 0;
  let wereOpen = [];
  const presenting = () => root.classList.contains("linelab-presenting");
  const derivation = () => slides[place].nodes.find((node) => node.matches(".linelab-derivation"));
  const step = (panel, by) => panel.dispatchEvent(new CustomEvent("linelab-move", { bubbles: true, detail: by }));
  const reaches = (node, mark) => node === mark
    || Boolean(mark.compareDocumentPosition(node) & Node.DOCUMENT_POSITION_FOLLOWING);
  const slideOf = (mark) => Math.max(0, slides.findIndex(({ nodes }) => reaches(nodes.at(-1), mark)));

  const go = (to, fromBehind = false) => {
    place = Math.max(0, Math.min(slides.length - 1, to));
    pages.show(slides[place]);
    if (derivation()) step(derivation(), fromBehind ? Infinity : -Infinity);
    counter.value = `${place + 1} / ${slides.length}`;
    sections.selectedIndex = headings.findLastIndex((heading) => reaches(slides[place].nodes.at(-1), heading));
    // Or a slider would keep the arrow keys.
    if (!bar.querySelector("button:focus-visible")) document.activeElement?.blur();
  };

  const advance = (by) => {
    const current = derivation()?.querySelector(".linelab-chosen .linelab-current");
    const more = by > 0 ? current?.nextElementSibling : current?.previousElementSibling;
    if (more) step(derivation(), by);
    else if (slides[place + by]) go(place + by, by < 0);
  };

  // The size of the screen decides the slides, so they are found again when it changes.
  const layOut = () => {
    const { nodes: [first], open } = slides[place] ?? { nodes: [article] };
    slides = pages.paginate();
    place = slideOf(first);
    if (open && slides[place + 1]?.open) place += 1;
    pages.show(slides[place]);
    counter.value = `${place + 1} / ${slides.length}`;
  };

  const enter = async () => {
    root.requestFullscreen?.().catch(() => {});
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    if (presenting()) return;
    wereOpen = [...article.querySelectorAll(pages.FOLD)].map((fold) => [fold, fold.open]);
    root.classList.add("linelab-presenting");
    layOut();
    go(place);
  };

  const leave = () => {
    if (!presenting()) return;
    pages.clear();
    root.classList.remove("linelab-presenting");
    for (const [fold, open] of wereOpen) fold.open = open;
    for (const panel of article.querySelectorAll(".linelab-derivation")) step(panel, -Infinity);
    if (document.fullscreenElement) document.exitFullscreen();
    button.focus({ preventScroll: true });
    slides[place].nodes[0].scrollIntoView({ block: "center", behavior: "instant" });
  };

  button.addEventListener("click", enter);
  exit.addEventListener("click", leave);
  back.addEventListener("click", () => advance(-1));
  forward.addEventListener("click", () => advance(1));
  sections.addEventListener("change", () => go(slideOf(headings[sections.selectedIndex])));
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || leave());
  let resizing;
  window.addEventListener("resize", () => {
    clearTimeout(resizing);
    // A phone's keyboard resizes the page too.
    const typing = document.activeElement?.matches("input[type=text]");
    resizing = setTimeout(() => presenting() && !typing && layOut(), 150);
  });

  // A step, a reply, a vote's explanation or a longer readout may need room.
  article.addEventListener("linelab-moved", ({ target }) => presenting() && pages.fitSteps(target));
  const growth = new ResizeObserver(() => requestAnimationFrame(() => {
    const lab = article.querySelector(".linelab-lab.slide-shown");
    const overfull = [article, lab].some((box) => box?.scrollHeight > box?.clientHeight + 1);
    if (presenting() && overfull) pages.show(slides[place]);
  }));
  for (const part of article.querySelectorAll(".linelab-panel:not(.linelab-derivation), .linelab-lab > *")) {
    growth.observe(part);
  }

  // A fold opens on a slide of its own, where there is room for it.
  article.addEventListener("click", (event) => {
    const fold = event.target.closest("summary")?.parentElement;
    if (!presenting() || !fold?.matches(pages.FOLD)) return;
    event.preventDefault();
    const shows = (node, open) => (node.contains(fold) ? open !== fold.open : !fold.open && fold.contains(node));
    go(slides.findIndex(({ nodes, open }) => nodes.some((node) => shows(node, open))));
  });

  window.addEventListener("keydown", (event) => {
    if (!presenting() || event.altKey || event.ctrlKey || event.metaKey) return;
    const { key, target } = event;
    // A clicker's page keys always turn the slide. A control in use keeps its other keys.
    const kept = key === " " ? "input:not([type=range]), select, textarea, button, summary" : "input, select, textarea";
    if (key !== "Escape" && !key.startsWith("Page") && target.matches?.(kept)) return;
    const act = {
      ArrowRight: () => advance(1),
      ArrowDown: () => advance(1),
      PageDown: () => advance(1),
      " ": () => advance(event.shiftKey ? -1 : 1),
      ArrowLeft: () => advance(-1),
      ArrowUp: () => advance(-1),
      PageUp: () => advance(-1),
      Home: () => go(0),
      End: () => go(slides.length - 1),
      Escape: leave,
    }[key];
    if (!act) return;
    event.preventDefault();
    event.stopPropagation();
    act();
  }, true);
})();
