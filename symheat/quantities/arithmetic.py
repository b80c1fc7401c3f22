"""Arithmetic text to a tree and back. Nothing in the text is ever run."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import NoReturn, assert_never

from symheat.errors import SymheatError, suggest
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.quantities.numbers import as_arithmetic, split_number, to_decimal
from symheat.quantities.units import read_unit

MAX_LENGTH = 2000
MAX_DEPTH = 30

NAME = r"[^\W\d_²³][^\W²³]*"
_TOKEN = re.compile(
    rf"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|{NAME}(?:\.{NAME})?|\[[^\]]*\]|\*\*|\S"
)
_SPELLINGS = {"^": "**", "·": "*", "×": "*", "−": "-", "π": "pi"}


def is_name(text: str) -> bool:
    return bool(re.fullmatch(NAME, text)) and text not in ("pi", "π", *ex.FUNCTIONS)


def read_arithmetic(text: str) -> Expr:
    """Read ``+ - * / **``, brackets, ``pi``, functions, names and ``2[mm]``."""
    if len(text) > MAX_LENGTH:
        raise SymheatError(
            f"the arithmetic is longer than {MAX_LENGTH} characters", "Split it into relations."
        )
    parser = _Parser(text)
    expr = parser.sum()
    if parser.tokens:
        parser.fail()
    return expr


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        spelled = text.replace("²", "**2 ").replace("³", "**3 ")
        self.tokens = [_SPELLINGS.get(token, token) for token in _TOKEN.findall(spelled)][::-1]
        self.depth = 0

    def take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in wanted else ""

    def fail(self) -> NoReturn:
        if not self.tokens:
            raise SymheatError(f"'{self.text}' ends too early", "Check its brackets and operators.")
        raise SymheatError(
            f"unexpected '{self.tokens[-1]}' in '{self.text}'",
            "Join names and numbers with + - * / **, and use a decimal point. "
            "A value with a unit belongs in [given], or is written like 2[mm].",
        )

    def sum(self) -> Expr:
        terms = [self.product()]
        while sign := self.take("+", "-"):
            terms.append(self.product() if sign == "+" else ex.minus(self.product()))
        return self.checked(ex.add(*terms))

    def product(self) -> Expr:
        expr, depth = self.signed(), self.depth
        while operator := self.take("*", "/"):
            self.depth += operator == "/"  # a / b * c / d nests one fraction in the next
            expr = (ex.multiply if operator == "*" else ex.divide)(expr, self.signed())
        self.depth = depth
        return expr

    def signed(self) -> Expr:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise SymheatError(
                f"the arithmetic nests more than {MAX_DEPTH} deep", "Split it into relations."
            )
        if sign := self.take("+", "-"):
            expr = self.signed() if sign == "+" else ex.minus(self.signed())
        else:
            expr = self.atom()
            if self.take("**"):
                expr = self.checked(ex.Power(expr, self.signed()))
        self.depth -= 1
        return expr

    def atom(self) -> Expr:
        if self.take("("):
            expr = self.sum()
            return expr if self.take(")") else self.fail()
        if self.take("pi"):
            return ex.Pi()
        if self.tokens and re.match(r"\.?[0-9]", self.tokens[-1]):
            return self.number()
        if not self.tokens or not re.match(NAME, self.tokens[-1]):
            self.fail()
        word = self.tokens.pop()
        called = bool(self.tokens) and self.tokens[-1] == "("
        if called != (word in ex.FUNCTIONS):
            raise SymheatError(
                f"'{word}' is {'not ' if called else ''}a function, in '{self.text}'",
                f"{suggest(word, ex.FUNCTIONS)}The functions are ln, exp, sqrt, erf and erfc; "
                "a product needs its *.",
            )
        return self.checked(ex.Call(word, self.atom())) if called else ex.Name(word)

    def number(self) -> Expr:
        value, _ = split_number(re.sub(r"\.(?![0-9])", "", self.tokens.pop()))
        if self.tokens and re.fullmatch(r"\[.*\]", self.tokens[-1]):
            return ex.Number(value, read_unit(self.tokens.pop()[1:-1]))
        return ex.Number(value)

    def checked(self, expr: Expr) -> Expr:
        """Refuse a constant such as 9**9**9 or 1/0 as it is read."""
        if not ex.names(expr):
            try:
                ex.evaluate(expr, {})
            except ex.UNDEFINED:
                raise SymheatError(
                    f"a number in '{self.text}' is undefined or too large", "Check its arithmetic."
                ) from None
        return expr


def write_arithmetic(expr: Expr, value_of: Callable[[str], Decimal] | None = None) -> str:
    """The tree as text, with names, or with the numbers that ``value_of`` gives for them."""

    def inside(part: Expr, *looser: type, first: bool = False) -> str:
        text = write(part)
        wrap = isinstance(part, looser) or (text.startswith("-") and not first)
        return f"({text})" if wrap else text

    def write(part: Expr) -> str:
        match part:
            case ex.Name(name):
                return as_arithmetic(value_of(name)) if value_of else name
            case ex.Number():
                return as_arithmetic(to_decimal(part.si) if part.unit else part.value)
            case ex.Pi():
                return "pi"
            case ex.Negative(operand):
                return "-" + inside(operand, ex.Sum)
            case ex.Sum(terms):
                return write(terms[0]) + "".join(
                    f" - {inside(term.operand, ex.Sum)}"
                    if isinstance(term, ex.Negative)
                    else f" + {inside(term)}"
                    for term in terms[1:]
                )
            case ex.Product(factors):
                return " * ".join(inside(factor, ex.Sum) for factor in factors)
            case ex.Quotient(top, bottom):
                below = inside(bottom, ex.Sum, ex.Product, ex.Quotient)
                return f"{inside(top, ex.Sum, first=True)} / {below}"
            case ex.Power(base, exponent):
                compound = (ex.Sum, ex.Product, ex.Quotient, ex.Power)
                return f"{inside(base, *compound)}**{inside(exponent, *compound)}"
            case ex.Call(function, argument):
                return f"{function}({write(argument)})"
            case ex.Choice(_, options):
                return f"one of {', '.join(map(write, options))}"
        assert_never(part)

    return write(expr)
