"""The least insulation that meets a limit, as two ordinary problems.

One finds the thickness at which the limit is just met, after showing that the bare wall misses it.
The other is the bare wall itself, for data with which it needs no insulation.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from symheat.errors import SymheatError, suggest
from symheat.quantities import expression as ex
from symheat.quantities.units import read_unit
from symheat.solver import network
from symheat.solver.alterations import altered
from symheat.solver.equations import System
from symheat.solver.model import Case, Element, Limit, Model, Node, Path, Relation

JUST_MET = "limit"
_RADII = {"critical_radius", "break_even"}


def designed(model: Model) -> Model:
    limit, model = _with_named_bound(model)
    if limit.subject in network.balanced_nodes(model):  # the relation must not make it a reservoir
        model = replace(
            model,
            paths=tuple(replace(p, chain=_balancing(p.chain, limit.subject)) for p in model.paths),
        )
    met = Relation(ex.Name(limit.subject), limit.bound, limit.place, JUST_MET)
    model = replace(model, relations=(*model.relations, met))
    case = _bare_case(model, limit)
    try:
        altered(model, case)
    except SymheatError:  # the layer is the only resistance, so it is needed whatever the data
        return model
    first = (*ex.names(limit.bound), f"{case.name}.{limit.subject}")
    return replace(model, cases=(*model.cases, case), first=first)


def bare(model: Model) -> Model:
    limit, whole = _with_named_bound(model)
    model, merged = altered(whole, _bare_case(whole, limit))
    own = [Relation(ex.Name(a), ex.Name(b), limit.place, "touching") for a, b in merged.items()]
    own.append(Relation(ex.Name(limit.thickness), ex.ZERO, limit.place, "none_needed"))
    model = replace(model, paths=(*model.paths, *_for_its_radii(whole, limit)))
    gone = {name for path in whole.paths for name in path.results()}
    gone -= set(model.network_names())
    cases = tuple(filter(None, (_remaining(case, model) for case in model.cases)))
    # Any other case, the bare one included, is this very problem.
    same = {
        name: ex.Name(name.partition(".")[2])
        for relation in model.relations
        for name in relation.names
        if "." in name and all(not name.startswith(f"{case.name}.") for case in cases)
    }
    plain = (replace(r, right=ex.substitute(r.right, same)) for r in model.relations)
    relations = (*(relation for relation in plain if gone.isdisjoint(relation.names)), *own)
    model = replace(model, relations=relations, cases=cases)
    asked = {name: unit for name, unit in model.asked.items() if name in model.physics_names()}
    return replace(model, asked=asked, first=(*ex.names(limit.bound), limit.subject))


def forwards(model: Model) -> Model:
    """With the thickness given, and only the limit's subject asked."""
    assert model.limit
    return replace(
        model,
        given={**model.given, model.limit.thickness: read_unit("m")},
        asked={model.limit.subject: None},
        relations=tuple(r for r in model.relations if not any("." in name for name in r.names)),
        cases=(),
    )


def _remaining(case: Case, model: Model) -> Case | None:
    """What a case still changes once the layer has gone."""
    used = {*model.network_names(), *(name for r in model.relations for name in r.names)}
    changes = tuple(change for change in case.replace if change.key in used)
    without = tuple(name for name in case.without if name in model.network_names())
    return (
        replace(case, replace=changes, without=without) if changes or without or case.join else None
    )


def _for_its_radii(model: Model, limit: Limit) -> Iterator[Path]:
    """A critical radius does not depend on the thickness, so a layer of any other gives it."""
    for path in model.paths:
        radius = path.sizes.get("radius", ex.ZERO)
        for layer, film in pairwise(path.elements):
            thickness = layer.properties.get("layer", ex.ZERO)
            if thickness == ex.Name(limit.thickness) and layer.outputs.keys() & _RADII:
                properties = {**layer.properties, "layer": radius}
                film = replace(film, name=None, place=limit.place)
                chain = (replace(layer, properties=properties, name=None), film)
                sizes = {**path.sizes, "radius": radius}
                yield Path(path.geometry, sizes, chain, None, None, limit.place)
            radius = ex.add(radius, thickness)


def _with_named_bound(model: Model) -> tuple[Limit, Model]:
    limit = model.limit
    assert limit
    if not any(e.properties.get("layer") == ex.Name(limit.thickness) for e in model.elements):
        raise SymheatError(
            f"{limit.thickness} is not the thickness of a layer",
            f'Put {{ layer = "{limit.thickness}", conductivity = … }} in a chain.',
            limit.place,
        )
    results = [*model.network_names(), *(name for r in model.relations for name in r.names)]
    if limit.subject in model.given or limit.subject not in results:
        raise SymheatError(
            f"'{limit.subject}' is not something that the thickness decides",
            f"{suggest(limit.subject, results)}Put a node, a heat rate or a U on the left.",
            limit.place,
        )
    if not isinstance(limit.bound, ex.Name) or "." in limit.bound.name:
        name = ex.Name(System({*model.given, *model.physics_names()}).fresh(f"{limit.subject}_lim"))
        model = replace(
            model, relations=(*model.relations, Relation(name, limit.bound, limit.place))
        )
        limit = replace(limit, bound=name)
    return limit, replace(model, limit=limit)


def _bare_case(model: Model, limit: Limit) -> Case:
    name = System({case.name for case in model.cases}).fresh("bare")
    return Case(name, (), (limit.thickness,), (), limit.place, free=(limit.subject,))


def _balancing(chain: tuple[Node | Element, ...], name: str) -> tuple[Node | Element, ...]:
    return tuple(
        replace(item, reservoir=False) if isinstance(item, Node) and item.name == name else item
        for item in chain
    )
