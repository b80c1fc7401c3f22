// The numbers that a text can mean, the likelier first, each with half of its last digit.
function readings(typed) {
  const raised = "⁰¹²³⁴⁵⁶⁷⁸⁹";
  const text = typed.replace(/(\d)[\s'’](?=\d{3}(?!\d))/g, "$1").replace(/(\d)\s+(?=\d)/g, "$1?")
    .replace(/\s|\.$/g, "").replace(/[−–⁻]/g, "-")
    .replace(/10(-?[⁰¹²³⁴-⁹]+)/, (_, power) => "10^" + power.replace(/[^-]/g, (c) => raised.indexOf(c)))
    .replace(/[x×·*]10(\^|\*\*)/i, "e");
  const [, sign, digits, power] = /^([-+]?)([\d.,]*\d)(?:e([-+]?\d{1,3}))?$/i.exec(text) ?? [];
  if (!digits) return [];
  return [page.mark, page.mark === "." ? "," : "."].flatMap((point) => {
    const other = point === "." ? "," : ".";
    const grouped = power ? "" : `|[1-9]\\d{0,2}([${other}]\\d{3})+`;
    if (!new RegExp(`^(\\d*${grouped})([${point}]\\d+)?$`).test(digits)) return [];
    const plain = digits.replaceAll(other, "").replace(",", ".");
    const place = plain.includes(".") ? -plain.split(".")[1].length : /0*$/.exec(plain)[0].length;
    return [[Number(`${sign}${plain}e${power ?? 0}`), 10 ** (place + Number(power ?? 0)) / 2]];
  });
}

function judge(key, typed, chosen) {
  const { said } = page;
  if (!typed) return ["", said.blank];
  if (page.none.includes(typed.toLowerCase())) {
    if (!key.right) return ["correct", said.correct];
    return key.right[0] ? ["wrong", said.wrong] : ["", said.unclear];
  }
  // A unit typed after the number overrules the one that is chosen.
  const written = key.units.find(([name]) => typed.endsWith(name) && readings(typed.slice(0, -name.length)).length);
  const [name, factor, shift] = written ?? chosen;
  const unit = name === "–" ? "" : name;
  const found = readings(written ? typed.slice(0, -name.length) : typed);
  if (!found.length) return ["", said.unclear];
  const [[number, slack]] = found;
  const miss = (n, target) => Math.abs(n * factor + shift - target[0]);
  const near = (n, target) => target && miss(n, target) <= target[1] * (1 + 1e-9);
  const read = `(${said.read} ${`${String(number).replace(".", page.mark)} ${unit}`.trim()})`;
  if (near(number, key.right)) return ["correct", `${said.correct} ${read}`];
  if (found.some(([n]) => near(n, key.right))) return ["", said.twoReadings];
  if (!written && name === "%" && near(100 * number, key.right)) return ["", said.twoUnits];
  // Too few digits tell no slip from another, and within its last digit the likelier one wins.
  const blur = slack * factor;
  const margin = (s) => (blur <= 3 * s[1] ? Math.max(s[1], blur) : s[1] / 10);
  const rank = (s) => Math.round(100 * Math.max(miss(number, s) - blur, 0) / margin(s));
  const [slip] = key.slips.filter((s) => miss(number, s) <= margin(s)).sort((a, b) => rank(a) - rank(b));
  const coarse = number && key.right && miss(number, key.right) <= Math.min(blur, key.reach);
  return ["wrong", [said.wrong, slip ? slip[2] : coarse && said.rounding, read].filter(Boolean).join(" ")];
}

// A verdict is about the answer as it stood.
document.addEventListener("input", ({ target }) => target.form?.querySelector(".verdict").replaceChildren());

document.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target;
  const key = JSON.parse(form.dataset.key);
  const unit = key.units[form.querySelector("select")?.selectedIndex ?? 0];
  const [verdict, text] = judge(key, form.querySelector("input").value.trim(), unit);
  Object.assign(form.querySelector(".verdict"), { className: `verdict ${verdict}`, textContent: text });
});

function showVariant(select) {
  const variants = select.closest("section").querySelectorAll(".variant");
  variants.forEach((variant, index) => { variant.hidden = index !== select.selectedIndex; });
}
for (const select of document.querySelectorAll(".variants")) {
  select.addEventListener("change", () => showVariant(select));
  addEventListener("pageshow", () => showVariant(select));
}

for (const button of document.querySelectorAll(".reveal button")) {
  button.addEventListener("click", () => {
    const variant = button.closest(".variant");
    const waiting = [...variant.querySelectorAll(".step:not(.shown)")];
    const now = button.matches(".all") ? waiting : waiting.slice(0, 1);
    now.forEach((step) => step.classList.add("shown"));
    variant.querySelector(".next").textContent = page.said.step;
    button.parentElement.hidden = now.length === waiting.length;
    now[0].focus(); // A screen reader then reads it, and Tab leads back to the button.
  });
}
