const unpacked = new WeakMap();

// Frames are unpacked when a lab is first touched, so that a page opens quickly.
const stored = (lab) => {
  if (!unpacked.has(lab)) {
    const text = atob(lab.querySelector("script[type='application/gzip']").textContent);
    const bytes = new Uint8Array(text.length);
    for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    unpacked.set(lab, new Response(stream).json());
  }
  return unpacked.get(lab);
};

const refresh = async (lab) => {
  lab.ariaBusy = "true";
  const { pictures, frames } = await stored(lab);
  lab.ariaBusy = "false";
  let index = 0;
  for (const control of lab.querySelectorAll("input, select")) {
    const texts = control.dataset.texts && JSON.parse(control.dataset.texts);
    index = index * (texts ?? control.options).length + Number(control.value);
    if (texts) {
      control.nextElementSibling.textContent = texts[control.value];
      control.setAttribute("aria-valuetext", texts[control.value]);
    }
  }
  const [picture, readouts, reason] = frames[index];
  lab.querySelector(".linelab-moving").src = pictures[picture];
  lab.querySelector(".linelab-readouts").innerHTML = readouts;
  lab.classList.toggle("linelab-impossible", Boolean(reason));
  const note = Object.assign(document.createElement("p"), { textContent: reason });
  lab.querySelector(".linelab-reason").replaceChildren(...(reason ? [note] : []));
};

const timers = new WeakMap();
const playOrPause = (button) => {
  const pause = () => {
    clearInterval(timers.get(button));
    timers.delete(button);
    button.textContent = "Play";
  };
  if (timers.has(button)) return pause();
  const slider = button.parentElement.querySelector("input");
  if (slider.value === slider.max) slider.value = 0;
  button.textContent = "Pause";
  timers.set(button, setInterval(() => {
    slider.stepUp();
    refresh(button.closest(".linelab-lab"));
    if (slider.value === slider.max) pause();
  }, 100));
};

for (const [type, act] of Object.entries({
  pointerover: stored,
  input: refresh,
  change: refresh,
  click: (lab, target) => target.matches(".linelab-play") && playOrPause(target),
})) {
  document.addEventListener(type, ({ target }) => {
    const lab = target.closest?.(".linelab-lab");
    if (lab) act(lab, target);
  }, true);
}
