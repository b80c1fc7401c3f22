"""How far a result can drift when every step on the way is rounded, as on paper."""

import math
from collections.abc import Mapping
from contextlib import suppress

from symheat.quantities import expression as ex
from symheat.solver.derivation import Derivation
from symheat.solver.steps import Formula, Lambert

_DIGITS = 4
_ZERO = 273.15


def rounding_noise(derivation: Derivation, values: Mapping[str, float]) -> dict[str, float]:
    """In SI: the worst case, to first order. A root found numerically passes no error on."""
    noise: dict[str, float] = {}
    trial = dict(values)
    for step in derivation.shown:
        carried, exact = 0.0, values.get(step.outputs[0], 0.0)
        for name in (n for n in step.inputs if n in noise and isinstance(step, Formula | Lambert)):
            trial[name] += noise[name]
            with suppress(KeyError, *ex.UNDEFINED):
                if isinstance(step, Formula):
                    carried += abs(ex.evaluate(step.expr, trial) - exact)
                elif isinstance(step, Lambert):
                    carried += min(abs(root - exact) for root in step.roots(trial))
            trial[name] = values[name]
        for name in values.keys() & step.outputs:
            celsius = name in derivation.absolute and name not in derivation.in_kelvin
            size = abs(values[name] - _ZERO * celsius)
            last = 10.0 ** (math.floor(math.log10(size)) - _DIGITS + 1) if size else 0
            noise[name] = carried + last / 2
    return noise
