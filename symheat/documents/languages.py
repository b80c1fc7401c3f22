"""Each language's fixed phrases, from its catalogue in ``templates/languages``."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from symheat.documents.document import Math, Prose, prose
from symheat.resources import language_file


@dataclass(frozen=True)
class Language:
    code: str
    #: By "table.key".
    phrases: Mapping[str, str]

    @property
    def decimal_mark(self) -> str:
        return self.phrases["page.decimal_mark"]

    def say(self, key: str, **holes: str | Math | Prose) -> Prose:
        parts = re.split(r"\{(\w+)\}", self.phrases[key])
        return prose(*(holes[part] if index % 2 else part for index, part in enumerate(parts)))

    def points(self, points: Decimal) -> str:
        number = f"{points.normalize():f}".replace(".", self.decimal_mark)
        return f"{number} {self.phrases['page.point' if points == 1 else 'page.points']}"


@cache
def load_language(code: str) -> Language:
    tables = tomllib.loads(language_file(code).read_text(encoding="utf-8"))
    phrases = {
        f"{name}.{key}": text for name, table in tables.items() for key, text in table.items()
    }
    return Language(code, phrases)
