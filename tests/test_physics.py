"""Each derived field, put back into its equation and held against a numerical solution."""

from itertools import product

import numpy as np
import pytest
import sympy
from scipy.integrate import quad, solve_bvp, solve_ivp
from scipy.optimize import brentq, minimize_scalar

from symheat import SymheatError
from symheat.physics import insulation, lambert, relaxation, semi_infinite, varying
from symheat.physics.boundaries import CONDITIONS, solve_faces
from symheat.physics.conduction import H, T, conductivity, integrate_twice
from symheat.physics.elements import law
from symheat.physics.geometry import GEOMETRIES, A, Geometry, r
from symheat.quantities import expression as ex
from symheat.quantities.arithmetic import read_arithmetic, write_arithmetic

#: A cone shows that nothing is special to the three named geometries.
SHAPES = GEOMETRIES | {"cone": Geometry("cone", A * r**3)}
NUMBERS = {
    **{"r_1": 0.2, "r_2": 0.9, "s": 0.7, "A": 3, "L": 2, "lambda": 1.7, "H": 900},
    **{"T_1": 400, "T_2": 290, "T_i": 450, "T_e": 280, "h_i": 9, "h_e": 23, "q_1": 70, "q_2": -40},
    **{"rho": 8, "c": 3, "V": 2, "h": 5, "mdot": 0.4, "R": 0.7, "theta_0": 60},
    **{"a": 0.3, "T_0": 20, "T_s": 90, "q_0": 50},
}
PAIRS = [pair for pair in product(CONDITIONS, repeat=2) if {*pair} - {"flux", "adiabatic"}]


def numeric(expr, *variables, **other):
    numbers = {s: (NUMBERS | other)[s.name] for s in expr.free_symbols if s not in variables}
    return np.vectorize(sympy.lambdify(variables, expr.subs(numbers), "math"), otypes=[float])


def missed(condition, face, t, entering):
    n = NUMBERS
    return {
        "temperature": t - (n["T_1"], n["T_2"])[face],
        "flux": entering - (n["q_1"], n["q_2"])[face],
        "adiabatic": entering,
        "convection": entering - (n["h_i"] * (n["T_i"] - t), n["h_e"] * (n["T_e"] - t))[face],
    }[condition]


def check_field(geometry, inner, outer, generation, solid=False):
    solved = solve_faces(geometry, inner, outer, generation=generation, solid=solid)
    z, source = geometry.coordinate, H if generation else 0
    equation = integrate_twice(geometry).equation.subs(H, source)
    assert sympy.cancel(equation.subs(T(z), solved.field).doit()) == 0

    area, k = numeric(geometry.area, z), NUMBERS["lambda"]
    x = np.linspace(1e-4 if solid else 0.2, 0.9, 40) if geometry.curved else np.linspace(0, 0.7, 40)
    numerical = solve_bvp(
        lambda x, y: np.vstack([-y[1] / (k * area(x)), generation * NUMBERS["H"] * area(x)]),
        lambda a, b: np.array(
            [missed(inner, 0, a[0], a[1] / area(x[0])), missed(outer, 1, b[0], -b[1] / area(x[-1]))]
        ),
        x,
        np.ones((2, x.size)),
        tol=1e-6,
    )
    temperatures, rates = numerical.sol(x)
    assert numeric(solved.field, z)(x) == pytest.approx(temperatures, rel=1e-5)
    assert numeric(solved.heat_rate, z)(x) == pytest.approx(rates, rel=1e-5, abs=1e-3)


@pytest.mark.parametrize("generation", [False, True])
@pytest.mark.parametrize(("inner", "outer"), PAIRS)
@pytest.mark.parametrize("shape", GEOMETRIES)
def test_a_layer_under_any_two_conditions(shape, inner, outer, generation):
    check_field(SHAPES[shape], inner, outer, generation)


def test_any_other_area():
    check_field(SHAPES["cone"], "convection", "temperature", True)


@pytest.mark.parametrize("outer", ["temperature", "convection"])
@pytest.mark.parametrize("shape", ["cylinder", "sphere"])
def test_a_solid_body_that_generates(shape, outer):
    check_field(SHAPES[shape], "adiabatic", outer, True, solid=True)


@pytest.mark.parametrize(("inner", "outer"), PAIRS)
@pytest.mark.parametrize("shape", GEOMETRIES)
def test_a_field_leaves_zero_in_its_boundary_conditions(shape, inner, outer):
    geometry = GEOMETRIES[shape]
    field, z = solve_faces(geometry, inner, outer, generation=True).field, geometry.coordinate
    for face, (condition, at) in enumerate(zip((inner, outer), geometry.faces(), strict=True)):
        entering = (-1, 1)[face] * conductivity * field.diff(z)
        left, right = CONDITIONS[condition](face, field, entering)
        assert sympy.cancel((left - right).subs(z, at)) == 0


def test_two_fluxes_are_explained():
    with pytest.raises(SymheatError, match="nothing fixes the level"):
        solve_faces(GEOMETRIES["plane"], "flux", "adiabatic")


@pytest.mark.parametrize(
    ("kind", "geometry", "textbook"),
    [
        ("layer", "plane", "s / (lambda * A)"),
        ("layer", "cylinder", "ln(r_2 / r_1) / (2 * pi * lambda * L)"),
        ("layer", "sphere", "(r_2 - r_1) / (4 * pi * lambda * r_1 * r_2)"),
        ("film", "plane", "1 / (h * A)"),
        ("film", "cylinder", "1 / (2 * pi * h * r * L)"),
        ("contact", "plane", "r_c / A"),
        ("contact", "sphere", "r_c / (4 * pi * r**2)"),
    ],
)
def test_resistances_come_out_as_textbooks_print_them(kind, geometry, textbook):
    assert write_arithmetic(law(kind, GEOMETRIES[geometry])) == textbook


@pytest.mark.parametrize("shape", ["cylinder", "sphere"])
def test_the_critical_radius_is_where_the_resistance_is_least(shape):
    resistance = numeric(insulation.lagged(GEOMETRIES[shape]), r)
    least = minimize_scalar(resistance, bounds=(0.05, 5), method="bounded").x
    assert numeric(insulation.critical_radius(GEOMETRIES[shape]))() == pytest.approx(least, 1e-4)


@pytest.mark.parametrize(("b", "c", "count"), [(-3, 0, 1), (0.5, 2, 2), (2, 2, 2), (2, 1, 0)])
def test_lamberts_branches_give_every_root(b, c, count):
    def miss(x):
        return np.log(x) + b / x - c

    grid = np.geomspace(1e-3, 1e3, 400)
    cells = np.flatnonzero(miss(grid[1:]) * miss(grid[:-1]) < 0)
    assert len(cells) == count
    assert lambert.roots(b, c) == pytest.approx([brentq(miss, *grid[i : i + 2]) for i in cells])


@pytest.mark.parametrize(
    "text", ["2 + T / 90", "3 * (T - 250)**2 - T**3", "7 / T", "exp(T / 200)", "T**0.8", "sqrt(T)"]
)
def test_the_mean_conductivity_is_the_integrals(text):
    expr = read_arithmetic(text)
    mean = varying.mean(expr, "T", ex.Name("a"), ex.Name("b"))
    integral = quad(lambda t: ex.evaluate(expr, {"T": t}), 300, 700)[0]
    assert ex.evaluate(mean, {"a": 700, "b": 300}) == pytest.approx(integral / 400)


@pytest.mark.parametrize(
    ("process", "rate"), [("THIN_BODY", 5 * 3 / (8 * 3 * 2)), ("STREAM", 1 / (0.7 * 2 * 0.4 * 3))]
)
def test_a_relaxation(process, rate):
    derived, z = getattr(relaxation, process), np.linspace(0, 2, 9)
    numerical = solve_ivp(lambda _, y: -rate * y, (0, 2), [60], t_eval=z, rtol=1e-9)
    assert numeric(derived.excess, derived.coordinate)(z) == pytest.approx(numerical.y[0])


def test_the_log_mean_is_the_mean_along_the_pipe():
    excess = numeric(relaxation.STREAM.excess, relaxation.STREAM.coordinate)
    mean = numeric(relaxation.log_mean(), theta_L=float(excess(2)))()
    assert mean == pytest.approx(quad(excess, 0, 2)[0] / 2)


@pytest.mark.parametrize("stepped", [True, False])
def test_a_semi_infinite_solid_against_finite_volumes(stepped):
    n, dx, k, a = 500, 0.01, NUMBERS["lambda"], NUMBERS["a"]

    def fluxes(t):
        surface = k * (NUMBERS["T_s"] - t[0]) / (dx / 2) if stepped else NUMBERS["q_0"]
        return np.concatenate([[surface], -k * np.diff(t) / dx, [0]])

    start = np.full(n, float(NUMBERS["T_0"]))
    cells = solve_ivp(
        lambda _, t: -a / k * np.diff(fluxes(t)) / dx,
        (0, 1),
        start,
        "LSODA",
        lband=1,
        uband=1,
        rtol=1e-8,
    ).y[:, -1]

    def derived(expr, depths):
        field = expr.subs(semi_infinite.eta, semi_infinite.SIMILARITY)
        return numeric(field, semi_infinite.x, t=1)(depths)

    field = semi_infinite.step_field() if stepped else semi_infinite.flux_field()
    flux = semi_infinite.step_flux() if stepped else semi_infinite.imposed_flux()
    assert derived(field, (np.arange(n) + 0.5) * dx) == pytest.approx(cells, abs=0.005)
    assert derived(flux, np.arange(n + 1) * dx) == pytest.approx(fluxes(cells), abs=0.02)
