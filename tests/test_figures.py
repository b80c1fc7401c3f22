"""Figures: legible in the real PDFs, true to the physics, and silent about the answers."""

import itertools
import math
import re
import shutil
from collections import defaultdict
from ctypes import c_uint
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pypdfium2
import pypdfium2.raw
import pytest
from scipy.integrate import solve_bvp, solve_ivp

import symheat
from symheat.bank.catalogue import entries, locate
from symheat.bank.exercise import load_exercise
from symheat.bank.variants import draw
from symheat.documents.document import Front, Page
from symheat.documents.figures.canvas import HEAT
from symheat.documents.languages import load_language
from symheat.documents.problems import worked
from symheat.documents.wording import Wording
from symheat.notation.prose import prose
from symheat.notation.scene import Circle, Line
from symheat.typesetting import latex, svg, terminal, typst_markup
from symheat.typesetting.engines import Pdflatex, Typst
from symheat.typesetting.templating import shipped_templates

UNUSUAL = Path(__file__).parent / "data/unusual"
EVERY = [entry.path for entry in entries()] + sorted(UNUSUAL.glob("*.toml"))
#: Labels are printed in inks paler than this, each in its own. Lines are darker than ``LINE``.
PALE, LINE = 224, 170

exercise_at = cache(load_exercise)


def solved(path, seed=1, language="en"):
    return worked(Wording(draw(exercise_at(path), seed, "001"), load_language(language)))


def figure_of(path, kind):
    return next(figure for figure in solved(path).figures if figure.kind == kind)


def texts(figure):
    return [" ".join(terminal.plain(label.text).split()) for label in figure.labels]


def curves(figure):
    lines = (shape for shape in figure.shapes if isinstance(shape, Line))
    return [np.array(line.points) for line in lines if line.pen == HEAT]


@cache
def all_figures():
    """Each is drawn in English for one seed and in Italian for two more."""
    found = {}
    for path, (seed, language) in itertools.product(EVERY, enumerate(("en", "it", "it"))):
        one = solved(path, seed, language)
        for figure in (*one.problem.figures, *one.figures):
            found.setdefault(svg.svg(figure), (f"{path.stem}, seed {seed}", figure))
    return found


def in_own_inks(figures, engine, monkeypatch):
    """A PDF of the figures, and the label that each ink stands for."""
    writer = latex if engine == "latex" else typst_markup
    typesetter = Pdflatex(shutil.which("pdflatex"), 60) if engine == "latex" else Typst(60)
    source = shipped_templates().render(
        Page("sheet", load_language("en"), Front(prose("Figures"))), typesetter.markup
    )
    inks, plain = itertools.product(range(PALE, 255), repeat=3), writer.prose
    owners, body = {}, ""
    for name, figure in figures:

        def inked(text, name=name):
            owners[ink := next(inks)] = f"{name}: {terminal.plain(text)}"
            monkeypatch.setattr(writer, "prose", plain)
            spelled = plain(text)
            monkeypatch.setattr(writer, "prose", inked)
            if engine == "latex":
                return "\\color[RGB]{{{},{},{}}}".format(*ink) + spelled
            return f"#text(rgb{ink})[{spelled}]"

        monkeypatch.setattr(writer, "prose", inked)
        spelled = typesetter.markup.figure(figure)
        body += f"\\figures{{{spelled}}}\\filbreak\n" if engine == "latex" else f"#{spelled}\n\n"
    end = "\\end{document}"
    with typesetter:
        return typesetter.pdf(
            source.replace(end, body + end) if end in source else source + body
        ), owners


def glyphs_by_ink(page):
    text, found = page.get_textpage(), defaultdict(list)
    colour = [c_uint() for _ in "rgba"]
    for index in range(text.count_chars()):
        box = text.get_charbox(index)
        if box[3] - box[1] > 0.1 and pypdfium2.raw.FPDFText_GetFillColor(text, index, *colour):
            found[tuple(part.value for part in colour[:3])].append(box)
    return {ink: np.array(boxes) for ink, boxes in found.items() if min(ink) >= PALE}


def collisions(figures, engine, monkeypatch):
    """The labels that touch another or a line, by the glyphs' own boxes."""
    pdf, owners = in_own_inks(figures, engine, monkeypatch)
    faults, seen = [], set()
    with pypdfium2.PdfDocument(pdf) as document:
        for page in document:
            labels = glyphs_by_ink(page)
            seen |= labels.keys()
            hulls = {ink: (*b.min(0)[:2], *b.max(0)[2:]) for ink, b in labels.items()}
            for (one, a), (other, b) in itertools.combinations(hulls.items(), 2):
                if a[0] < b[2] + 1 and b[0] < a[2] + 1 and a[1] < b[3] and b[1] < a[3]:
                    faults.append(f"{owners[one]} meets {owners[other]}")
            pixels = page.render(scale=2, grayscale=True).to_numpy()[::-1]
            for ink, boxes in labels.items():
                corners = np.rint(2 * boxes).astype(int) + np.array([1, 1, -1, -1])
                if any((pixels[y:top, x:right] < LINE).any() for x, y, right, top in corners):
                    faults.append(f"{owners[ink]} is on a line")
    assert seen == owners.keys()
    return faults


def test_no_label_touches_another_or_a_line(engine, monkeypatch):
    assert collisions(all_figures().values(), engine, monkeypatch) == []


def test_a_collision_would_be_seen(engine, monkeypatch):
    monkeypatch.setattr("symheat.documents.figures.canvas.Canvas._is_free", lambda *_: True)
    monkeypatch.setattr("symheat.documents.figures.canvas._GAP", -6)
    monkeypatch.setattr("symheat.documents.figures.lettering.extent", lambda *_: 0)
    figure = figure_of(UNUSUAL / "seven-rings.toml", "profile")
    faults = "\n".join(collisions([("rings", figure)], engine, monkeypatch))
    assert " meets " in faults
    assert "is on a line" in faults


def test_each_svg_is_well_formed_and_holds_every_label():
    for source, (_, figure) in all_figures().items():
        assert len(ElementTree.fromstring(source).findall(".//{*}text")) == len(figure.labels)


def test_no_figure_has_to_shrink_much():
    assert [name for name, figure in all_figures().values() if figure.scale < 0.85] == []


LAYER = """\
format = 1
[given]
T_1 = "400 K"
T_2 = "300 K"
r = "10 mm"
s = "50 mm"
k = "2 W/(m K)"
H = "4e5 W/m³"
T_0 = "200 K"
[[path]]
{geometry}
heat = "Q"
chain = [{{ node = "T_1" }}, {{ layer = "s", {law} }}, {{ node = "T_2" }}]
[ask]
Q = {{}}
"""
LAWS = {
    "constant": ('conductivity = "k"', lambda t: 2, 0),
    "generating": ('conductivity = "k", generation = "H"', lambda t: 2, 4e5),
    "varying": ('conductivity = "k * (T / T_0)**3", temperature = "T"', lambda t: t**3 / 4e6, 0),
}


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize(("power", "geometry"), list(enumerate(("plane", "cylinder", "sphere"))))
def test_a_profile_solves_the_heat_equation(power, geometry, law, tmp_path):
    keys, conductivity, generation = LAWS[law]
    shape = f'geometry = "{geometry}"' + '\nradius = "r"' * bool(power)
    (path := tmp_path / "layer.toml").write_text(LAYER.format(geometry=shape, law=keys), "utf-8")
    (curve,) = curves(figure_of(path, "profile"))
    across, down = ((curve - curve[0]) / (curve[-1] - curve[0])).T

    def slopes(r, y):
        return np.vstack([-y[1] / (conductivity(y[0]) * r**power), generation * r**power])

    radii = np.linspace(0.01, 0.06, 60)
    guess = np.vstack([np.linspace(400, 300, 60), np.zeros(60)])
    exact = solve_bvp(slopes, lambda a, b: [a[0] - 400, b[0] - 300], radii, guess, tol=1e-6)
    assert 400 - 100 * down == pytest.approx(exact.sol(0.01 + 0.05 * across)[0], abs=0.1)
    # The straight pieces between the points, too.
    drawn = np.interp(radii, 0.01 + 0.05 * across, 400 - 100 * down)
    assert drawn == pytest.approx(exact.sol(radii)[0], abs=2.5)


def test_a_walls_profile_and_shares_follow_its_resistances(wall):
    layer = '  { layer = "s", conductivity = "lambda" },\n'
    more = '{ contact = "2 / h" }, { layer = "s", conductivity = "lambda / 4" },\n'
    path = wall((layer, layer + more))
    values = draw(exercise_at(path), 1, "001").values
    parts = np.array([0.1, values["s"] / 1.4, 0.2, 4 * values["s"] / 1.4])
    faces = values["T_i"] - 273.15 - (values["T_i"] - 283.15) * parts.cumsum() / parts.sum()

    profile = figure_of(path, "profile")
    first, joint, second = curves(profile)
    heights = np.array([first[0, 1], joint[0, 1], second[0, 1], second[-1, 1]])
    assert np.diff(heights) / np.ptp(heights) == pytest.approx(np.diff(faces) / np.ptp(faces))
    printed = [float(text.removesuffix(" °C")) for text in texts(profile) if text.endswith("°C")]
    assert sorted(printed) == pytest.approx(sorted([*faces, values["T_i"] - 273.15]), abs=0.051)
    shares = [float(text[:-1]) for text in texts(figure_of(path, "circuit")) if text[-1] == "%"]
    assert shares == pytest.approx(100 * parts / parts.sum(), abs=0.5)


def reading(figure):
    """From a point of a plot to its two values, by the ticks and the numbers beside them."""
    ticks = [
        np.array(shape.points)
        for shape in figure.shapes
        if isinstance(shape, Line) and math.isclose(math.dist(*shape.points[:2]), 3)
    ]
    numbers = [
        (np.array(label.at), float(text.replace("−", "-")))
        for label, text in zip(figure.labels, texts(figure), strict=True)
        if re.fullmatch("−?[0-9.]+", text)
    ]
    fits = []
    for axis, offset in enumerate(((0, -10), (-3, -2))):
        own = [tick[1] for tick in ticks if len(tick) == 2 and tick[0, axis] == tick[1, axis]]
        values = [min(numbers, key=lambda n: math.dist(n[0], end + offset))[1] for end in own]
        fits.append(np.polyfit([end[axis] for end in own], values, 1))
    return lambda points: [np.polyval(fit, points[:, axis]) for axis, fit in enumerate(fits)]


def test_each_bodys_history_follows_its_own_balance():
    figures = solved(UNUSUAL / "three-bodies.toml").figures
    for figure, length in zip(figures, (0.005, 0.005, 8 / 3000), strict=True):
        minutes, degrees = reading(figure)(*curves(figure))
        rate = 60 * 40 / (7800 * 460 * length)
        exact = solve_ivp(
            lambda _, t, rate=rate: rate * (600 - t), (-1e-9, 99), [20], t_eval=minutes, rtol=1e-8
        )
        assert degrees == pytest.approx(exact.y[0], abs=0.01)


def test_the_frost_depth_agrees_with_finite_differences():
    path = locate("frost-depth")
    values, figure = draw(exercise_at(path), 1, "001").values, figure_of(path, "depth")
    centimetres, degrees = reading(figure)(*curves(figure))
    depths = np.linspace(0, 10 * math.sqrt(values["a"] * values["t"]), 201)
    field = np.full(201, values["T_0"])
    field[0] = values["T_s"]
    for _ in range(1600):  # a·Δt/Δx² = 1/4
        field[1:-1] += np.diff(field, 2) / 4
    assert degrees + 273.15 == pytest.approx(np.interp(centimetres / 100, depths, field), abs=0.02)


def test_the_loss_peaks_at_the_marked_radius():
    path = locate("sheathed-wire")
    values, figure = draw(exercise_at(path), 1, "001").values, figure_of(path, "loss")
    read = reading(figure)
    millimetres, ratios = read(*curves(figure))
    radii, bare = millimetres / 1000, values["D"] / 2
    resistances = np.log(radii / bare) / values["lambda"] + 1 / (values["h"] * radii)
    assert ratios == pytest.approx(resistances[0] / resistances)
    dots = read(np.array([shape.centre for shape in figure.shapes if isinstance(shape, Circle)]))
    assert dots[0][dots[1].argmax()] == pytest.approx(1000 * values["lambda"] / values["h"])


@pytest.mark.parametrize(("outside", "ways"), [("10 °C", [1]), ("40 °C", [-1]), ("25 °C", [])])
def test_the_circuits_arrow_points_the_way_that_the_heat_goes(outside, ways, wall):
    path = wall(('"10 °C"', f'"{outside}"'), ("min = 18, max = 26, step = 1", "choices = [25]"))
    shafts = curves(figure_of(path, "circuit"))
    assert [np.sign(shaft[-1, 0] - shaft[0, 0]) for shaft in shafts] == ways


def test_a_dense_network_shows_each_resistance_and_node_once():
    names = texts(figure_of(UNUSUAL / "dense-network.toml", "circuit"))
    expected = [f"R_{a}{b}" for a, b in itertools.combinations("abcde", 2)]
    assert sorted(n for n in names if n[0] in "RT") == expected + [f"T_{n}" for n in "abcde"]


def test_a_bridge_of_layers_is_sketched_as_its_circuit():
    (sketch,) = solved(UNUSUAL / "bridged-plates.toml").problem.figures
    assert sorted(n for n in texts(sketch) if n[0] == "T") == ["T_1", "T_2", "T_a", "T_j"]


def test_a_hundred_layers_fit_and_keep_the_node_that_is_asked(wall):
    layer = '  { layer = "s", conductivity = "lambda" },\n'
    path = wall((layer, layer * 50 + '{ node = "T_m" },' + layer * 50), end='T_m = "°C"')
    one = solved(path)
    assert min(figure.scale for figure in (*one.problem.figures, *one.figures)) > 0.85
    assert "T_m" in texts(one.figures[0])


def test_parts_with_one_profile_share_a_plot():
    _, profile = solved(UNUSUAL / "composite-wall.toml").figures
    assert "brick, timber, wool" in " ".join(texts(profile))


def test_a_sketch_is_the_same_whatever_the_unknown_thickness():
    path, sketches, thicknesses = UNUSUAL / "least-plane.toml", set(), []
    for humidity in (50, 88, 99, 100):
        solution = symheat.solve(path, given={"phi": f"{humidity} %"})
        sketches.add(solution.figures()["sketch"])
        thicknesses.append(solution.answers["s"].value)
    none_needed, thin, thick, none_enough = thicknesses
    assert (none_needed, none_enough) == (0, None)
    assert thick > 30 * thin > 0
    assert len(sketches) == 1


def test_a_sketch_does_not_show_which_way_an_unknown_heat_goes(wall):
    edits = ('T_e = "10 °C"', 'Q = "900 W"'), ('Q = { unit = "W" }', 'T_e = "°C"')
    edits += (("{{ T_e }}", "the air"),)
    out, back = wall(*edits), wall(*edits, ("900 W", "-900 W"), name="back.toml")
    assert symheat.solve(out).figures()["sketch"] == symheat.solve(back).figures()["sketch"]


def test_a_label_that_holds_a_result_stays_off_the_sketch(wall):
    def sketch(label):
        path = wall(('"lambda" }', f'"lambda", label = "{label}" }}'))
        return symheat.solve(path).figures()["sketch"]

    assert "brick" in sketch("brick, {{ s }}")
    assert "brick" not in sketch("brick at {{ T_s }}")


def test_a_sketch_can_be_turned_off(wall):
    assert [*symheat.solve(wall()).figures()] == ["sketch", "circuit", "profile"]
    assert [*symheat.solve(wall(top="sketch = false")).figures()] == ["circuit", "profile"]
