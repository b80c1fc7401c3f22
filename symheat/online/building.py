"""A build that is one file for the screen: a practice page, or questions for Moodle."""

import secrets
from collections.abc import Callable, Sequence

from symheat.bank.parameters import whole_seed
from symheat.classroom import folder
from symheat.classroom.building import Build
from symheat.classroom.copies import Press, Settings
from symheat.classroom.exam import draw_for_exam, load_exam
from symheat.classroom.orders import Source, language_of
from symheat.classroom.seats import copy_id
from symheat.classroom.wishes import Wishes
from symheat.documents import problems
from symheat.documents.wording import Wording
from symheat.errors import SymheatError
from symheat.online.moodle import moodle_xml
from symheat.online.practice import practice_page
from symheat.typesetting.terminal import plain

#: Each format's file, its usual number of variants, and the most.
FORMATS = {"html": ("practice.html", 5, 100), "moodle": ("moodle.xml", 20, 1000)}
_SIGNATURE = "<!-- Made by symheat. -->\n"


def build_online(
    sources: Sequence[Source],
    copies: int | None,
    wishes: Wishes,
    progress: Callable[[int, int], None],
) -> Build:
    """It leaves any printed build in the same folder alone."""
    name, usual, most = FORMATS[wishes.format]
    copies, path = usual if copies is None else copies, wishes.out / name
    if not 1 <= copies <= most:
        raise SymheatError(f"cannot make {copies} variants", f"Ask for 1 to {most}.", "--copies")
    exam, notices = load_exam(sources), []
    seed = next(
        s for s in (wishes.seed, exam.keys.seed, secrets.randbelow(10**12)) if s is not None
    )
    language = language_of(exam, wishes.language, wishes.templates)
    press = Press(exam, Settings(whole_seed(seed), language, wishes.templates, False))
    if press.templates.overrides.engines:
        notices.append(
            f"the templates in {wishes.templates} are for paper; only its phrases are used."
        )
    if seed == exam.keys.seed and wishes.format == "html":
        notices.append(
            "with the exam's own seed, the page solves its copies 001, 002, …; --seed draws others."
        )
    exercises: list[list[Wording]] = []
    for exercise in exam.exercises:
        progress(len(exercises), len(exam.exercises) + 1)
        variants = (draw_for_exam(exercise, seed, copy_id(n)) for n in range(1, copies + 1))
        exercises.append([Wording(variant, press.language) for variant in variants])
        notices += (notice for wording in exercises[-1] for notice in problems.notices(wording))
    if wishes.format == "html":
        text = practice_page(press.front, exercises)
    else:
        text = moodle_xml(plain(press.front.title), exercises, notices)
    with folder.reporting(wishes.out):
        if path.exists() and not path.read_bytes().endswith(_SIGNATURE.encode()):
            cause = "the build would overwrite this file, which symheat did not write"
            raise SymheatError(cause, f"Move it away, or {folder.ELSEWHERE}.", file=str(path))
        folder.write_whole(path, f"{text.rstrip()}\n{_SIGNATURE}".encode())
    progress(1, 1)
    return Build(
        wishes.out, seed, None, (), (), tuple(dict.fromkeys((*press.language.notices, *notices)))
    )
