// The numbers that a text may mean, likeliest first: "1,250" is 1.25 in Paris and 1250 in London.
const readings = (typed, unit) => {
  const squeezed = (text) => text.replace(/\s/g, "").replace(/[−–]/g, "-");
  let text = squeezed(typed);
  if (unit && text.endsWith(squeezed(unit))) text = text.slice(0, -squeezed(unit).length);
  text = text.replace(/[x×*·]10(\^|\*\*)/, "e");
  const forms = [text.replace(",", ".")];
  if (/^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text)) forms.push(text.replaceAll(",", ""));
  if (/^[+-]?[1-9]\d{0,2}(\.\d{3})+,\d*$/.test(text)) {
    forms.push(text.replaceAll(".", "").replace(",", "."));
  }
  return forms.filter((form) => /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(form)).map(Number);
};

const commonSlips = (answer, unit, value) => {
  const slips = [[-answer, "The size is right, but check the sign."]];
  const both = (factor, name, advice) => slips.push(
    [answer * factor, `Yours is ${name} times too large. ${advice}`],
    [answer / factor, `Yours is ${name} times too small. ${advice}`],
  );
  both(Math.sqrt(3), "√3", "Have you mixed a line quantity with a phase quantity?");
  both(3, "3", "Is it one phase or all three? Or is there a 3 where √3 belongs?");
  both(180 / Math.PI, "57.3", "Have you mixed degrees and radians?");
  const power = Math.abs(Math.round(Math.log10(Math.abs(value / answer))));
  if (power > 0 && power < 19) {
    const wanted = unit ? `: the answer is wanted in ${unit}` : "";
    const name = power < 4 ? `${10 ** power}` : `10^${power}`;
    both(10 ** power, name, `That is a power of ten, so check your units${wanted}.`);
  }
  return slips;
};

const judge = (typed, { answer, unit, tolerance, slips }) => {
  const values = readings(typed, unit);
  if (!values.length) {
    return ["unread", `Type a number${unit && ` in ${unit}`}, such as 12.5 or 12,5 or 1.25e1.`];
  }
  const gap = (value, target) => (value === target ? 0 : Math.abs(value / target - 1));
  if (values.some((value) => gap(value, answer) <= tolerance)) return ["right", "✓ Right."];
  const [value] = values;
  for (const known of [slips, commonSlips(answer, unit, value)]) {
    const [nearest] = [...known].sort(([a], [b]) => gap(value, a) - gap(value, b));
    if (nearest && gap(value, nearest[0]) <= tolerance) return ["wrong", `✗ Not yet. ${nearest[1]}`];
  }
  if (gap(value, answer) <= 4 * tolerance) {
    return ["wrong", "✗ Close, but not close enough. Keep more digits, and look for a small term left out."];
  }
  return ["wrong", "✗ Not yet. Go through your steps again, or unfold the solution."];
};

const check = (box) => {
  const [verdict, message] = judge(box.querySelector("input").value, JSON.parse(box.dataset.key));
  box.dataset.verdict = verdict;
  box.querySelector("p").textContent = message;
};

const on = (type, selector, act) => document.addEventListener(type, (event) => {
  if (event.target.matches?.(`.linelab-answer ${selector}`)) {
    act(event.target.closest(".linelab-answer"), event);
  }
}, true);

on("click", "button", check);
on("keydown", "input", (box, { key }) => key === "Enter" && check(box));
on("input", "input", (box) => {
  delete box.dataset.verdict;
  box.querySelector("p").textContent = "";
});
