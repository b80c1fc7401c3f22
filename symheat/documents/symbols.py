"""The symbols of an exercise's quantities: dotted, primed, starred, and all different."""

from collections import Counter
from dataclasses import replace

from symheat.bank.exercise import Exercise
from symheat.bank.text import in_language
from symheat.notation.atoms import Symbol
from symheat.notation.spelling import spell_symbol
from symheat.quantities.units import si_unit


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
