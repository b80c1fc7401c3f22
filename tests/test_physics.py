import numpy as np
import pytest
import sympy
from scipy.integrate import solve_bvp

from symheat.physics.conduction import T_1, T_2, T, conduct, conductivity
from symheat.physics.elements import law
from symheat.physics.geometry import GEOMETRIES, A, L, r, r_1, r_2
from symheat.quantities.arithmetic import write_arithmetic

#: A cone and a horn show that nothing is special to the three named geometries.
AREAS = {name: geometry.area for name, geometry in GEOMETRIES.items()} | {
    "cone": A * (1 + r) ** 2,
    "horn": A * sympy.exp(r),
}
each_area = pytest.mark.parametrize("area", AREAS.values(), ids=AREAS)


@each_area
def test_field_leaves_zero_in_the_equation_and_at_both_faces(area):
    derived = conduct(area)
    field = derived.field
    assert sympy.simplify((conductivity * area * field.diff(r)).diff(r)) == 0
    assert sympy.simplify(derived.equation.subs(T(r), field).doit()) == 0
    assert sympy.simplify(field.subs(r, r_1) - T_1) == 0
    assert sympy.simplify(field.subs(r, r_2) - T_2) == 0


@each_area
def test_field_and_heat_rate_agree_with_a_numerical_solution(area):
    numbers = {r_1: 0.2, r_2: 0.9, T_1: 400, T_2: 290, conductivity: 1.7, A: 3, L: 2}
    conductance = sympy.lambdify(r, (conductivity * area).subs(numbers))
    x = np.linspace(0.2, 0.9, 30)
    numerical = solve_bvp(
        lambda x, y: np.vstack([-y[1] / conductance(x), 0 * x]),
        lambda first, last: np.array([first[0] - 400, last[0] - 290]),
        x,
        np.ones((2, x.size)),
        tol=1e-8,
    )
    temperatures, rates = numerical.sol(x)
    derived = conduct(area)
    assert sympy.lambdify(r, derived.field.subs(numbers))(x) == pytest.approx(temperatures)
    assert float(derived.heat_rate.subs(numbers)) == pytest.approx(rates[0])
    assert float(derived.resistance.subs(numbers)) == pytest.approx(110 / rates[0])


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
