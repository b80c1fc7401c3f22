"""What an author can write, and what each mistake is told."""

import pytest

import symheat

WALL_Q = 30 * 15 / (1 / 10 + 0.12 / 1.4)
ASK_Q = 'Q = { unit = "W" }'
GIVE = 'T_e = "10 °C"'


def answers(path, **options):
    return {name: q.value for name, q in symheat.solve(path, **options).answers.items()}


@pytest.mark.parametrize(
    ("line", "name", "unit", "value"),
    [
        ('A = "30 m²"', "A", "m²", 30),
        ('s = { value = "12 cm", min = 10, max = 30, step = 2 }', "s", "mm", 120),
        ('lambda = "1.4 W/(m K)"', "lambda", "W/(m K)", 1.4),
        ('h = "10 W/(m² K)"', "h", "W/(m² K)", 10),
        (GIVE, "T_e", "°F", 50),
    ],
)
def test_any_datum_can_be_the_unknown(wall, line, name, unit, value):
    path = wall(
        ("statement", "# statement"), (line, f'Q = "{WALL_Q} W"'), (ASK_Q, f'{name} = "{unit}"')
    )
    assert answers(path) == {name: pytest.approx(value)}


def test_a_difference_in_degrees_has_no_offset(wall):
    path = wall(
        (GIVE, 'drop = "27 °F"'),
        (ASK_Q, f'{ASK_Q}\nfilm = "°C"'),
        end='[relations]\nT_e = "T_i - drop"\nfilm = "T_i - T_s"',
    )
    assert answers(path) == pytest.approx({"Q": WALL_Q, "film": WALL_Q / 300})


def test_a_case_is_asked_for_through_a_relation(wall):
    path = wall(
        (ASK_Q, 'Q_bare = "kW"'), end='[case.bare]\nwithout = "h"\n[relations]\nQ_bare = "bare.Q"'
    )
    assert answers(path) == {"Q_bare": pytest.approx(5.25)}


@pytest.mark.parametrize("target", [f'Q = "{WALL_Q} W"', f'T_s = "{25 - WALL_Q / 300} °C"'])
def test_a_case_keeps_what_was_designed_and_lets_the_target_go(wall, target):
    path = wall(
        ('lambda = "1.4 W/(m K)"', target),
        (ASK_Q, 'Q_2 = "W"'),
        end='[case.windy]\nreplace.h = "2 * h"\n[relations]\nQ_2 = "windy.Q"',
    )
    assert answers(path) == {"Q_2": pytest.approx(30 * 15 / (1 / 20 + 0.12 / 1.4))}


@pytest.mark.parametrize(("keep", "heat"), [("T_s", 1500), ("T_e", 1500 * 26 / 38)])
def test_keep_settles_a_case_with_two_readings(wall, keep, heat):
    path = wall(
        (GIVE, 'T_s = "20 °C"'),
        (ASK_Q, 'Q_2 = "W"'),
        end=f'[case.thick]\nreplace.s = "2 * s"\nkeep = "{keep}"\n[relations]\nQ_2 = "thick.Q"',
    )
    assert answers(path) == {"Q_2": pytest.approx(heat)}


def test_a_case_can_switch_a_source_off(wall):
    path = wall(
        (GIVE, f'{GIVE}\nT_s = "24 °C"'),
        ('heat = "Q"', ""),
        (ASK_Q, 'P = "W"\nT_off = "°C"'),
        end='[source]\nT_s = "P"\n[case.off]\nwithout = "P"\n[relations]\nT_off = "off.T_s"',
    )
    assert answers(path) == pytest.approx({"P": 14 * 350 - 300, "T_off": 25 - WALL_Q / 300})


def test_money(wall):
    path = wall(
        (GIVE, f'{GIVE}\nt = "1 d"\np = "0.25 €/kWh"'),
        (ASK_Q, 'C = "€"'),
        end='[relations]\nC = "Q * t * p"',
    )
    assert answers(path) == {"C": pytest.approx(WALL_Q * 24e-3 * 0.25)}
    assert "[ 14.54 € ]" in symheat.solve(path).text()


def test_a_negative_temperature_is_bracketed(wall):
    assert "(25 − (−5))" in symheat.solve(wall(), given={"T_e": -5}).text()


def test_data_that_the_statement_forgets_are_listed_with_it(wall, tmp_path):
    symheat.build(wall(), format="tex", out=tmp_path / "out")
    sheet = (tmp_path / "out/sheets/001.tex").read_text(encoding="utf-8")
    assert r"\lambda = 1.4" in sheet
    assert "$s = " not in sheet


def test_every_draw_meets_the_requirements(wall):
    path = wall(top='require = ["T_s > 18 °C", "s <= 20 cm"]', end='T_s = "°C"')
    solutions = [symheat.solve(path, seed=seed) for seed in range(20)]
    assert min(solution.answers["T_s"].value for solution in solutions) > 18
    assert max(solution.given["s"].value for solution in solutions) == 20


def test_a_comment_is_printed_only_where_it_is_true(wall):
    path = wall(end='[[comment]]\nwhen = "Q > 2 kW"\ntext = "A loss of {{ Q | kW }}."')
    assert "A loss of 2.42 kW." in symheat.solve(path).text()
    assert "A loss" not in symheat.solve(path, given={"s": 30}).text()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_file_saved_on_windows_reads_the_same(wall, encoding):
    path = wall()
    clean = symheat.solve(path, seed=1).text()
    path.write_bytes(path.read_text(encoding="utf-8").replace("\n", "\r\n").encode(encoding))
    assert symheat.solve(path, seed=1).text() == clean


def test_a_stray_byte_is_reported_and_garbles_nothing(wall):
    path = wall()
    path.write_bytes(path.read_bytes().replace(b"[given]", b"[given] # \xe8"))
    with pytest.raises(symheat.SymheatError, match="line 5: a character is not in UTF-8"):
        symheat.solve(path)


MISTAKES = {
    "too few": ([('h = "10 W/(m² K)"', "")], "given", ["too few data", "h", "Q"]),
    "too many": ([(GIVE, f'{GIVE}\nT_s = "20 °C"')], "given", ["too many data", "T_s", "T_i"]),
    "misspelt name": ([('lambda = "1.4', 'lamda = "1.4')], "given", ["did you mean 'lamda'"]),
    "asked of nothing": ([(ASK_Q, 'P = "W"')], "ask.P", ["nothing determines it"]),
    "given and asked": ([(ASK_Q, 's = "m"')], "ask.s", ["both given and asked"]),
    "datum's dimension": (
        [("1.4 W/(m K)", "1.4 W/(m² K)")],
        "path[1].chain[4]",
        ["lambda is in W/(m²·K)", "W/(m·K)"],
    ),
    "answer's dimension": ([(ASK_Q, 'Q = "J"')], "ask.Q", ["in W"]),
    "relation's dimension": (
        [('A = "30 m²"', ""), ("[ask]", '[relations]\nA = "s + s**2"\n[ask]')],
        "relations.A",
        ["m²"],
    ),
    "negative datum": ([("30 m²", "-30 m²")], "given.A", ["greater than zero"]),
    "below absolute zero": (
        [("10 °C", "-300 °C")],
        "given.T_e",
        ["-300 °C", "below absolute zero"],
    ),
    "unreachable target": (
        [('h = "10 W/(m² K)"', 'Q = "9 kW"'), (ASK_Q, 'h = "W/(m² K)"')],
        "path[1]",
        ["no physical solution", "Q"],
    ),
    "case with two readings": (
        [(GIVE, 'T_s = "20 °C"'), ("[ask]", '[case.thick]\nreplace.s = "2 * s"\n[ask]')],
        "case.thick",
        ['keep = "T_s" or keep = "T_e"'],
    ),
    "coefficient per °C": (
        [(GIVE, f'{GIVE}\nb = "0.002 1/°C"'), ('= "lambda"', '= "lambda * (1 + b * T_e)"')],
        "path[1].chain[4].conductivity",
        ["kelvin", "T - T_0"],
    ),
    "small k for kelvin": ([("W/(m K)", "W/mk")], "given.lambda", ["capital K"]),
    "key below a table": ([(ASK_Q, f'{ASK_Q}\nrequire = ["Q > 1 W"]')], "ask.require", ["above"]),
    "backslash": ([("A wall", "$\\beta$")], "statement", ["single quotes"]),
    "unknown key": ([("area =", "aera =")], "path[1].aera", ["Did you mean 'area'"]),
    "unknown unit": ([("12 cm", "12 cmm")], "given.s", ["unknown unit 'cmm'"]),
    "empty range": ([("min = 10", "min = 40")], "given.s", ["greater than max"]),
    "half a layer": ([(', conductivity = "lambda"', "")], "path[1].chain[4]", ["conductivity"]),
    "open chain": ([('{ node = "T_e" },', "")], "path[1].chain", ["end with a node"]),
    "loop": ([('node = "T_e"', 'node = "T_i"')], "path[1]", ["comes back to T_i"]),
    "unknown placeholder": ([("{{ A }}", "{{ area }}")], "statement", ["unknown name 'area'"]),
    "answer on the sheet": ([("{{ A }}", "{{ Q }}")], "statement", ["which is asked"]),
    "broken TOML": ([('"30 m²"', "30 m²")], "line 6", ["needs quotes"]),
    "misspelt word": ([("area =", 'flow = "upwards"\narea =')], "path[1].flow", ["mean 'upward'"]),
    "curly quotes": ([('"30 m²"', "“30 m²”")], "line 6", ["straight"]),
    "decimal comma": ([("step = 2", "step = 0,5")], "line 7", ["write 0.5"]),
    "datum of a relation": (
        [(ASK_Q, 'I = "A"\n[relations]\nQ = "rho * I**2"'), (GIVE, f'{GIVE}\nrho = "2 ohm/m"')],
        "ask.I.unit",
        ["relations.Q", "rho (Ω/m)"],
    ),
    "no-break space": ([("A = ", "A =\u00a0")], "line 6", ["no-break space"]),
    "copied fence": ([("format = 1", "```toml\nformat = 1")], "line 1", ["Remove the lines"]),
    "quoted format": ([("format = 1", 'format = "1"')], "format", ["in quotes"]),
    "later format": ([("format = 1", "format = 2")], "format", ["Upgrade"]),
}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_mistake_is_told_its_file_place_cause_and_remedy(wall, mistake):
    edits, place, words = MISTAKES[mistake]
    path = wall(*edits)
    with pytest.raises(symheat.SymheatError) as caught:
        symheat.solve(path)
    error = caught.value
    assert error.file == str(path)
    assert error.place.startswith(place)
    assert error.remedy
    assert [word for word in words if word not in str(error)] == []


def test_ranges_that_never_meet_a_requirement_name_it(wall):
    with pytest.raises(symheat.SymheatError, match="'Q > 1 MW' does not hold"):
        symheat.solve(wall(top='require = "Q > 1 MW"'), seed=1)


def numbered(line, count):
    return "".join(line.replace("#", str(number)) + "\n" for number in range(count))


FILM = '{ film = "h" },'
CASES = numbered('[case.c#]\nwithout = "h"', 6)
TOO_LARGE = {
    "bytes": ([], "#" * 10**6, "larger than 1 MB"),
    "key": ([], "a." * 10**5 + "a = 1", "more than 20 parts"),
    "brackets": ([], "a = " + "[" * 10**5, "not valid TOML"),
    "paths": ([], numbered(f"[[path]]\nchain = [{FILM}]", 100), "path: .* limit of 100"),
    "elements": ([(FILM, FILM * 250)], "", "path: it has 251 elements"),
    "radiation": ([(FILM, '{ radiation = "1" },' * 41)], "", "path: it has 41 elements"),
    "relations": ([], "[relations]\n" + numbered('x# = "s"', 201), "relations: .* limit of 200"),
    "arithmetic": ([], "[relations]\n" + numbered(f'x# = "{"s+" * 900}s"', 6), "characters"),
    "cases": ([], numbered('[case.c#]\nwithout = "h"', 21), "case: .* limit of 20"),
    "cases of a long wall": ([(FILM, FILM * 99)], CASES, "case: it has 700"),
    "questions": ([], numbered("x# = {}", 120), "ask: .* limit of 120"),
    "choices": ([], "[choose]\n" + numbered('m# = "cork"', 21), "choose: .* limit of 20"),
    "placeholders": ([("A wall", "{{ s }}" * 2000)], "", "more than 2000 placeholders"),
    "depth": ([('area = "A"', f'area = "{"(" * 31}A{")" * 31}"')], "", "more than 30 deep"),
}


@pytest.mark.parametrize("what", TOO_LARGE)
def test_a_file_past_a_limit_is_refused_before_any_solving(wall, monkeypatch, what):
    edits, end, message = TOO_LARGE[what]
    monkeypatch.setattr("symheat.bank.exercise.derive", None)
    with pytest.raises(symheat.SymheatError, match=message):
        symheat.solve(wall(*edits, end=end))


def test_a_wall_of_a_hundred_layers_is_within_the_limits(wall):
    layers = numbered('{ layer = "s / 100", conductivity = "lambda" }, { node = "T_#" },', 99)
    path = wall(('{ layer = "s",', layers + '{ layer = "s / 100",'))
    assert answers(path) == {"Q": pytest.approx(WALL_Q)}
