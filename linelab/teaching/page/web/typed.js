// Reads what a student types: arithmetic, a complex or polar value, and a unit. Nothing is run as code.
const linelab = (window.linelab ??= {});

// Units: [spellings, size, dimensions, prefixes]. The first spelling is the symbol, where case matters.
const SMALL = "pnµm", ALL = "pnµmkMG", LARGE = "kMGT";
const WATT = { V: 1, A: 1 }, JOULE = { ...WATT, s: 1 };
const UNITS = [
  ["V volt", 1, { V: 1 }, ALL],
  ["A amp ampere ampère", 1, { A: 1 }, ALL],
  ["W watt", 1, WATT, `${ALL}T`],
  ["var", 1, { var: 1 }, LARGE],
  ["VA voltampere", 1, { VA: 1 }, LARGE],
  ["Ω ohm Ohm", 1, { V: 1, A: -1 }, ALL],
  ["S siemens mho", 1, { V: -1, A: 1 }, ALL],
  ["H henry henrie", 1, { V: 1, A: -1, s: 1 }, SMALL],
  ["F farad", 1, { V: -1, A: 1, s: 1 }, SMALL],
  ["C coulomb", 1, { A: 1, s: 1 }, SMALL],
  ["Wb weber", 1, { V: 1, s: 1 }, SMALL],
  ["T tesla", 1, { V: 1, s: 1, m: -2 }, SMALL],
  ["J joule", 1, JOULE, ALL],
  ["Wh Whr watthour", 3600, JOULE, LARGE],
  ["varh", 3600, { var: 1, s: 1 }, LARGE],
  ["N newton", 1, { ...JOULE, m: -1 }, ALL],
  ["Pa pascal", 1, { ...JOULE, m: -3 }, LARGE],
  ["Hz hertz", 1, { s: -1 }, LARGE],
  ["s sec second", 1, { s: 1 }, SMALL],
  ["min minute", 60, { s: 1 }],
  ["h hr hour", 3600, { s: 1 }],
  ["d day", 86400, { s: 1 }],
  ["wk week", 7 * 86400, { s: 1 }],
  ["mo month", 730 * 3600, { s: 1 }],
  ["yr year y", 8760 * 3600, { s: 1 }],
  ["m metre meter", 1, { m: 1 }, `${SMALL}ck`],
  ["mi mile", 1609.344, { m: 1 }],
  ["ft foot feet", 0.3048, { m: 1 }, "k"],
  ["in inch inche", 0.0254, { m: 1 }],
  ["g gram", 1, { g: 1 }, "mk"],
  ["t tonne", 1e6, { g: 1 }],
  ["K kelvin", 1, { K: 1 }],
  ["℃ c celsius", 1, { "℃": 1 }],
  ["rad radian", 1, { rad: 1 }, SMALL],
  ["° deg degree", Math.PI / 180, { rad: 1 }],
  ["Np neper", 1, { Np: 1 }, SMALL],
  ["pu", 1, {}],
  ["% percent", 0.01, {}],
];
const PREFIXES = {
  p: [1e-12, "pico"], n: [1e-9, "nano"], µ: [1e-6, "u", "micro"], m: [1e-3, "milli"],
  c: [1e-2, "centi"], k: [1e3, "kilo", "kil"], M: [1e6, "mega", "meg"], G: [1e9, "giga"], T: [1e12, "tera"],
};
const exactly = new Map(), loosely = new Map();
const list = (map, word, meaning) => map.set(word, [...(map.get(word) ?? []), meaning]);
for (const [spellings, size, powers, prefixes = ""] of UNITS) {
  const [symbol, ...names] = spellings.split(" ");
  for (const prefix of ["", ...prefixes]) {
    const [times, ...words] = PREFIXES[prefix] ?? [1];
    const meaning = { size: size * times, powers };
    const plurals = [symbol, ...names].filter((name) => name.length > 1).map((name) => `${name}s`);
    for (const name of [symbol, ...names, ...plurals]) {
      list(exactly, prefix + name, meaning);
      for (const start of [prefix, ...words]) list(loosely, (start + name).toLowerCase(), meaning);
    }
  }
}

const tidy = (text) => text
  .replace(/(?<=\d ?)×(?= ?10[\^⁻⁰¹²³⁴-⁹])/g, "x")
  .replace(/[−–—]/g, "-").replace(/[×·⋅∙]/g, "*").replace(/÷/g, "/").replace(/\*\*/g, "^")
  .replace(/\u03bc/g, "µ").replace(/\u2126/g, "Ω").replace(/[º˚]/g, "°")
  .replace(/[⁻⁰¹²³⁴-⁹]+/g, (raised) => `^${raised.normalize("NFKC").replace("−", "-")}`)
  .replace(/(°|deg(ree)?s?)\s*(celsius|c)\b/gi, "℃")
  .replace(/\b(per[\s-]?unit|p\.\s?u\b\.?)|(?<=\d)p\.u\b\.?/gi, "pu").replace(/\bper\s?cent\b/gi, "%")
  .replace(/\bper\b/gi, "/").replace(/\s+/g, " ").trim();

// Everything that a unit's text may mean. An unknown word, such as a currency, is its own dimension.
const meanings = (text, spelt) => {
  let found = [{ size: 1, powers: {} }], sign = 1, rest = text.replace(/^1 ?\//, "/");
  for (let count = 0; rest; count++) {
    const factor = /^([/*. -]*)(\(?)([\p{L}°%℃$€£]+)(?:\^?(-?\d))?\)?/u.exec(rest);
    if (!factor || count > 4) return [];
    const [whole, joint, , word, power = 1] = factor;
    if (joint.includes("/")) sign = -1;
    const unknown = [{ size: 1, powers: { [word.toLowerCase().replace(/(?<=..)s$/, "")]: 1 } }];
    const options = (spelt && exactly.get(word)) || loosely.get(word.toLowerCase())
      || (word.includes("Ω") && meanings(word.replace(/(?<=Ω)(?=.)/, " ").replace("Ω", "ohm"), spelt))
      || unknown;
    found = found.flatMap((sofar) => options.map(({ size, powers }) => {
      const all = { ...sofar.powers };
      for (const [base, n] of Object.entries(powers)) all[base] = (all[base] ?? 0) + n * sign * power;
      return { size: sofar.size * size ** (sign * power), powers: all };
    }));
    rest = rest.slice(whole.length);
  }
  return found;
};

// How many of the wanted unit make one of the typed, or undefined. "kv" is read; "mW" is not MW.
const conversion = (typed, unit, complex) => {
  const [wanted] = meanings(tidy(unit), true);
  if (!wanted) return typed.toLowerCase() === tidy(unit).toLowerCase() ? 1 : undefined;
  // The two parts of a complex power go by different names.
  const kinds = complex && wanted.powers.VA ? [wanted.powers, WATT, { var: 1 }] : [wanted.powers];
  const fits = ({ powers }) => kinds.some((kind) => (
    Object.keys({ ...powers, ...kind }).every((base) => (powers[base] ?? 0) === (kind[base] ?? 0))
  ));
  const distance = (factor) => Math.round(Math.abs(Math.log10(factor)) * 100);
  for (const spelt of [true, false]) {
    const factors = meanings(typed, spelt).filter(fits).map(({ size }) => size / wanted.size);
    if (factors.length) return factors.sort((a, b) => distance(a) - distance(b))[0];
  }
  // "38k" is 38 kV, whether the box wants V or kV.
  const base = /^[kM]$/.test(typed) && /^[mkM]?(V|A|W|Wh|var|VA|Ω|Hz)$/.exec(unit);
  return base ? conversion(typed + base[1], unit, complex) : undefined;
};

// Complex numbers are pairs.
const abs = ([x, y]) => Math.hypot(x, y);
const plus = ([a, b], [c, d]) => [a + c, b + d];
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const scaled = (z, factor) => times(z, [factor, 0]);
const over = (z, [c, d]) => scaled(times(z, [c, -d]), 1 / (c * c + d * d));
const exp = ([x, y]) => [Math.exp(x) * Math.cos(y), Math.exp(x) * Math.sin(y)];
const ln = ([x, y]) => [Math.log(Math.hypot(x, y)), Math.atan2(y + 0, x)];
const raised = (z, w) => (
  !z[1] && !w[1] && (z[0] >= 0 || Number.isInteger(w[0])) ? [z[0] ** w[0], 0] : exp(times(w, ln(z)))
);
const real = (f) => ([x, y]) => [y ? NaN : f(x), 0];
const root = (z) => raised(z, [0.5, 0]);
const FUNCTIONS = new Map(Object.entries({
  sqrt: root, "√": root, exp, ln, log: ln, abs: (z) => [abs(z), 0],
  ...Object.fromEntries(
    "log10 cbrt sinh cosh tanh asinh acosh sin cos tan asin acos atan".split(" ").flatMap((name) => (
      [name, name.replace(/^a/, "arc")].map((spelling) => [spelling, real(Math[name])])
    )),
  ),
}));
const CONSTANTS = new Map(Object.entries(
  { pi: [Math.PI, 0], π: [Math.PI, 0], e: [Math.E, 0], j: [0, 1], i: [0, 1] },
));
// The power of ten in 4*10^3 is part of the number, except in 1/4*10^3 or √4x10^3.
const numberWith = (joints) => RegExp(
  String.raw`^(\d+(?:[.,]\d+)*[.,]?|[.,]\d+)(?:(?:e| ?[${joints}] ?10\^)([+-]?\d+)(?![.\d]))?`, "i",
);
const NUMBER = numberWith("x*"), DIVISOR = numberWith("x"), OPERAND = numberWith("");
// People and calculators differ over these, so neither reading is judged.
const DOUBTFUL = [
  [/\/ ?[\d.,]+ ?(pi|π|sqrt|√|\()/i, "Add brackets, to tell 1/(2 pi) from (1/2) pi."],
  [/[∠<@][^)]*(°|deg) ?[*/]/i, "Add brackets, as in (220 < 30°)/sqrt(3)."],
  [/(?<![a-z])(sin|cos|tan) ?\(-?([7-9]|[1-9]\d+)([.,]\d*)?\)/i, "Mark degrees, as in cos(30°), or write rad."],
];

// "1,250" is 1.25 in Paris and 1250 in London. `step` is the worth of the last digit that counts.
const literal = ([, digits, exponent = 0], london) => {
  let plain = digits.replace(",", ".");
  if (/^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(digits) && (london || /[.,].*[.,]/.test(digits))) {
    plain = digits.replaceAll(",", "");
  } else if (/^[1-9]\d{0,2}(\.\d{3})+,\d*$/.test(digits)) {
    plain = digits.replaceAll(".", "").replace(",", ".");
  }
  const places = plain.includes(".") ? plain.split(".")[1].length : -/0*$/.exec(plain)[0].length;
  const number = Number(`${plain}e${exponent}`);
  return { number, step: number ? 10 ** (exponent - places) : 0 };
};

class Unread extends Error {}

const tokens = (text, unit, complex, london) => {
  const found = [];
  let depth = 0;
  const take = (token, length) => {
    found.push(token);
    text = text.slice(length).trimStart();
  };
  const unitAhead = () => {
    const last = found.at(-1);
    if (!last || last.factor || FUNCTIONS.has(last) || /^[-+*/^(∠]$/.test(last)) return undefined;
    for (let end = text.length; end > 0; end--) {
      const whole = !/^\p{L}{2}/u.test(text.slice(end - 1)) && text[end] !== "^"
        && /[^).]$|\(.*\)$/.test(text.slice(0, end));
      const factor = whole && /^[\p{L}°%℃$€£/]/u.test(text) && conversion(text.slice(0, end), unit, complex);
      if (factor) return [{ factor }, end];
    }
    return undefined;
  };
  while (text) {
    let match;
    const angled = found.some((token) => token === "∠" || (depth > 0 && (token === "e" || FUNCTIONS.has(token))));
    const last = found.at(-1);
    const number = last === "^" || FUNCTIONS.has(last) ? OPERAND : last === "/" ? DIVISOR : NUMBER;
    if ((match = number.exec(text))) take(literal(match, london), match[0].length);
    else if ((match = /^(∠|<|@|\/_|angle\b)/i.exec(text))) take("∠", match[0].length);
    else if (angled && (match = /^(°|deg(ree)?s?\b|rad(ian)?s?\b)/i.exec(text))) {
      take(/^r/i.test(text) ? "rad" : "°", match[0].length);
    } else if ((match = unitAhead())) take(...match);
    else if ((match = /^(?:np\.|math\.)?(log10|\p{L}+|[-+*/^()√])/iu.exec(text))) {
      const word = match[1].toLowerCase().replace(/^x$/, "*");
      if (/\p{L}/u.test(word) && !FUNCTIONS.has(word) && !CONSTANTS.has(word)) throw new Unread("unit");
      depth += (word === "(") - (word === ")");
      take(word, match[0].length);
    } else throw new Unread(/^[°%℃]/.test(text) ? "unit" : "");
  }
  return found;
};

// Recursive descent. A lone unit applies to the whole value, as in "3 + j4 kΩ"; several, each to its term.
const evaluate = (all) => {
  const units = all.filter((token) => token.factor);
  const rest = units.length === 1 ? all.filter((token) => !token.factor) : [...all];
  const next = (...wanted) => wanted.includes(rest[0]) && rest.shift();
  const primary = () => {
    const token = rest.shift();
    if (token === "(") {
      const inside = whole();
      if (!next(")")) throw new Unread();
      return inside;
    }
    if (FUNCTIONS.has(token)) return FUNCTIONS.get(token)(primary());
    if (CONSTANTS.has(token)) return CONSTANTS.get(token);
    if (typeof token !== "object") throw new Unread();
    return [token.number ?? token.factor, 0];
  };
  const signed = () => {
    const sign = next("+", "-");
    if (sign) return scaled(signed(), sign === "-" ? -1 : 1);
    let base = primary();
    // "j4" and "4j" are one number, so that 1/j4 divides by both.
    if (base === CONSTANTS.get("j") && rest[0]?.step !== undefined) base = times(base, primary());
    else if (next("j", "i")) base = times(base, [0, 1]);
    return next("^") ? raised(base, signed()) : base;
  };
  let marked = false;
  const product = () => {
    let value = signed();
    for (;;) {
      const token = rest[0];
      if (next("*")) value = times(value, signed());
      else if (next("/")) value = over(value, signed());
      else if (next("°", "rad")) [value, marked] = [scaled(value, token === "°" ? Math.PI / 180 : 1), true];
      else if (token === "(" || token?.factor || FUNCTIONS.has(token) || CONSTANTS.has(token)
        || (token?.step !== undefined && CONSTANTS.has(all[all.indexOf(token) - 1]))) {
        value = times(value, signed());
      } else return value;
    }
  };
  const sum = () => {
    let value = product();
    while (rest[0] === "+" || rest[0] === "-") value = plus(value, product());
    return value;
  };
  const whole = () => {
    const size = sum();
    if (!next("∠")) return size;
    // An angle is in degrees, unless it is marked or made of radians, as pi/6 and atan(4/3) are.
    const after = rest.map((token) => (typeof token === "string" ? token : "1")).join(" ");
    marked = /pi|π|a(rc)?(sin|cos|tan)/.test(after) && !/\/ (pi|π)/.test(after);
    const [angle] = sum();
    return times(size, exp([0, marked ? angle : (angle * Math.PI) / 180]));
  };
  const value = whole();
  if (rest.length) throw new Unread();
  return scaled(value, units.length === 1 ? units[0].factor : 1);
};

const reading = (text, unit, complex, london) => {
  const found = tokens(text, unit, complex, london), value = evaluate(found);
  if (!Number.isFinite(abs(value))) throw new Unread();
  if (!complex && Math.abs(value[1]) > 1e-12 * abs(value)) throw new Unread("complex");
  // Only a value that is written out has been rounded; the 35 and 3 of 35/sqrt(3) are exact.
  const literals = found.filter((token) => token.step !== undefined);
  const written = literals.length <= 1 + complex && !found.some((token) => FUNCTIONS.has(token));
  const shifts = (written ? literals : []).map((moved) => {
    const other = found.map((t) => (t === moved ? { ...t, number: t.number + t.step / 2 } : t));
    return abs(plus(evaluate(other), scaled(value, -1)));
  });
  return { value, rounding: Math.hypot(...shifts) * (1 + 1e-9) };
};

// { readings: [{ value: [re, im], rounding }], likeliest first and in `unit` }, or { advice } too if there are none.
linelab.read = (typed, unit, complex = false) => {
  const text = tidy(typed).replace(/(?<=\d)[ '’](?=\d{3}(?!\d))/g, "").replace(/^[=≈~] ?|\.$/g, "");
  const doubt = DOUBTFUL.find(([form]) => form.test(text));
  if (doubt) return { readings: [], advice: doubt[1] };
  try {
    if (text.length > 120) throw new Unread();
    return { readings: [false, true].map((london) => reading(text, unit, complex, london)) };
  } catch (error) {
    if (!(error instanceof Unread)) throw error;
    const where = unit && ` in ${unit}`;
    const examples = complex ? "3 + j4 or 5 < 53.1°" : "12.5 or 12,5 or 1.25e1 or 35/sqrt(3)";
    const advice = {
      complex: `This answer is a real number${where}. For a phasor, give the magnitude alone.`,
      unit: `Type a number${where}. That holds a word or a unit that does not fit here.`,
    }[error.message];
    return { readings: [], advice: advice ?? `Type a number${where}, such as ${examples}.` };
  }
};
linelab.complex = { abs, plus, scaled };
