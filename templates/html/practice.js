// The numbers that a text can mean, the likelier first, each with half of its last digit.
function readings(typed) {
  const raised = "⁰¹²³⁴⁵⁶⁷⁸⁹";
  const text = typed.replace(/[\s'’]/g, "").replace(/[−–⁻]/g, "-")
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

function judge(key, typed, [name, factor, shift]) {
  const { said } = page;
  if (!typed) return ["", said.blank];
  if (page.none.includes(typed.toLowerCase())) {
    if (!key.right) return ["correct", said.correct];
    return key.right[0] ? ["wrong", said.wrong] : ["", said.unclear];
  }
  const unit = name === "–" ? "" : name;
  const found = readings(unit && typed.endsWith(unit) ? typed.slice(0, -unit.length) : typed);
  if (!found.length) return ["", said.unclear];
  const [[number, slack]] = found;
  const miss = (n, target) => Math.abs(n * factor + shift - target[0]);
  const near = (n, target) => target && miss(n, target) <= target[1] * (1 + 1e-9);
  const read = `(${said.read} ${`${String(number).replace(".", page.mark)} ${unit}`.trim()})`;
  if (near(number, key.right)) return ["correct", `${said.correct} ${read}`];
  if (found.some(([n]) => near(n, key.right))) return ["", said.twoReadings];
  const [slip] = key.slips.filter((s) => near(number, s)).sort((a, b) => miss(number, a) - miss(number, b));
  const coarse = number && key.right && miss(number, key.right) <= slack * factor;
  return ["wrong", [said.wrong, slip ? slip[2] : coarse && said.rounding, read].filter(Boolean).join(" ")];
}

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
