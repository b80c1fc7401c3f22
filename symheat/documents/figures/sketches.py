"""The sketches on a sheet. They see the model and no result, so they can give nothing away."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from symheat.documents.figures import boxes, circuits, rings, settings, stacks, walls
from symheat.documents.figures.canvas import Canvas
from symheat.documents.figures.lettering import wrapped
from symheat.documents.figures.naming import Naming
from symheat.documents.figures.sections import MOST_SECTIONS, Section, is_exchange, sections
from symheat.documents.wording import Wording
from symheat.notation.scene import Figure
from symheat.quantities import expression as ex
from symheat.solver.network import inner_nodes

_MOST_SKETCHES = 6


def sketches(wording: Wording) -> tuple[Figure, ...]:
    """Drawn once for all the variants that label them alike."""
    exercise = wording.exercise
    if not exercise.sketched:
        return ()
    naming = Naming(wording, wording.posed.model)
    texts = (*exercise.captions.values(), *exercise.labels.values())
    varying = tuple(naming.words(text) for text in texts if any(text.values()))
    return exercise.once(("sketches", wording.language, varying), lambda: _drawn(naming))


def _drawn(naming: Naming) -> tuple[Figure, ...]:
    canvases = list(_walls(naming))
    for process in naming.model.processes:
        if process.kind in settings.SKETCHES:
            canvases.append(settings.SKETCHES[process.kind](process, naming))
    return tuple(canvas.figure("sketch", naming.describe("sketch")) for canvas in canvases)


def _walls(naming: Naming) -> Iterator[Canvas]:
    derivation = naming.wording.posed.derivation
    cuts = sections(derivation.members)
    groups = _composite(cuts)
    layered = [g for g in groups if any(p.element.kind == "layer" for p in g[0].parts)]
    lumped = all(member.element.kind == "resistance" for member in derivation.members)
    if len(groups) > 3 and layered:
        groups = layered
    crowded = len(groups) > _MOST_SKETCHES or len(cuts) == MOST_SECTIONS
    if (lumped and len(cuts) > 1) or crowded or any(_tangled(g, naming) for g in groups):
        yield from circuits.schematics(naming, derivation.members)
        return
    for shape in boxes.boxes(naming.model, derivation.dimensions):
        yield boxes.box(shape, naming)
    for alike in groups:
        section, thin, alone = alike[0], _thin(alike[0], naming), len(groups) == 1
        if section.path.geometry.curved:
            canvas = rings.rings(section, naming, thin, alone=alone)
        elif len(alike) == 1 and (stacks.is_chip(section, naming) or stacks.lies_flat(section)):
            canvas = stacks.stack(section, naming, thin)
        else:
            canvas = walls.wall(alike, naming, thin, alone=alone)
        if not alone and len(alike) == 1:
            canvas.title(wrapped(naming.heading(*section.paths), 160))
        yield canvas


def _composite(cuts: Sequence[Section]) -> list[list[Section]]:
    """Plane sections between the same two faces are parts of one wall."""
    groups: dict[object, list[Section]] = {}
    for index, section in enumerate(cuts):
        solid = any(part.element.kind == "layer" for part in section.parts)
        joins = solid and not section.path.geometry.curved
        faces = tuple(side.face for side in section.sides)
        groups.setdefault(faces if joins else index, []).append(section)
    return list(groups.values())


def _tangled(alike: Sequence[Section], naming: Naming) -> bool:
    """Whether heat enters or leaves within a wall in a way that its section cannot show."""
    own = {part.element.place for section in alike for part in section.parts}
    within = [{part.faces[0] for part in section.parts[1:]} for section in alike]
    some, common = set.union(*within), set.intersection(*within)
    faces = {side.face for side in alike[0].sides if len(alike) > 1}
    faces &= set(inner_nodes(naming.model))
    return bool((some - common) & naming.feeds.keys()) or any(
        set(member.faces) & (some if is_exchange(member) else some | faces)
        for member in naming.wording.posed.derivation.members
        if member.element.place not in own
    )


def _thin(section: Section, naming: Naming) -> set[str]:
    """The layers whose nominal thickness is given, and much less than another that is given."""
    data = {name: p.nominal.si for name, p in naming.wording.exercise.parameters.items()}
    known = {}
    for part in section.parts:
        with suppress(KeyError, *ex.UNDEFINED):
            known[part.element.place] = ex.evaluate(part.element.properties["layer"], data)
    return {place for place, size in known.items() if 3 * size < max(known.values())}
