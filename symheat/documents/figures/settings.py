"""The sketches of what is no chain: a body in a stream, a deep solid, a fluid along a pipe."""

import math

from symheat.documents.figures.canvas import BLUE, GUIDE, HAIR, INK, WHITE, Canvas, extent
from symheat.documents.figures.naming import TINTS, Naming
from symheat.notation.atoms import Symbol
from symheat.notation.prose import Math, Prose, prose
from symheat.notation.scene import Pen
from symheat.solver.model import Process

_FLOW = Pen(BLUE, 0.6)


def _listed(process: Process, naming: Naming, *keys: str) -> Prose:
    return prose(*(naming.formula(process.slots.get(key), key[0]) for key in keys), between=", ")


def body(process: Process, naming: Naming) -> Canvas:
    canvas, shape = Canvas(), process.geometry.name if process.geometry else ""
    start, size = _listed(process, naming, "initial"), 24.0
    material = _listed(process, naming, "density", "specific_heat", "conductivity")
    if shape == "plane":
        size = 9
        canvas.block((-44, -size, 44, size), TINTS[0])
        canvas.measure((50, -size), (50, size), _listed(process, naming, "thickness"), "e")
        canvas.label(start, (0, 0))
    elif shape:
        canvas.disc((0, 0), size, TINTS[0])
        canvas.arrow((0, 0), (size, 0), pen=HAIR)
        canvas.label(_listed(process, naming, "radius"), (0.4 * size, 0), "s")
        canvas.label(start, (0, 3), "n")
    else:
        turns = (k * math.pi / 18 for k in range(36))
        lumps = ((a, 1 + 0.08 * math.sin(3 * a)) for a in turns)
        canvas.polygon(
            *((32 * r * math.cos(a), 22 * r * math.sin(a)) for a, r in lumps), fill=TINTS[0]
        )
        canvas.label([start, _listed(process, naming, "volume", "area")], (0, 0))
    for offset in (-20, -8, 8, 20):
        bulge = math.copysign(max(size - abs(offset) / 2, 8), offset)
        xs = range(-76, 77, 4)
        level = offset * (1.3 if shape == "plane" else 1.1)
        canvas.arrow(*((x, level + bulge * math.exp(-((x / 40) ** 2))) for x in xs), pen=_FLOW)
    canvas.label(_listed(process, naming, "ambient", "film"), (-78, 0), "w")
    name = naming.say(f"figure.{shape}") if shape else Prose()
    canvas.label(prose(name, material, between=": "), (0, canvas.bounds()[1]), "s")
    return canvas


def semi_infinite(process: Process, naming: Naming) -> Canvas:
    """The depths are drawn evenly, in the order of the file."""
    canvas, across, up = Canvas(32), 150.0, 64.0
    torn = ((across + 4 * math.sin(k * math.pi / 4), up * k / 16) for k in range(17))
    canvas.polygon((0, up), (0, 0), *torn, fill=TINTS[0])
    canvas.line((0, 0), (0, up), pen=Pen(width=1.2))
    depths = list(dict.fromkeys(seen["depth"] for seen in process.observations if "depth" in seen))
    depths = [depth for depth in depths if naming.formula(depth, "x")][:4]
    canvas.arrow((0, -7), (across, -7), pen=HAIR)
    canvas.line((0, -10), (0, -4), pen=HAIR)
    canvas.label(prose(Math((Symbol("x"),))) if len(depths) != 1 else Prose(), (across, -7), "e")
    for number, depth in enumerate(depths, 1):
        x = 90 * number / (len(depths) + 0.5)
        canvas.line((x, -10), (x, up), pen=GUIDE)
        canvas.label(naming.formula(depth, "x"), (x, -10), "s")
    inside = [
        _listed(process, naming, "initial"),
        naming.formula(process.slots["diffusivity"], "a"),
    ]
    inside.append(_listed(process, naming, "conductivity"))
    canvas.label(inside, (across - 10 - extent(*inside) / 2, up / 2))
    for y in (0.2, 0.5, 0.8) if "flux" in process.slots else ():
        canvas.arrow((-26, y * up), (-2, y * up))
    canvas.label(_listed(process, naming, "surface", "flux"), (canvas.bounds()[0] - 1, up / 2), "w")
    return canvas


def stream(process: Process, naming: Naming) -> Canvas:
    canvas, length = Canvas(), 130.0
    canvas.block((0, -17, length, 17), TINTS[0])
    canvas.block((0, -9, length, 9), WHITE)
    canvas.label(_listed(process, naming, "mass_flow", "specific_heat"), (length / 2, 0))
    for x, key in ((-30.0, "inlet"), (length + 4, "outlet")):
        canvas.arrow((x, 0), (x + 26, 0), pen=Pen(BLUE, INK.width * 2))
        canvas.label(_listed(process, naming, key), (x + 11, 3), "n")
    for x in (0.3, 0.5, 0.7):
        canvas.arrow((x * length, 19), (x * length, 36))
    canvas.label(_listed(process, naming, "heat"), (0.7 * length + 3, 28), "e")
    canvas.label(_listed(process, naming, "ambient"), (length / 2, -19), "s")
    return canvas


SKETCHES = {"body": body, "semi_infinite": semi_infinite, "stream": stream}
