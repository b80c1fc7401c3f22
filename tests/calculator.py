"""A student's calculator, written apart from symheat's own arithmetic."""

import ast
import math
import operator
import re
from decimal import Decimal

OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
FUNCTIONS = {"ln": math.log, "exp": math.exp, "sqrt": math.sqrt, "erf": math.erf, "erfc": math.erfc}


def calculate(text, values=None):
    def walk(node):
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name):
                return math.pi if name == "pi" else values[name.removeprefix("_")]
            case ast.UnaryOp(ast.USub(), operand):
                return -walk(operand)
            case ast.BinOp(left, op, right):
                return OPERATORS[type(op)](walk(left), walk(right))
            case ast.Call(ast.Name(function), [argument]):
                return FUNCTIONS[function](walk(argument))
        raise ValueError(f"cannot calculate {text}")

    return walk(ast.parse(re.sub(r"\blambda\b", "_lambda", text.strip()), mode="eval").body)


def adds_up(substituted, printed):
    """Within one in the last digit, or 0.001 %."""
    last_digit = 10.0 ** Decimal(printed).as_tuple().exponent
    return math.isclose(calculate(substituted), float(printed), rel_tol=1e-5, abs_tol=last_digit)


def latex_lines(tex):
    """Each "numbers = result" of a solution's ``.tex``, as arithmetic and printed digits."""
    for body in re.findall(r"\\begin\{steps\}(.*?)\\end", tex, re.DOTALL):
        body = body.replace(r"\tie", "")
        body = re.sub(r"& \\note.*?(\\\\|$)", r"\\\\", body, flags=re.MULTILINE)
        for equation in re.split(r"\\\\\s*(?=[^&\s])", body):
            sides = [_arithmetic(side) for side in equation.split("=")]
            numeric = [side for side in sides if not re.search(r"[A-Za-z\\]", _unnamed(side))]
            if len(numeric) > 1 and not _is_number(numeric[0]) and _is_number(numeric[1]):
                yield numeric[0], numeric[1]


def _is_number(text):
    return re.fullmatch(r"-?[0-9.]+(e-?[0-9]+)?", text)


def _unnamed(text):
    return re.sub(r"ln|exp|sqrt|erfc?|pi|(?<=[0-9])e", "", text)


def _arithmetic(side):
    side = side.replace("{,}", ".").replace(r"\,\pi", "*pi").replace(r"\cdot", "*")
    side = re.sub(r"\\,\\mbox\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}", "", side)
    side = re.sub(r"\\answer\{(.*)\}", r"\1", side)
    side = re.sub(r" \\times 10\^\{(-?[0-9]+)\}", r"e\1", side)
    side = re.sub(r"\\\\|&|\\quad|\\left|\\right|\s", "", side)
    side = re.sub(r"\\operatorname\{(\w+)\}", r"\1", side)
    side = re.sub(r"\\(ln|exp|sqrt|pi)", r"\1", side).replace("^", "**")
    # \frac{a}{b} becomes (a)/(b), and any other brace a bracket.
    return side.replace(r"\frac", "").replace("}{", ")/(").replace("{", "(").replace("}", ")")
