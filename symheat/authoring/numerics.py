"""An integral and a root, found with nothing that the solver uses."""

import math
from collections.abc import Callable

Function = Callable[[float], float]

#: The points and weights of Gauss and Legendre's five-point rule.
_RULE = (
    (0.0, 128 / 225),
    *(
        (side * math.sqrt(5 - sign * 2 * math.sqrt(10 / 7)) / 3, (322 + sign * 13 * 70**0.5) / 900)
        for sign in (1, -1)
        for side in (1, -1)
    ),
)


def integral(f: Function, start: float, end: float) -> float:
    """
    >>> round(integral(lambda x: 1 / x, 1, 1000) / math.log(1000), 10)
    1.0
    """

    def panel(a: float, b: float) -> float:
        return (b - a) / 2 * sum(weight * f((a + b + x * (b - a)) / 2) for x, weight in _RULE)

    def refined(a: float, b: float, whole: float, depth: int) -> float:
        middle = (a + b) / 2
        left, right = panel(a, middle), panel(middle, b)
        if not depth or abs(left + right - whole) <= enough:
            return left + right
        return refined(a, middle, left, depth - 1) + refined(middle, b, right, depth - 1)

    first = panel(start, end) if start != end else 0.0
    enough = 1e-10 * abs(first)
    return refined(start, end, first, 30) if first else 0.0


def falling_root(f: Function, start: float, step: float) -> float:
    """Where a function that only falls crosses zero. Raises ``ArithmeticError`` if it does not.

    >>> round(falling_root(lambda x: 8 - x**3, 0, 1), 10)
    2.0
    """
    a = b = start
    at_a = at_b = f(start)
    while at_a * at_b > 0:
        if step > 1e40:
            raise ArithmeticError("it never crosses zero")
        a, at_a = b, at_b
        b += math.copysign(step, at_a)
        at_b, step = f(b), step * 8
    # False position, halving the end that stays so that both ends close in.
    for _ in range(200):
        if not at_b or (x := b - at_b * (b - a) / (at_b - at_a)) == b:
            break
        at_x = f(x)
        a, at_a = (b, at_b) if at_x * at_b < 0 else (a, at_a / 2)
        b, at_b = x, at_x
        if abs(b - a) <= 1e-13 * abs(b):
            break
    return b
