"""``derive``: its results against the solver and the textbook, and its pages."""

import math
import subprocess
from itertools import product
from pathlib import Path

import pytest
import sympy
from test_pdfs import assert_well_set, text_of

import symheat
from symheat.lessons.catalogue import TOPICS
from symheat.physics.boundaries import CONDITIONS

UNUSUAL = Path(__file__).parent / "data/unusual"


def value(derivation, result, **numbers):
    known = {
        symbol: numbers[name.replace("lambda", "k")]
        for name, symbol in derivation.symbols.items()
        if symbol in derivation.results[result].free_symbols
    }
    return float(derivation.results[result].subs(known))


def test_a_layer_shows_every_stage_in_order():
    derived = symheat.derive("sphere", inner="convection")
    assert list(dict.fromkeys(stage.name for stage in derived.stages)) == [
        *("equation", "integration", "conditions", "constants", "field", "flux", "resistance")
    ]
    assert all(isinstance(eq, sympy.Eq) for stage in derived.stages for eq in stage.equations)
    expected = 1 / (5 * 4 * math.pi) + (1 - 1 / 2) / (4 * math.pi * 3)
    assert value(derived, "resistance", r_1=1, r_2=2, k=3, h_i=5) == pytest.approx(expected)


def test_a_solid_rod():
    derived = symheat.derive("cylinder", solid=True, generation=True, outer="convection")
    numbers = {"H": 7.5e7, "r_2": 0.025, "k": 29.5, "h_e": 55000, "T_e": 120}
    assert value(derived, "field", r=0, **numbers) == pytest.approx(534.291, abs=1e-3)


@pytest.mark.parametrize("geometry", ["plane", "cylinder", "sphere"])
@pytest.mark.parametrize("generation", [False, True])
def test_every_pair_of_conditions_prints_or_is_explained(geometry, generation):
    for inner, outer in product(CONDITIONS, repeat=2):
        options = {"inner": inner, "outer": outer, "generation": generation, "language": "it"}
        if {inner, outer} <= {"flux", "adiabatic"}:
            with pytest.raises(symheat.SymheatError, match="nothing fixes the level"):
                symheat.derive(geometry, **options)
        else:
            assert "Campo di temperatura" in symheat.derive(geometry, **options).text()


def test_the_limits_agree_with_the_solver():
    def solved(name):
        answers = symheat.solve(UNUSUAL / f"{name}.toml").answers
        return {key: quantity.value for key, quantity in answers.items()}

    pipe = {"r_1": 0.005, "k": 0.1, "h_e": 10, "h": 10, "L": 1, "R_w": 0, "T_i": 150, "T_e": 10}
    inner = solved("least-pipe-inner")
    film = 1 / (2 * math.pi * 25 * 0.005)
    thickness = value(symheat.derive("limit-pipe-inner"), "thickness", T_lim=120, R_i=film, **pipe)
    assert 1000 * thickness == pytest.approx(inner["s"])
    even = value(symheat.derive("critical-radius"), "break_even", **pipe)
    assert 1000 * even - 5 == pytest.approx(inner["s_b"])

    dew = value(symheat.derive("dew-point"), "dew_point", theta=28, phi=0.75, b=17.62, c=243.12)
    pipe |= {"r_1": 0.02, "k": 0.036, "h_e": 8, "T_i": 6, "T_e": 28, "T_lim": dew}
    thickness = value(symheat.derive("limit-pipe-outer"), "thickness", **pipe)
    assert 1000 * thickness == pytest.approx(solved("least-pipe-outer")["s"])

    plane = solved("least-plane")
    wall = {"h_i": 1 / 0.13, "h_e": 25, "k": 0.034, "R_w": 0.02 / 0.35 + 0.5 / 0.34 + 0.02 / 0.9}
    limit = {"T_i": 20, "T_e": -10, "T_lim": plane["T_d"]}
    thickness = value(symheat.derive("limit-plane"), "thickness", **wall, **limit)
    assert 1000 * thickness == pytest.approx(plane["s"])


@pytest.mark.parametrize("topic", ["semi-infinite-step", "semi-infinite-flux"])
def test_the_transient_fields_satisfy_the_general_equation(topic):
    field = symheat.derive(topic)
    general = symheat.derive("general")
    equation, symbol = general.results["equation"], general.symbols
    (unknown,) = equation.atoms(sympy.core.function.AppliedUndef)
    diffusive = {
        symbol["H"]: 0,
        symbol["rho"]: symbol["lambda"] / (field.symbols["a"] * symbol["c"]),
    }
    residual = equation.subs(unknown, field.results["field"]).doit().subs(diffusive)
    assert sympy.simplify(residual) == 0


def test_jupyter_gets_markdown_with_mathematics():
    assert r"$$R = \frac{s}{\lambda\,A}$$" in symheat.derive("plane")._repr_markdown_()


@pytest.mark.parametrize("language", ["en", "it"])
def test_the_handbook_holds_every_topic_inside_the_margins(run, engine, language):
    result = run("derive", "handbook", "--format", "pdf", "--engine", engine, "--lang", language)
    assert (result.status, result.out) == (0, "Wrote handbook.pdf.\n")
    text = text_of("handbook.pdf").replace("’", "'")
    for topic in TOPICS:
        assert "".join(symheat.derive(topic, language=language).title.split()) in text
    assert_well_set("handbook.pdf", language)


def test_the_longest_derivation_compiles_cleanly(run, pdflatex):
    faces = ["--inner", "convection", "--outer", "convection", "--generation"]
    Path("long.tex").write_text(run("derive", "cylinder", *faces, "--format", "tex").out, "utf-8")
    subprocess.run(
        [pdflatex, "-interaction=nonstopmode", "long.tex"], capture_output=True, check=True
    )
    assert "Overfull" not in Path("long.log").read_text(encoding="latin-1")


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["cilinder"], "Did you mean 'cylinder'"),
        (["plane", "--inner", "convective"], "Did you mean 'convection'"),
        (["plane", "--solid"], "only a cylinder or a sphere"),
        (["sphere", "--solid", "--outer", "flux"], "nothing fixes the level"),
        (["thin-body", "--generation"], "takes no conditions"),
        (["plane", "--out", "mine.tex"], "already exists"),
        (["plane", "--out", "notes.doc"], ".pdf, .tex or .txt"),
    ],
)
def test_bad_input_is_explained_and_overwrites_nothing(run, arguments, complaint):
    Path("mine.tex").write_text("mine")
    result = run("derive", *arguments)
    assert (result.status, Path("mine.tex").read_text()) == (2, "mine")
    assert complaint in result.err
