"""An author's ``$…$``, read into atoms. It is never handed to TeX, so it can only be a formula."""

import re
from collections.abc import Iterator
from dataclasses import replace

from symheat.errors import SymheatError, suggest
from symheat.notation import atoms
from symheat.notation.atoms import ACCENTS, MINUS_SIGN, Row
from symheat.notation.spelling import GREEK

#: Stands in the source for a placeholder. An author's text has no control characters.
HOLE = "\0"
_DEEPEST = 20
#: TeX sets what is under an accent several times over, so a pile of them would never end.
_MOST_ACCENTS = 2

#: Signs that stand between two terms, and signs that stand alone, by their commands.
OPERATORS = {
    **{"approx": "≈", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ne": "≠", "neq": "≠"},
    **{"ll": "≪", "gg": "≫", "sim": "∼", "simeq": "≃", "cong": "≅", "equiv": "≡", "in": "∈"},
    **{"propto": "∝", "rightarrow": "→", "to": "→", "leftarrow": "←", "implies": "⇒"},
    **{"Rightarrow": "⇒", "leftrightarrow": "↔", "Leftrightarrow": "⇔", "parallel": "∥"},
    **{"perp": "⊥", "times": "×", "cdot": "·", "div": "÷", "pm": "±", "mp": "∓", "ast": "∗"},
}
SIGNS = {
    **{"infty": "∞", "partial": "∂", "nabla": "∇", "sum": "∑", "prod": "∏", "int": "∫"},
    **{"oint": "∮", "ldots": "…", "dots": "…", "cdots": "⋯", "circ": "∘", "prime": "′"},
    **{"langle": "⟨", "rangle": "⟩", "ell": "ℓ"},
}
LETTERS = GREEK | {"varepsilon": "ε", "varphi": "φ", "vartheta": "ϑ", "varrho": "ρ"}
_FUNCTIONS = (
    *("ln", "log", "exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "coth", "arctan"),
    *("erf", "erfc", "max", "min", "lim"),
)
_UPRIGHT = ("text", "textrm", "mathrm", "operatorname", "mbox")
_FRACTIONS = ("frac", "dfrac", "tfrac")
#: They change only the look, which symheat chooses.
_IGNORED = ("!", "displaystyle", "limits", "big", "Big", "bigl", "bigr", "Bigl", "Bigr")
_GROUPS = ("mathbf", "mathit", "boldsymbol")
_SPACES = {",": "\u202f", ";": "\u00a0", ":": "\u00a0", " ": "\u00a0", "quad": "\u00a0" * 3}
_SPACES["qquad"] = "\u00a0" * 6
_KNOWN = (*OPERATORS, *SIGNS, *LETTERS, *_FUNCTIONS, *_UPRIGHT, *_FRACTIONS, *ACCENTS, "sqrt")
_BETWEEN = {sign: sign for sign in (*"=+<>/", *OPERATORS.values())}
_BETWEEN |= {"-": "−", "−": "−", "*": "∗", "⋅": "·"}
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|[0-9]+(?:(?:[.,]|\{,\})[0-9]+)?|.", re.DOTALL)


def read_math(source: str, holes: Iterator[Row]) -> Row:
    """
    >>> read_math(r"\\dot Q_1", iter(()))
    (Symbol(base='Q', subscript='1', dotted=True, primes=0, stars=0),)
    """
    return _Reader(source, holes).row(None, 0)


class _Reader:
    def __init__(self, source: str, holes: Iterator[Row]) -> None:
        self.source = source
        self.holes = holes
        self.accents = 0
        #: In reverse, so that the next one is popped.
        self.tokens: list[str] = _TOKEN.findall(source)[::-1]

    def fault(self, cause: str, remedy: str) -> SymheatError:
        shown = self.source.replace(HOLE, "{{…}}")
        shown = shown if len(shown) <= 40 else f"{shown[:39]}…"
        return SymheatError(f"in ${shown}$, {cause}", f"{remedy} For a dollar sign, write \\$.")

    def peek(self) -> str | None:
        while self.tokens and self.tokens[-1].isspace():
            self.tokens.pop()
        return self.tokens[-1] if self.tokens else None

    def take(self) -> str:
        if self.peek() is None:
            raise self.fault("something is missing at the end", "Close each { and each \\left.")
        return self.tokens.pop()

    def row(self, end: str | None, depth: int) -> Row:
        found: Row = ()
        while self.peek() != end:
            part = self.scripted(self.primary(self.take(), depth), depth)
            opens = not found or found[-1] in (atoms.Glyph("("), atoms.Glyph("["))
            if part == (atoms.Operator("−"),) and (opens or isinstance(found[-1], atoms.Operator)):
                part = (MINUS_SIGN,)
            found += part
        if end:
            self.take()
        return found

    def argument(self, depth: int) -> Row:
        """As in TeX, a bare number gives only its first digit."""
        token = self.take()
        if token[0].isdecimal() and len(token) > 1:
            self.tokens += _TOKEN.findall(token[1:])[::-1]
            token = token[0]
        return self.primary(token, depth + 1)

    def scripted(self, base: Row, depth: int) -> Row:
        scripts: dict[str, Row] = {"_": (), "^": ()}
        primes = 0
        while (mark := self.peek()) in ("_", "^", "'", "′", "″"):
            self.take()
            if mark in scripts:
                scripts[mark] += self.argument(depth)
            else:
                primes += 2 if mark == "″" else 1
        below, above = scripts.values()
        if above == (atoms.Glyph("∘"),):
            return *base, atoms.Words("°")
        if len(base) == 1 and isinstance(symbol := base[0], atoms.Symbol) and not symbol.subscript:
            # The same upright subscripts as in the worked steps.
            subscript = _plain(below)
            base = (replace(symbol, subscript=subscript, primes=symbol.primes + primes),)
            below, primes = () if subscript else below, 0
        above = (atoms.Glyph("′"),) * primes + above
        return (atoms.Scripts(base, below, above),) if below or above else base

    def primary(self, token: str, depth: int) -> Row:
        if depth > _DEEPEST:
            raise self.fault(f"the nesting is deeper than {_DEEPEST}", "Simplify it.")
        if token == "{":
            return self.row("}", depth + 1)
        if token == HOLE:
            value = next(self.holes)
            # The square of 12 cm is not 12 cm².
            simple = len(value) == 1 and not getattr(value[0], "exponent", 0)
            return (atoms.Brackets(value),) if self.peek() == "^" and not simple else value
        if token in ("_", "^"):
            self.tokens.append(token)
            return self.scripted((), depth + 1)
        if token in ("}", "\\right", "\\"):
            raise self.fault(f"'{token}' has nothing to match it", "Remove it.")
        if token[0] == "\\":
            return self.command(token[1:], depth)
        if "0" <= token[0] <= "9":
            return (atoms.Digits(token.replace("{,}", ",")),)
        if token in _BETWEEN:
            return (atoms.Operator(_BETWEEN[token]),)
        if token in LETTERS.values() or (token.isascii() and token.isalpha()):
            return (atoms.Symbol(token),)
        if token in "()[]|,;:.!" or token in SIGNS.values():
            return (atoms.Glyph(token),)
        return (atoms.Words("\u00a0" if token == "~" else token),)

    def command(self, name: str, depth: int) -> Row:
        if name in LETTERS or name in OPERATORS or name in SIGNS:
            return self.primary((LETTERS | OPERATORS | SIGNS)[name], depth)
        if name in _FUNCTIONS:
            return (atoms.Glyph(name),)
        if name in _SPACES or name in ("degree", *"%&#$_{}"):
            return (atoms.Words(_SPACES.get(name, "°" if name == "degree" else name)),)
        if name in _IGNORED:
            return ()
        if name in _GROUPS:
            return self.argument(depth)
        if name in _FRACTIONS:
            top, bottom = self.argument(depth), self.argument(depth)
            if not (top and bottom):
                raise self.fault("a fraction has an empty part", "Write \\frac{a}{b}.")
            return (atoms.Fraction(top, bottom),)
        if name in _UPRIGHT:
            return self.words(depth) if name.startswith("text") else _upright(self.argument(depth))
        if name == "sqrt":
            index = self.row("]", depth + 1) if self.peek() == "[" and self.take() else ()
            raised = (atoms.Scripts((), (), index),) if index else ()
            return *raised, atoms.Radical(self.argument(depth))
        if name in ACCENTS or name == "overline":
            return self.accented(name if name in ACCENTS else "bar", depth)
        if name == "left":
            first, inner, last = (
                self.delimiter(depth),
                self.row("\\right", depth + 1),
                self.delimiter(depth),
            )
            rounded = first + last == (atoms.Glyph("("), atoms.Glyph(")"))
            return (atoms.Brackets(inner),) if rounded else first + inner + last
        hint = suggest(f"\\{name}", [f"\\{known}" for known in _KNOWN])
        raise self.fault(
            f"\\{name} is not a known command", f"{hint}The manual lists those that are."
        )

    def accented(self, mark: str, depth: int) -> Row:
        if self.accents == _MOST_ACCENTS:
            raise self.fault(f"more than {_MOST_ACCENTS} accents are piled up", "Simplify it.")
        self.accents += 1
        inner = self.argument(depth)
        self.accents -= 1
        match inner:
            case (atoms.Symbol(dotted=False) as symbol,) if mark == "dot":
                return (replace(symbol, dotted=True),)
        return (atoms.Accent(mark, inner),)

    def delimiter(self, depth: int) -> Row:
        token = self.take()
        return () if token == "." else self.primary(token, depth + 1)

    def words(self, depth: int) -> Row:
        """Text keeps its spaces."""
        if self.peek() != "{":
            return _upright(self.argument(depth))
        self.take()
        found: Row = ()
        while not self.tokens or self.tokens[-1] != "}":
            token = self.tokens.pop() if self.tokens else self.take()
            special = token[0] in ("\\", "{", HOLE)
            found += self.primary(token, depth + 1) if special else (atoms.Words(token),)
        self.take()
        return _upright(found)


def _plain(row: Row) -> str:
    """The row as a bare subscript, or nothing if it is more than that."""
    letters = []
    for atom in row:
        match atom:
            case atoms.Symbol(text, "", False, 0, 0) | atoms.Digits(text, 0) | atoms.Words(text):
                letters.append(text)
            case atoms.Glyph("," | "∞" | "max" | "min" as text):
                letters.append(text)
            case _:
                return ""
    return "".join(letters)


def _upright(row: Row) -> Row:
    found: list[atoms.Atom] = []
    for atom in row:
        match atom:
            case atoms.Symbol(text, "", False, 0, 0) if text.isascii():
                atom = atoms.Words(text)
            case atoms.Scripts(base, below, above):
                atom = atoms.Scripts(_upright(base), below, above)
        if found and isinstance(atom, atoms.Words) and isinstance(last := found[-1], atoms.Words):
            found[-1] = atoms.Words(last.text + atom.text)
        else:
            found.append(atom)
    return tuple(found)
