// Divides a lesson into slides, by trying what fits. Nothing is copied or moved, so labs and
// boxes keep working: a slide is a list of the page's own elements, and the rest are hidden.
window.linelabPagination = (article) => {
  const UNSEEN = "script, style, .headerlink, details.hide, .tag_setup, .tag_notebook-only, "
    + ":is(.tag_drawing, .tag_derivation, .tag_lab, .tag_predict) .cell_input";
  const WHOLE = "h1, h2, h3, h4, p, pre, table, ul, ol, dl, img, picture, details, div.math, .linelab-panel";
  const HEADING = "h1, h2, h3, h4";
  const FOLD = "details:not(.hide, .linelab-panel *), .linelab-predict > details";

  const seen = (parent) => [...parent.children].filter((child) => !child.matches(UNSEEN));
  const blocks = (parent) => seen(parent).flatMap((child) => {
    if (child.matches(WHOLE) || (!child.children.length && child.textContent.trim())) return [child];
    return blocks(child);
  });

  const isQuestion = (node) => node.matches?.("strong") && node.textContent.endsWith("?");

  // Wraps the runs of a node's text that end at `ending`, so that each can be hidden.
  const runs = (node, ending, className) => {
    if (node.querySelector(`:scope > .${className}`)) return seen(node);
    let run = null;
    for (const child of [...node.childNodes]) {
      if (child.matches?.(`${WHOLE}, div, summary, button, math[display=block]`) && !child.matches("img")) {
        run = null;
        continue;
      }
      // The extra letter lets an ending at the very end of the text count.
      const pieces = child.nodeType === Node.TEXT_NODE ? `${child.data}X`.split(ending) : [child];
      if (child.nodeType === Node.TEXT_NODE) pieces.push(pieces.pop().slice(0, -1));
      const place = new Text();
      child.replaceWith(place);
      pieces.forEach((piece, k) => {
        if (k > 0) run = null;
        if (!run && !piece) return;
        if (!run) place.before(run = Object.assign(document.createElement("span"), { className }));
        run.append(piece);
      });
      if (isQuestion(child)) run = null;
      place.remove();
    }
    return seen(node);
  };
  const hasContent = (node) => node.textContent.trim() || node.matches(":has(img), img, .slide-line");

  // The next smaller parts of something that is too long for one slide.
  const parts = (node) => {
    if (node.matches(".linelab-panel, .slide-sentence, .slide-line, tr, img, picture, div.math, math")) return [];
    if (node.matches("table")) return [...node.querySelectorAll(":scope > tbody > tr")];
    if (node.matches("pre")) return runs(node, /(?<=\n)(?=[^]|$)|(?<=\n)/, "slide-line");
    if (node.matches("div")) return blocks(node);
    if (node.matches("ol")) seen(node).forEach((item, k) => { item.value = node.start + k; });
    if (node.matches("ul, ol, dl")) return seen(node);
    return runs(node, /(?<=[.?!][”)]?\s)(?![a-z])/, "slide-sentence")
      .filter((part) => hasContent(part) && !part.matches("summary"));
  };

  let marked = [];
  const mark = (node, name) => {
    node.classList.add(name);
    marked.push([node, name]);
  };
  const clear = () => {
    for (const [node, name] of marked) node.classList.remove(name);
    marked = [];
  };

  const overflows = (box) => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;
  const tooWide = (node) => [node, ...node.querySelectorAll("[data-scrolls]"), node.closest("[data-scrolls]")]
    .some((box) => box?.dataset.scrolls && box.checkVisibility());
  const refit = (node) => node.dispatchEvent(new Event("linelab-fit", { bubbles: true }));

  // Lowers a share from 1 towards `least`, until `fits`.
  const shrink = (node, share, least, fits) => {
    node.style.removeProperty(share);
    for (let value = 0.96; !fits() && value >= least; value -= 0.04) node.style.setProperty(share, value);
  };

  // The current step, under as many earlier ones as there is room for.
  const fitSteps = (derivation) => {
    const box = derivation.querySelector(".linelab-chosen");
    const steps = [...box.children].filter((step) => !step.matches(".linelab-pending"));
    for (const step of box.children) step.classList.remove("slide-earlier");
    const current = steps.pop();
    for (const step of steps) step.classList.add("slide-earlier");
    const fits = () => (refit(current), !overflows(box) && !tooWide(current));
    derivation.classList.remove("slide-narrow-drawing", "slide-no-drawing");
    current.style.removeProperty("--type");
    if (!fits()) {
      derivation.classList.add("slide-narrow-drawing");
      shrink(current, "--type", 0.8, fits);
    }
    if (!fits()) {
      derivation.classList.add("slide-no-drawing");
      shrink(current, "--type", 0.7, fits);
    }
    for (const step of steps.reverse()) {
      step.classList.remove("slide-earlier");
      refit(step);
      if (!overflows(box) && !tooWide(step)) continue;
      step.classList.add("slide-earlier");
      break;
    }
    box.scrollTop = 0;
  };

  const reveal = ({ nodes, open, lab }) => {
    clear();
    for (const node of lab ? [lab, ...nodes] : nodes) {
      mark(node, "slide-shown");
      for (let above = node.parentElement; above !== article; above = above.parentElement) {
        mark(above, "slide-path");
        if (above.matches("details")) above.open = true;
        // A list item that began on an earlier slide does not repeat its number.
        if (above.matches("li") && !seen(above).find(hasContent).matches(".slide-shown, .slide-path")) {
          mark(above, "slide-continued");
        }
      }
      for (const fold of [node, ...node.querySelectorAll(FOLD)]) if (fold.matches(FOLD)) fold.open = open;
    }
    if (lab) {
      mark(article, "slide-two-columns");
      mark(lab, "slide-beside");
    }
    article.style.removeProperty("--picture");
    article.style.removeProperty("--type");
    nodes.forEach(refit);
  };

  const show = (slide) => {
    reveal(slide);
    const [derivation] = slide.nodes.filter((node) => node.matches(".linelab-derivation"));
    if (derivation) return fitSteps(derivation);
    const lab = slide.lab ?? slide.nodes.find((node) => node.matches(".linelab-lab"));
    if (lab) shrink(article, "--picture", 0.3, () => !overflows(lab));
    // Only what cannot be divided is ever made smaller.
    shrink(article, "--type", 0.7, () => (slide.nodes.forEach(refit), !overflows(article) && !slide.nodes.some(tooWide)));
    article.scrollTop = 0;
  };

  const paginate = () => {
    const slides = [];
    let nodes = [];
    let lab = null; // stays beside the list of things to try
    let lastLab = null;
    let vote = null; // waits for its lab
    const fits = (tried, open = false) => (reveal({ nodes: tried, open, lab }), !overflows(article));
    const onlyHeadings = () => nodes.every((node) => node.matches(HEADING));
    const finish = (open = false) => {
      // A heading with nothing under it is left to the list of sections.
      if (!onlyHeadings() || nodes[0]?.matches("h1")) slides.push({ nodes, open, lab });
      nodes = [];
    };

    const place = (node) => {
      if (node.matches(FOLD) || node.querySelector(FOLD)) return placeFolded(node);
      if (fits([...nodes, node])) return nodes.push(node);
      // A lead-in goes with what it leads to.
      const lead = nodes.length > 1 && /[:,a-z]$/.test(nodes.at(-1).textContent.trim())
        && nodes.at(-1).matches("p") && fits([nodes.at(-1), node]) ? [nodes.pop()] : [];
      const smaller = () => parts(node).length > 0;
      const divide = (onlyHeadings() && !lead.length) || !fits([node]);
      if (divide && smaller()) return parts(node).forEach(place);
      finish();
      return nodes.push(...lead, node);
    };

    // A fold is shown shut, and then open.
    const placeFolded = (node) => {
      if (!node.matches(FOLD)) return parts(node).forEach(place);
      if (!fits([...nodes, node])) finish();
      const before = nodes;
      nodes = [...before, node];
      finish();
      const kept = [before, []].find((others) => fits([...others, node], true));
      if (kept) nodes = [...kept, node];
      else parts(node).forEach(place);
      return finish(Boolean(kept));
    };

    // The choices come back with the answer, once the room has seen the lab.
    const placeAnswer = () => {
      const fold = vote?.querySelector("details");
      if (fold) {
        nodes.push(...vote.querySelectorAll(".linelab-choices"));
        parts(fold).filter((part) => !part.matches("button")).forEach(place);
        finish();
      }
      vote = null;
    };

    const all = blocks(article);
    const opens = (node, words) => node?.matches("p") && node.textContent.trim().startsWith(words);
    all.forEach((node, k) => {
      const trying = opens(node, "Try this") || (opens(all[k - 1], "Try this") && node.matches("ol, ul"));
      const beside = trying && article.clientWidth > article.clientHeight ? lastLab : null;
      const heading = node.matches(HEADING) && !onlyHeadings();
      if (beside !== lab || heading || opens(node, "Predict first")) finish();
      lab = beside;
      if (node.matches(".linelab-derivation, .linelab-lab")) {
        finish();
        slides.push({ nodes: [node], open: false, lab: null });
        if (node.matches(".linelab-lab")) {
          lastLab = node;
          placeAnswer();
        }
      } else if (node.matches(".linelab-predict")) {
        vote = node;
        nodes.push(node);
        finish();
      } else if (!slides.length && node.matches("p") && [...node.querySelectorAll("strong")].some(isQuestion)) {
        // The opening question is left in the air: what follows it may be the answer.
        for (const sentence of parts(node)) {
          place(sentence);
          if ([...sentence.children].some(isQuestion)) finish();
        }
      } else if (lab && node.matches("ol, ul")) {
        parts(node).forEach((item) => (place(item), finish()));
      } else {
        place(node);
      }
    });
    finish();
    placeAnswer();
    return slides;
  };

  return { paginate, show, fitSteps, clear, FOLD };
};
