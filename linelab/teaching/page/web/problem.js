// "New numbers": the next stored version, and more from the kernel when there is one.
const { memory, on, restores } = window.linelab;
const stocks = new WeakMap();

const stock = (card) => {
  if (!stocks.has(card)) {
    const text = atob(card.querySelector("script[type='application/gzip']").textContent);
    const bytes = Uint8Array.from(text, (character) => character.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    stocks.set(card, new Response(stream).json().then((pairs) => new Map(pairs)));
  }
  return stocks.get(card);
};

const pause = (ms) => new Promise((done) => { setTimeout(done, ms); });
const restockField = (card) => card.closest(".jp-OutputArea")?.querySelector(".linelab-restock input");

// The kernel answers by replacing the whole card. Says whether it did.
const restocked = async (card, seed) => {
  const field = restockField(card);
  if (!field) return false;
  field.value = `${seed} ${Date.now()}`;
  field.dispatchEvent(new Event("change", { bubbles: true }));
  for (let waited = 0; waited < 3000 && card.isConnected; waited += 50) await pause(50);
  return !card.isConnected;
};

const note = (card, news) => memory.set(card.dataset.name, { ...memory.get(card.dataset.name), ...news });

const showVersion = async (card, seed) => {
  const version = card.querySelector(".linelab-version"), html = (await stock(card)).get(seed);
  if (html === undefined) return false;
  card.dataset.seed = seed;
  window.MathJax?.typesetClear?.([version]);
  version.innerHTML = html;
  window.MathJax?.typesetPromise?.([version]);
  return true;
};

on("click", ".linelab-problem", ".linelab-new", async (card) => {
  const seeds = [...(await stock(card)).keys()], now = Number(card.dataset.seed);
  const seed = seeds.find((later) => later > now) ?? now + 1;
  note(card, { seed });
  if (await showVersion(card, seed) || await restocked(card, seed)) return;
  note(card, { seed: seeds[0] });
  showVersion(card, seeds[0]);
});

document.addEventListener("linelab-answered", ({ target }) => {
  const card = target.closest(".linelab-problem");
  if (!card || card.querySelector(".linelab-answer:not([data-verdict=right])")) return;
  note(card, { done: true });
  card.classList.add("linelab-done");
});

restores(".linelab-problem", async (card) => {
  const { seed = 0, done } = memory.get(card.dataset.name);
  card.classList.toggle("linelab-done", done === true);
  if (!Number.isSafeInteger(seed) || seed === Number(card.dataset.seed) || await showVersion(card, seed)) return;
  // The field arrives a little after its card.
  for (let waited = 0; waited < 20_000 && !restockField(card); waited += 250) await pause(250);
  if (memory.get(card.dataset.name).seed === seed) restocked(card, seed);
});
