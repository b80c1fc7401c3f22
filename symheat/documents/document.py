"""A page as plain records, laid out once."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from symheat.documents.languages import Language
from symheat.notation.atoms import Row
from symheat.notation.prose import Math, Picture, Prose
from symheat.notation.scene import Figure


@dataclass(frozen=True)
class Display:
    """An equation on lines of its own. Those of a paragraph are aligned between the two rows."""

    left: Row
    rest: Row
    note: Prose = Prose()


@dataclass(frozen=True)
class Paragraph:
    text: Prose
    displays: tuple[Display, ...]
    #: The numbers of the questions that it answers.
    marker: str = ""
    heading: Prose = Prose()


@dataclass(frozen=True)
class Datum:
    value: Math
    label: Prose


@dataclass(frozen=True)
class Question:
    marker: str
    text: Prose
    symbol: Math
    unit: str
    points: str


@dataclass(frozen=True)
class Table:
    """Two rows, each with its heading."""

    caption: Prose
    headings: tuple[Prose, Prose]
    columns: tuple[tuple[Math, Math], ...]


@dataclass(frozen=True)
class Problem:
    """An exercise as a sheet shows it. It holds no answer."""

    number: str
    title: Prose
    points: str
    statement: Prose
    #: What a student needs and the statement leaves out.
    supplement: Prose
    tables: tuple[Table, ...]
    figures: tuple[Figure, ...]
    questions: tuple[Question, ...]


@dataclass(frozen=True)
class Worked:
    problem: Problem
    data: tuple[Datum, ...]
    assumptions: Prose
    figures: tuple[Figure, ...]
    steps: tuple[Paragraph, ...]
    comment: Prose


@dataclass(frozen=True)
class Chapter:
    """One derivation."""

    number: str
    title: Prose
    steps: tuple[Paragraph, ...]


@dataclass(frozen=True)
class Front:
    """What is the same on every copy of an exam."""

    title: Prose
    course: Prose = Prose()
    date: Prose = Prose()
    duration: Prose = Prose()
    instructions: Prose = Prose()
    logo: Picture | None = None
    paper: Literal["a4", "letter"] = "a4"
    #: The formula sheet: derived, and the author's own.
    formulas: tuple[Display, ...] = ()
    own_formulas: Prose = Prose()


@dataclass(frozen=True)
class Holder:
    """Whose copy it is."""

    id: str = ""
    name: str = ""
    #: False for a numbered copy, whose id is no student's.
    enrolled: bool = False
    #: What the whole copy is worth.
    points: str = ""


@dataclass(frozen=True)
class Page:
    """One student's sheet or solution, or some derivations."""

    kind: Literal["sheet", "solution", "derivation"]
    language: Language
    exam: Front
    student: Holder = Holder()
    exercises: Sequence[Problem | Worked] = ()
    derivations: Sequence[Chapter] = ()
    #: For the solution alone: with the seed, a student could compute the key.
    seed: int | None = None
