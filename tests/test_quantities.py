"""Numbers, units and arithmetic, as people type them and as a page prints them."""

from decimal import Decimal

import pint
import pytest
from calculator import calculate
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from symheat import SymheatError
from symheat.quantities import expression as ex
from symheat.quantities import units
from symheat.quantities.arithmetic import read_arithmetic, write_arithmetic
from symheat.quantities.numbers import as_arithmetic, last_place, round_at, to_decimal
from symheat.quantities.units import read_measure

UNITS = pint.UnitRegistry()
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)


@pytest.mark.parametrize(
    ("value", "place", "printed"),
    [
        (24.25, -1, "24.3"),
        (2.675, -2, "2.68"),
        (-24.25, -1, "-24.3"),
        (-0.5, -1, "-0.5"),
        (-0.04, -1, "0.0"),
        (0.1 + 0.2, -4, "0.3"),
    ],
)
def test_halves_round_away_from_zero_and_zero_has_no_sign(value, place, printed):
    assert as_arithmetic(round_at(to_decimal(value), place)) == printed


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        (0.002 / 400, "5e-6"),
        (0.0130812, "0.01308"),
        (12345.6, "12346"),
        (1250049.0, "1.250e6"),
        (9.99996, "10.000"),
    ],
)
def test_significant_figures(value, printed):
    exact = to_decimal(value)
    assert as_arithmetic(round_at(exact, last_place(exact, 4))) == printed


@pytest.mark.parametrize(
    ("typed", "number", "unit"),
    [
        ("0,12 m", 0.12, "m"),
        ("12cm", 0.12, "m"),
        ("1.4 W/mK", 1.4, "W/(m*K)"),
        ("1.4 W/m·K", 1.4, "W/(m*K)"),
        ("1.4 W/(m·°C)", 1.4, "W/(m*K)"),
        ("10 W/m2K", 10, "W/(m**2*K)"),
        ("10 W/m²°C", 10, "W/(m**2*K)"),
        ("10 W m^-2 K^-1", 10, "W/(m**2*K)"),
        ("0.5 °C/W", 0.5, "K/W"),
        ("6×10⁻⁵ m²K/W", 6e-5, "m**2*K/W"),
        ("25 °C", 298.15, "K"),
        ("25 C", 298.15, "K"),
        ("−40 °F", 233.15, "K"),
        ("1 kcal/h", 1.163, "W"),
        ("1 Btu/(h ft °F)", 1.730735, "W/(m*K)"),
        ("334 kJ/kg", 334e3, "J/kg"),
        ("75 %", 0.75, ""),
    ],
)
def test_quantities_mean_what_a_textbook_means(typed, number, unit):
    measure = read_measure(typed)
    assert measure.si == pytest.approx(number, rel=1e-6)
    as_in_json = UNITS.Quantity(float(measure.number), measure.unit.pint_name)
    assert as_in_json.m_as(unit) == pytest.approx(number, rel=1e-6)


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [
        ("1,146 W", "decimals or thousands"),
        ("1.234,5 W", "plain number"),
        ("nan m", "plain number"),
        ("1e999 m", "out of range"),
        ("12 blorps", "unknown unit 'blorps'"),
        ("9**9**9", "cannot read the unit"),
        ("2 m + 3 m", "cannot read the unit"),
    ],
)
def test_a_doubtful_quantity_is_refused(typed, complaint):
    with pytest.raises(SymheatError, match=complaint):
        read_measure(typed)


def test_a_drop_of_two_degrees_is_two_kelvin():
    assert read_measure("2 °C").unit.as_difference().to_si(Decimal(2)) == 2


def test_no_name_is_special():
    values = {"lambda": 2, "E": 3, "I": 5, "S": 7, "N": 11, "Q": 13, "beta": 17}
    assert ex.evaluate(read_arithmetic(" * ".join(values)), values) == 510510


@pytest.mark.parametrize(
    "text",
    ["9**9**9", "1/0", "a.b.c", "open('x')", "a b", "2 a", "(a", "(" * 99 + "a" + ")" * 99, ""],
)
def test_what_is_not_arithmetic_is_refused(text):
    with pytest.raises(SymheatError):
        read_arithmetic(text)


arithmetic = st.recursive(
    st.sampled_from(["a", "b", "2", "0.5", "pi"]),
    lambda part: st.one_of(
        st.builds("{}{}{}".format, part, st.sampled_from(["+", "-", "*", "/", "**"]), part),
        st.builds(str.format, st.sampled_from(["({})", "-{}", "ln({})", "sqrt({})"]), part),
    ),
    max_leaves=7,
)


@seeded
@given(arithmetic)
def test_arithmetic_is_read_and_written_with_pythons_precedence(text):
    values = {"a": 1.3, "b": 0.7}
    try:
        expected = float(calculate(text, values))
        expr = read_arithmetic(text)
        ours = ex.evaluate(expr, values)
    except (ArithmeticError, ValueError, TypeError, SymheatError):
        assume(False)
    assert ours == pytest.approx(expected)
    assert calculate(write_arithmetic(expr), values) == pytest.approx(expected)


@seeded
@given(st.text("019.,eE+-−*/^()[] mKW°C²%_·h", max_size=14))
@pytest.mark.parametrize("read", [read_measure, read_arithmetic])
def test_any_text_is_read_or_refused_with_a_remedy(read, text):
    try:
        outcome = read(text)
    except SymheatError as error:
        outcome = error.remedy
    assert outcome


@pytest.mark.parametrize("symbol", units._QUICK)
def test_a_common_unit_is_what_pint_says(symbol, monkeypatch):
    quick = units.read_unit.__wrapped__(symbol)
    monkeypatch.setattr(units, "_QUICK", ())
    assert units.read_unit.__wrapped__(symbol) == quick
