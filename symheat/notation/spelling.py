"""The symbol that a name is printed as: ``lambda_r`` is λ with the subscript r."""

import re
import unicodedata

from symheat.notation.atoms import Symbol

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
