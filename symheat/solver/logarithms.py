"""An equation in a radius and its logarithm, brought to the form that Lambert's W solves."""

import math
from collections.abc import Iterator
from dataclasses import replace

import sympy

from symheat.physics import lambert
from symheat.physics.textbook import in_textbook_order
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.equations import Bound, Equation, Reason, System
from symheat.solver.steps import Coefficient, Formula, Lambert, Step


def lambert_steps(equation: Equation, name: str, system: System) -> list[Step]:
    """The steps B, C, x and then the unknown; none if the equation is of another form."""
    unknown = ex.Name(name)
    match list(dict.fromkeys(_logarithms(ex.Sum(equation.sides), name))):
        case [ex.Quotient(top, inner) as ratio] if top == unknown and name not in ex.names(inner):
            found = _coefficients(equation, unknown, inner)
        case _:
            return []
    if found is None:
        return []

    def fresh(wish: str) -> ex.Name:
        system.pure.add(chosen := system.fresh(wish))
        return ex.Name(chosen)

    x, b = fresh("x"), fresh("B")
    c: Expr = ex.ZERO if found[1] == ex.ZERO else b if found[1] == found[0] else fresh("C")
    signed: Expr = b
    if isinstance(found[0], ex.Negative) and c != b:  # the form takes the minus sign
        signed, found = ex.minus(b), (found[0].operand, found[1])
    own = replace(equation, reason=Reason.PHYSICS, nodes=(), law=None)
    form = replace(
        own, left=ex.add(ex.Call("ln", x), ex.divide(signed, x)), right=c, topic="lambert"
    )
    scaling = replace(own, left=x, right=ratio, topic="ratio")
    system.bounds.append(Bound(x, "a ratio of radii", None, equation.place))
    steps: list[Step] = [
        Coefficient(n.name, value, replace(own, left=n, right=value), equation, scaling, form)
        for n, value in dict(zip((b, c), found, strict=True)).items()
        if isinstance(n, ex.Name)
    ]
    steps.append(Lambert((x.name,), ex.names(b, c), (), (form,), (form,), False, signed, c))
    return [*steps, Formula(name, ex.multiply(x, inner), scaling)]


def _logarithms(expr: Expr, name: str) -> Iterator[Expr]:
    if isinstance(expr, ex.Call) and expr.function == "ln" and name in ex.names(expr):
        yield expr.argument
    for part in ex.children(expr):
        yield from _logarithms(part, name)


def _coefficients(equation: Equation, unknown: ex.Name, inner: Expr) -> tuple[Expr, Expr] | None:
    """SymPy sees products of a few symbols, with each of the author's brackets as one of them."""
    symbols: dict[Expr, sympy.Symbol] = {}

    def convert(expr: Expr) -> sympy.Expr:
        varies = unknown.name in ex.names(expr)
        match expr:
            case ex.Number(value, None):
                return sympy.Rational(str(value))
            case ex.Pi():
                return sympy.pi
            case ex.Negative(operand):
                return -convert(operand)
            case ex.Product(factors):
                return math.prod(map(convert, factors))
            case ex.Quotient(top, bottom):
                return convert(top) / convert(bottom)
            case ex.Sum(terms) if varies:
                return sum(map(convert, terms))
            case ex.Call("ln", argument) if varies:
                return sympy.log(convert(argument))
            case _ if varies and expr != unknown:
                raise ValueError
        return symbols.setdefault(expr, sympy.Symbol(f"#{len(symbols)}", positive=True))

    try:
        residual = convert(equation.left) - convert(equation.right)
    except ValueError:
        return None
    found = lambert.coefficients(residual, symbols[unknown], convert(inner))
    if found is None:
        return None
    meant = {symbol.name: expr for expr, symbol in symbols.items()}
    order = sorted(meant, key=lambda name: isinstance(meant[name], ex.Sum))
    b, c = (ex.substitute(in_textbook_order(part, order), meant) for part in found)
    return b, c
