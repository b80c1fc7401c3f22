"""Each language's fixed phrases, from its catalogue in ``templates/languages``."""

import datetime
import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from os import PathLike
from pathlib import Path

from symheat.bank.files import read_tables
from symheat.bank.text import printable
from symheat.errors import SymheatError, listing, located, suggest
from symheat.notation.prose import Math, Prose, prose
from symheat.resources import language_file

_HOLE = re.compile(r"\{(\w+)\}")


@dataclass(frozen=True, eq=False)
class Language:
    code: str
    #: By "table.key".
    phrases: Mapping[str, str]
    notices: tuple[str, ...] = ()

    @property
    def decimal_mark(self) -> str:
        return self.phrases["page.decimal_mark"]

    def say(self, key: str, **holes: str | Math | Prose) -> Prose:
        parts = _HOLE.split(self.phrases[key])
        return prose(*(holes[part] if index % 2 else part for index, part in enumerate(parts)))

    def plain(self, key: str, **holes: object) -> str:
        return _HOLE.sub(lambda hole: str(holes[hole[1]]), self.phrases[key])

    def number(self, value: Decimal) -> str:
        return f"{value.normalize():f}".replace(".", self.decimal_mark)

    def points(self, points: Decimal) -> str:
        points = round(points, 3)  # three thirds, however typed, are one
        word = self.phrases["page.point" if points == 1 else "page.points"]
        return f"{self.number(points)}\u00a0{word}"

    def date(self, day: datetime.date) -> str:
        month = self.phrases["page.months"].split()[day.month - 1]
        return self.plain("page.date", day=day.day, month=month, year=day.year)


def load_language(code: str, templates: str | PathLike[str] | None = None) -> Language:
    """A catalogue among the user's templates changes some phrases, or adds a language."""
    own = {p.stem: p for p in Path(templates).glob("languages/*.toml")} if templates else {}
    if code not in own or not re.fullmatch("[a-z]{2}", code):
        return _shipped(code)
    try:
        base, new = _shipped(code), False
    except SymheatError:
        base, new = _shipped("en"), True
    with located(file=str(own[code])):
        phrases = _checked(own[code], base.phrases)
    missing = [key for key in base.phrases if key not in phrases] if new else []
    notices = (
        f"{own[code]} lacks {len(missing)} phrases, such as {key}; English stands in."
        for key in missing[:1]
    )
    return Language(code, {**base.phrases, **phrases}, tuple(notices))


@cache
def _shipped(code: str) -> Language:
    tables = read_tables(language_file(code))
    return Language(
        code, {f"{n}.{key}": text for n, t in tables.items() for key, text in t.items()}
    )


def _checked(path: Path, known: Mapping[str, str]) -> dict[str, str]:
    phrases = {}
    for name, table in read_tables(path).items():
        for key, text in table.items() if isinstance(table, dict) else [("", table)]:
            with located(place := f"{name}.{key}".rstrip(".")):
                if place not in known:
                    hint = suggest(place, known)
                    raise SymheatError("unknown phrase", f"{hint}Start from a copy of en.toml.")
                if not isinstance(text, str):
                    raise SymheatError("expected text", "Put it in quotes.")
                holes = _HOLE.findall(known[place])
                if strange := [hole for hole in _HOLE.findall(text) if hole not in holes]:
                    raise SymheatError(
                        f"nothing fills {{{strange[0]}}}", f"This phrase takes {listing(holes)}."
                    )
                if place == "page.decimal_mark" and text not in (".", ","):
                    raise SymheatError("not a decimal mark", 'Write "." or ",".')
                if place == "page.months" and len(text.split()) != 12:
                    raise SymheatError("not twelve names", "Part the months with spaces.")
                phrases[place] = printable(f".{text}.")[1:-1].replace("\n", " ")
    return phrases
