"""The symbol that a name is printed as: ``lambda_r`` is λ with the subscript r."""

import re
import unicodedata
from collections import Counter
from dataclasses import replace

from symheat.bank.exercise import Exercise
from symheat.bank.text import in_language
from symheat.documents.document import Symbol
from symheat.quantities.units import si_unit

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
#: Each Greek letter that is not also a Latin one, by its name.
GREEK = {
    name: unicodedata.lookup(
        f"greek {'small' if name.islower() else 'capital'} letter {name.replace('mbd', 'md')}"
    )
    for name in _NAMES.split()
}
_DIFFERENCE = re.compile(r"^(?:[dD]elta_?|Δ_?|[dD])(?=T(?![a-z]{2}))")


def spell_symbol(text: str) -> Symbol:
    primes = sum(text.count(mark) * count for mark, count in (("'", 1), ("′", 1), ("″", 2)))
    base, *parts = _DIFFERENCE.sub("Δ", re.sub("['′″]", "", text)).split("_")
    if len(base) == 4 and base.endswith("dot"):
        base, parts = base[0], ["dot", *parts]
    if numbered := re.fullmatch(r"(\D+)(\d+)", base):
        base, parts = numbered[1], [numbered[2], *parts]
    subscript = ",".join(_subscript(part) for part in parts if part not in ("", "dot"))
    return Symbol(GREEK.get(base, base), subscript.replace(",to,", "…"), "dot" in parts, primes)


def _subscript(part: str) -> str:
    """Two letters are initials, as in T_pi for "parete interna", and not a Greek letter's name."""
    if infinite := re.fullmatch("inf(?:ty)?([0-9]*)", part):
        return f"∞{infinite[1]}"
    return GREEK.get(part, part) if len(part) > 2 else part


def is_word(symbol: Symbol) -> bool:
    """A base such as "Bi" is set upright, so that it does not read as a product."""
    return len(symbol.base.removeprefix("Δ")) > 1


def symbols_of(exercise: Exercise, language: str) -> dict[str, Symbol]:
    derivation = exercise.derivation
    shown = [name for step in derivation.shown for name in (*step.inputs, *step.outputs)]
    # The texts may also mention what only the exercise as posed has.
    posed = exercise.posed.derivation.dimensions
    cases = list(
        dict.fromkeys(n.split(".")[0] for n in (*shown, *derivation.aliases, *posed) if "." in n)
    )
    symbols = {}
    for name, dimension in {**posed, **derivation.dimensions}.items():
        case, _, own = name.rpartition(".")
        chosen = exercise.symbols.get(own)
        symbol = spell_symbol(in_language(chosen, language) if chosen else own)
        match symbol.base, si_unit(dimension).text, symbol.primes:
            case ("Q", "W", 0) | ("m", "kg/s", 0):
                symbol = replace(symbol, dotted=True)
            case ("q" | "Q", "W/m" | "W/m²" as unit, 0) if not chosen:
                symbol = replace(
                    symbol, primes=1 if unit == "W/m" else 2, dotted=symbol.base == "Q"
                )
        symbols[name] = replace(symbol, stars=cases.index(case) + 1 if case else 0)
    # Two quantities must never look alike, as T1 and T_1 would.
    uses = Counter(symbols.values())
    return {
        name: symbol if uses[symbol] == 1 else Symbol(name.rpartition(".")[2], stars=symbol.stars)
        for name, symbol in symbols.items()
    }
