"""The tables, the limits, and each kind of physics run backwards."""

import math
import re
from pathlib import Path

import pytest
from balances import CONSTRUCTIONS

import symheat

DATA = Path(__file__).parent / "data"


def answers(name, **given):
    solution = symheat.solve(DATA / f"{name}.toml", given=given)
    return {key: quantity.value for key, quantity in solution.answers.items()}


@pytest.mark.parametrize("name", CONSTRUCTIONS)
def test_the_ten_constructions_have_their_u_values(name, tmp_path):
    path = tmp_path / "u.toml"
    path.write_text(
        'format = 1\n[[path]]\ntransmittance = "U"\nchain = [{ surface = "inside" }, '
        f'{{ construction = "{name}" }}, {{ surface = "outside" }}]\n[ask]\nU = "W/(m2 K)"'
    )
    assert symheat.solve(path).answers["U"].value == pytest.approx(CONSTRUCTIONS[name]["U"], 1e-5)


def test_choices_are_drawn_named_and_set():
    path = DATA / "unusual/least-plane.toml"
    drawn = [symheat.solve(path, seed=seed) for seed in range(12)]
    assert {s.chosen["wall"]: s.given["s_1"].value for s in drawn} == {
        "porous block wall": 20,
        "single glazing": 4,
    }
    assert all(0.024 <= s.given["lambda"].value <= 0.045 for s in drawn)
    other = symheat.solve(path, seed=0, given={"wall": "flat roof"})
    assert other.given["s_2"].value == 200
    assert other.given["lambda"] == drawn[0].given["lambda"]


@pytest.mark.parametrize(
    ("name", "given", "thickness", "words"),
    [
        ("least-plane", {"phi": 50}, 0, "No insulation is needed"),
        ("least-plane", {"phi": 100}, None, "No finite thickness is enough"),
        ("least-pipe-outer", {"T_w": 24}, 0, "No insulation is needed"),
        ("least-pipe-outer", {"phi": 100}, None, "No finite thickness is enough"),
        ("least-pipe-inner", {"T_min": 110}, 0, "No insulation is needed"),
        ("least-pipe-inner", {"T_min": 151}, None, "No finite thickness is enough"),
        ("least-radiating", {"T_i": 100}, 0, "No insulation is needed"),
        ("least-radiating", {"T_s_lim": 60}, None, "No finite thickness is enough"),
    ],
)
def test_none_needed_and_none_enough_are_results(name, given, thickness, words):
    solution = symheat.solve(DATA / f"unusual/{name}.toml", given=given)
    assert solution.answers["s"].value == thickness
    assert words in solution.text()


def test_with_none_needed_the_other_answers_are_the_bare_ones():
    assert answers("unusual/least-pipe-outer", T_w=24)["q"] == pytest.approx(
        -4 * 8 * 2 * math.pi * 0.02
    )
    assert (
        "T_s = 110 °C"
        in symheat.solve(DATA / "unusual/least-pipe-inner.toml", given={"T_min": 60}).text()
    )


def test_below_the_critical_radius_a_target_has_two_roots(tmp_path):
    text = (DATA / "unusual/least-pipe-inner.toml").read_text(encoding="utf-8")
    text = re.sub(r", least = .*\"", "", text).replace('node = "T_s"', 'node = "T_min"')
    path = tmp_path / "two.toml"
    found = []
    for require in ("s > 0", "s > 5 mm"):
        path.write_text(text.replace("[given]", f'require = "{require}"\n[given]'), "utf-8")
        found.append(symheat.solve(path, given={"T_min": 108}))
    assert "lower branch" in found[0].text()
    assert "more than one physical solution" in found[0].notices[0]
    assert "principal branch" in found[1].text()
    for solution in found:
        r = 0.005 + solution.answers["s"].value / 1000
        inside, outside = 1 / (25 * 0.005), math.log(r / 0.005) / 0.1 + 1 / (10 * r)
        assert 150 - 140 * inside / (inside + outside) == pytest.approx(108)


@pytest.mark.parametrize(
    ("name", "result", "data"),
    [
        ("published/lamp-cured-coating", "T_surface", ["emissivity", "T_surroundings"]),
        ("published/fuel-rod-convection", "T_axis", ["generation", "radius", "k", "h"]),
        ("published/generating-slab-with-cladding", "T_insulated_face", ["L_A", "k_B"]),
        ("published/plate-linear-k", "heat_rate", ["beta", "T_hot", "thickness"]),
        ("published/steel-ball-cooling", "time", ["h", "D", "T_fluid", "T_target"]),
        ("published/steel-surface-step", "T_at_depth", ["time", "depth", "alpha", "T_surface"]),
        ("published/steel-constant-flux", "T_at_depth", ["time", "depth", "heat_flux", "k"]),
        ("published/dew-point-17c-60pct", "T_dew", ["relative_humidity", "T_air"]),
        ("published/wire-sheath-raises-loss", "loss_sheathed", ["t_sheath", "k_sheath"]),
        ("unusual/generation-both-faces", "T_max", ["H", "h_e", "T_i"]),
        ("unusual/radiating-wall", "Q", ["s", "epsilon", "T_i"]),
        ("unusual/stream-length", "L", ["T_out", "m", "h_e"]),
        ("unusual/cavity", "U", ["s_a", "C"]),
    ],
)
def test_giving_an_answer_back_recovers_a_datum(tmp_path, name, result, data):
    forward = symheat.solve(DATA / f"{name}.toml")
    text = (DATA / f"{name}.toml").read_text(encoding="utf-8").partition("[ask]")[0]
    answer, path = forward.answers[result], tmp_path / "back.toml"
    text = re.sub(r"\[case\.cooled\]\n.*", "", text)
    for datum in data:
        known = f'{result} = "{answer.value!r} {answer.unit}"'
        asked = f'[ask]\n{datum} = "{forward.given[datum].unit}"'
        path.write_text(
            re.sub(rf"^{datum} = .*", known, text, count=1, flags=re.M) + asked, "utf-8"
        )
        found = symheat.solve(path).answers[datum].value
        assert found == pytest.approx(forward.given[datum].value, rel=1e-6), datum


@pytest.mark.parametrize(
    ("exercise", "given", "span"),
    [
        (DATA / "unusual/pipe-design.toml", {"T_s": 10}, "T_s must lie between 15 °C and 176.8 °C"),
        (DATA / "unusual/frost.toml", {"T_f": 20}, "T_f must lie between -15 °C and 12 °C"),
        (DATA / "unusual/stream-length.toml", {"T_out": 95}, "between 15 °C and 90 °C"),
        ("E.X", {"T_max": 20}, "T_max must lie above 35 °C"),
        (DATA / "published/steel-ball-cooling.toml", {"k": 0.5}, "below 0.1.*above 0.833 W"),
    ],
)
def test_what_cannot_be_met_comes_with_the_range_that_can(exercise, given, span, monkeypatch):
    monkeypatch.setattr("symheat.bank.reach._SECONDS", 600)
    with pytest.raises(symheat.SymheatError, match=span):
        symheat.solve(exercise, given=given)


@pytest.mark.parametrize(
    ("name", "old", "new", "complaint"),
    [
        ("unusual/cavity", '"20 mm", choices = [3, 20, 40, 300]', '"40 cm"', "cannot exceed 0.3 m"),
        ("unusual/cavity", 'flow = "downward"', "", "'flow' is missing"),
        ("unusual/radiating-wall", "0.85", "85", "an emissivity cannot exceed 1"),
        ("unusual/least-plane", '"single glazing"', '"glazing"', "neither a material nor"),
        ("unusual/least-plane", "T_s >= T_d", "T_s", "is not a limit"),
        ("unusual/frost", '"soil"', '"gold"', "no conductivity for gold"),
        ("published/dew-point-17c-60pct", '"0.60"', "60", "percentage"),
        ("published/plate-linear-k", "beta * T", "exp(beta * T * beta * T)", "cannot integrate"),
        ("published/fuel-rod-convection", ', generation = "generation"', "", "solid core"),
        (
            "published/generating-slab-with-cladding",
            '{ node = "T_water" }',
            '{ node = "T_end", flux = "-h * 1[K]" }',
            "nothing fixes the level",
        ),
    ],
)
def test_a_mistake_is_explained(tmp_path, name, old, new, complaint):
    text = (DATA / f"{name}.toml").read_text(encoding="utf-8")
    assert old in text
    (tmp_path / "bad.toml").write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(symheat.SymheatError, match=complaint):
        symheat.solve(tmp_path / "bad.toml")


def test_radiation_that_is_left_out_carries_nothing(tmp_path):
    text = (DATA / "published/lamp-cured-coating.toml").read_text(encoding="utf-8")
    dark = '[case.dark]\nwithout = "emissivity"\n[relations]\nT = "dark.T_surface"\n[ask]\nT = "K"'
    (tmp_path / "dark.toml").write_text(text.partition("[case")[0] + dark, encoding="utf-8")
    assert symheat.solve(tmp_path / "dark.toml").answers["T"].value == pytest.approx(
        293 + 1600 / 15
    )


def test_none_needed_prints_the_comment_that_was_written_for_it():
    solution = symheat.solve("damp-wall", given={"phi": 40})
    assert "stays dry" in solution.text()
    assert solution.notices == ()


def edited(tmp_path, name, *edits, end=""):
    text = (DATA / f"{name}.toml").read_text(encoding="utf-8")
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    (tmp_path / "edited.toml").write_text(text + end, encoding="utf-8")
    return tmp_path / "edited.toml"


def test_a_critical_radius_is_refused_beside_another_path(tmp_path):
    path = edited(tmp_path, "unusual/least-radiating")
    text = path.read_text(encoding="utf-8").split("[[path]]")
    text[1] = text[1].replace('"lambda" }', '"lambda", critical_radius = "r_c" }')
    text[1] = text[1].replace('"T_s" }]', '"T_s" }, { film = "h" }, { node = "T_a" }]')
    path.write_text("[[path]]".join(text[:2] + text[3:]), encoding="utf-8")
    with pytest.raises(symheat.SymheatError, match="one constant coefficient"):
        symheat.solve(path)


def test_a_case_of_a_transient(tmp_path):
    case = 'quick = "s"\n[case.fan]\nreplace.h = "2 * h"\n[relations]\nquick = "fan.time"'
    found = symheat.solve(edited(tmp_path, "published/steel-ball-cooling", end=case)).answers
    assert found["quick"].value == pytest.approx(5818.27 / 2)


def test_a_limit_as_a_share_of_the_bare_loss_and_a_case_of_the_layer(tmp_path):
    case = 'q_w = "W/m"\n[case.wet]\nreplace.lambda = "2 * lambda"\n[relations]\nq_w = "wet.q"'
    bare = 2 * math.pi * 0.02 * 8 * 22
    for share, wet in ((0.25, None), (1.5, bare)):
        limit = ("T_s >= T_d", f"q <= {share} * bare.q")
        found = symheat.solve(
            edited(tmp_path, "unusual/least-pipe-outer", limit, end=case), given={"T_w": 50}
        )
        assert found.answers["q"].value == pytest.approx(min(share, 1) * bare)
        assert wet is None or found.answers["q_w"].value == pytest.approx(wet)


def test_a_limit_is_not_met_by_the_direction_of_the_heat(tmp_path):
    path = edited(tmp_path, "unusual/least-pipe-outer", ("T_s >= T_d", "q <= 5 W/m"))
    with pytest.raises(symheat.SymheatError, match="signs differ"):
        symheat.solve(path)


def test_a_sheet_is_the_same_whichever_steps_its_data_take(tmp_path):
    for name in ("cavity", "least-pipe-outer"):
        made = symheat.build(
            DATA / f"unusual/{name}.toml", copies=12, seed=1, format="tex", out=tmp_path / name
        )
        sheets = [(made.folder / student.sheet).read_text("utf-8") for student in made.students]
        assert len({re.sub("[0-9]+", "", sheet) for sheet in sheets}) == 1


def test_a_case_of_a_transient_that_runs_backwards(tmp_path):
    case = 'deeper = "m"\n[case.long]\nreplace.t_1 = "4 * t_1"\n[relations]\ndeeper = "long.x_1"'
    found = symheat.solve(edited(tmp_path, "unusual/frost", end=case)).answers
    assert found["deeper"].value == pytest.approx(2 * found["x_1"].value)
