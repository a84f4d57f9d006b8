// A lab in the book. labs/svg.py describes the parts from which its frames are put together.
const phone = matchMedia("(max-width: 540px)");
const states = new WeakMap();
const address = (svg) => `data:image/svg+xml,${svg.replaceAll("%", "%25").replaceAll("#", "%23")}`;
const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
const controlsOf = (lab) => [...lab.querySelectorAll(".linelab-controls :is(input, select)")];

// Frames are unpacked when a lab is first touched, so that a page opens quickly.
const unpack = async (lab) => {
  const text = atob(lab.querySelector("script[type='application/gzip']").textContent);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const controls = controlsOf(lab).map((field) => ({
    field,
    label: field.getAttribute("aria-label"),
    texts: field.options ? [...field.options].map((o) => o.text) : JSON.parse(field.dataset.texts),
  }));
  const state = { ...(await new Response(stream).json()), controls, ghosts: [] };
  state.possible = frameAt(state, controls.map(({ field }) => defaultOf(field)));
  return state;
};
const stateOf = (lab) => states.get(lab) ?? states.set(lab, unpack(lab)).get(lab);
const defaultOf = (field) =>
  field.options ? [...field.options].findIndex((o) => o.defaultSelected) : +field.defaultValue;
const frameAt = ({ controls, frames }, setting) =>
  frames[controls.reduce((index, { texts }, k) => index * texts.length + setting[k], 0)];
const settingOf = ({ controls }) => controls.map(({ field }) => Number(field.value));

const points = (steps, [across, up, right, rise] = [1, 1, 0, 0]) => {
  const found = [];
  for (let k = 0, x = 0, y = 0; k < steps.length; k += 2) {
    x += steps[k];
    y += steps[k + 1];
    found.push([Math.round(x * across + right), Math.round(y * up + rise)]);
  }
  return found;
};

const outline = ([letters, steps], move) => {
  const vertices = points(steps, move);
  let path = "";
  for (let k = 0, v = 0; k < letters.length || v < vertices.length; ) {
    const letter = letters[k] ?? "L";
    const count = { Z: 0, Q: 2, C: 3 }[letter] ?? 1;
    path += letter + vertices.slice(v, (v += count)).join(" ");
    k += count || 1;
  }
  return path;
};

const MARKS = {
  "○": "m-28 0a28 28 0 1 0 56 0a28 28 0 1 0-56 0",
  "□": "m-25-25h50v50h-50z",
  "△": "m-31-23h62l-31 56z",
  "◇": "m-34 0l34 34l34-34l-34-34z",
};

// Staggered, so that the marks of curves that coincide do not hide each other.
const marksAlong = ([letters, steps], move, mark) => {
  const vertices = points(steps, move);
  const gap = 560;
  let path = "";
  let ahead = gap * (0.15 + 0.22 * Object.keys(MARKS).indexOf(mark));
  vertices.forEach(([x, y], k) => {
    if (k === 0 || letters[k] === "M") return;
    const [x0, y0] = vertices[k - 1];
    const length = Math.hypot(x - x0, y - y0);
    for (; ahead < length; ahead += gap) {
      path += `M${x0 + ((x - x0) * ahead) / length} ${y0 + ((y - y0) * ahead) / length}${MARKS[mark]}`;
    }
    ahead -= length;
  });
  return path;
};

const picture = (state, { size: [width, height], moves }) => {
  const styles = new Set();
  const clips = new Map();
  const part = (number, mark) => {
    const [axes, kept, strokes] = state.parts[number];
    const move = moves.at(axes);
    if (mark && !kept) return "";
    if (strokes.webp) {
      const [[left, top], [right, bottom]] = points(strokes.corners, move);
      return `<image class="${strokes.mapped ? "" : "ink"}" transform="scale(1 -1)" x="${left}"
        y="${-top}" width="${right - left}" height="${top - bottom}" preserveAspectRatio="none"
        href="data:image/webp;base64,${strokes.webp}"/>`;
    }
    return strokes.map(([style, clip, index, ...anchors]) => {
      const shape = state.shapes[index];
      const path = (d, more = "") => `<path class="s${style} ${more}" d="${d}"/>`;
      let svg;
      if (!anchors.length) {
        svg = path(outline(shape, move), mark && "ghost");
        if (mark) svg += path(marksAlong(shape, move, mark), "mark");
      } else if (!mark) {
        svg = points(anchors, move).map((at) => path(outline(shape, [1, 1, ...at]))).join("");
      } else {
        svg = path(points(anchors, move).map((at) => `M${at}${MARKS[mark]}`).join(""), "mark");
      }
      styles.add(style);
      if (clip < 0) return svg;
      const id = `c${axes}_${clip}`;
      if (!clips.has(id)) {
        clips.set(id, `<clipPath id="${id}"><path d="${outline(state.shapes[clip], move)}"/></clipPath>`);
      }
      return `<g clip-path="url(#${id})">${svg}</g>`;
    }).join("");
  };
  const whole = (frame, mark = "") => frame.slice(2).map((number) => part(number, mark)).join("");
  const body = state.ghosts.map(({ frame, mark }) => whole(frame, mark)).join("") + whole(state.possible);
  const rules = (shade) => [...styles].map((k) => `.s${k}{${state.styles[k][shade]}}`).join("");
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}"><style>
    ${rules(0)} path.ghost{opacity:.55;stroke-width:13}
    path.mark{fill:#fff;stroke-width:12;stroke-dasharray:none;stroke-opacity:.75}
    @media (prefers-color-scheme:dark){
      ${rules(1)} path.mark{fill:#121212} .ink{filter:invert(1) hue-rotate(180deg)}}
    </style>${[...clips.values()].join("")}<g transform="matrix(1 0 0 -1 0 ${height})">${body}</g></svg>`;
};

// Each ghost is named by the settings in which the pictures on show differ.
const showKey = (lab, { controls, ghosts }, setting) => {
  const differs = (k) => ghosts.some((ghost) => ghost.setting[k] !== setting[k]);
  const all = !controls.some((_, k) => differs(k));
  const entries = ghosts.map((ghost) => {
    const names = controls.map(({ label, texts }, k) => `${label} ${texts[ghost.setting[k]]}`);
    const entry = element("span", ` ${names.filter((_, k) => all || differs(k)).join(", ")}`);
    entry.prepend(element("b", ghost.mark));
    return entry;
  });
  const key = lab.querySelector(".linelab-key");
  if (key.textContent !== entries.map((e) => e.textContent).join("")) key.replaceChildren(...entries);
  lab.querySelector(".linelab-clear").hidden = !ghosts.length;
};

const refresh = async (lab) => {
  lab.ariaBusy = "true";
  const state = await stateOf(lab);
  const setting = settingOf(state);
  state.controls.forEach(({ field, texts }, k) => {
    if (field.options) return;
    field.nextElementSibling.textContent = texts[setting[k]];
    field.setAttribute("aria-valuetext", texts[setting[k]]);
  });
  const frame = frameAt(state, setting);
  const [reason, readouts] = frame.slice(0, 2).map((number) => state.texts[number]);
  if (!reason) {
    state.possible = frame;
    lab.querySelector(".linelab-readouts").innerHTML = readouts;
  }
  lab.classList.toggle("linelab-impossible", Boolean(reason));
  lab.querySelector(".linelab-reason").replaceChildren(...(reason ? [element("p", reason)] : []));
  const keep = lab.querySelector(".linelab-keep");
  if (keep) {
    keep.disabled = Boolean(reason);
    showKey(lab, state, setting);
  }
  const moving = lab.querySelector(".linelab-moving");
  moving.src = address(picture(state, state.layouts[Number(phone.matches)]));
  if (moving.hidden) {
    const [wide, narrow] = state.layouts.map(({ background }) => address(background));
    lab.querySelector("source").srcset = narrow.replaceAll(" ", "%20");
    lab.querySelector(".linelab-ground").src = wide;
    moving.hidden = false;
  }
  lab.ariaBusy = "false";
};

const keep = async (lab) => {
  const state = await stateOf(lab);
  const setting = settingOf(state);
  if (state.ghosts.some((ghost) => `${ghost.setting}` === `${setting}`)) return;
  state.ghosts = state.ghosts.slice(-3);
  const mark = Object.keys(MARKS).find((m) => state.ghosts.every((ghost) => ghost.mark !== m));
  state.ghosts.push({ setting, mark, frame: frameAt(state, setting) });
  refresh(lab);
};

const clear = async (lab) => {
  (await stateOf(lab)).ghosts = [];
  lab.querySelector(".linelab-keep").focus();
  refresh(lab);
};

const playing = new WeakMap();
const playOrPause = async (lab, button) => {
  const run = {};
  const announce = (on) => {
    on ? playing.set(button, run) : playing.delete(button);
    button.textContent = on ? "Pause" : "Play";
    // A screen reader would otherwise read out every frame.
    for (const region of lab.querySelectorAll("[aria-live]")) region.ariaLive = on ? "off" : "polite";
  };
  if (playing.has(button)) return announce(false);
  announce(true);
  await stateOf(lab);
  const slider = button.parentElement.querySelector("input");
  const last = Number(slider.max);
  const interval = (1000 * button.dataset.seconds) / last;
  const loop = "loop" in button.dataset;
  let due = performance.now();
  let fresh = true;
  const tick = (now) => {
    if (playing.get(button) !== run) return;
    const { top, bottom } = lab.getBoundingClientRect();
    if (bottom <= 0 || top > innerHeight) return announce(false);
    if (now >= due) {
      due = Math.max(due + interval, now);
      const next = slider.valueAsNumber + 1;
      // In a cycle the last instant is the first, and showing both would stutter.
      slider.value = loop ? next % last : fresh && next > last ? 0 : next;
      fresh = false;
      refresh(lab);
      if (!loop && slider.valueAsNumber === last) return announce(false);
    }
    requestAnimationFrame(tick);
  };
  requestAnimationFrame(tick);
};

const buttons = { ".linelab-play": playOrPause, ".linelab-keep": keep, ".linelab-clear": clear };
for (const [type, act] of Object.entries({
  pointerover: stateOf,
  focusin: stateOf,
  input: refresh,
  change: refresh,
  click: (lab, target) => {
    for (const [name, press] of Object.entries(buttons)) if (target.matches(name)) press(lab, target);
  },
})) {
  document.addEventListener(type, ({ target }) => {
    const lab = target.closest?.(".linelab-lab");
    if (lab) act(lab, target);
  }, true);
}
phone.addEventListener("change", () => {
  document.querySelectorAll(".linelab-lab:has(.linelab-moving:not([hidden]))").forEach(refresh);
});
