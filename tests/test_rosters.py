"""Class lists, as course sites export them and as people retype them."""

import csv
import io
import json
import random
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import pytest

from symheat.errors import SymheatError
from symheat.rosters import spreadsheets
from symheat.rosters.roster import MOST_STUDENTS, read_roster
from symheat.rosters.spreadsheets import read_grids

SAMPLES = Path(__file__).parent / "data" / "rosters"
CLASS = [(s["id"], s["name"]) for s in json.loads((SAMPLES / "expected.json").read_bytes())]
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
TWO = [("101", "Ann Lee"), ("102", "Bo Wu")]
CANVAS = "Student,ID,SIS User ID,SIS Login ID,Section\n"
MOODLE = "First name,Surname,Username,ID number,Email address\n"


def archive(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as file:
        for name, text in members.items():
            file.writestr(name, text)
    return stream.getvalue()


def xlsx(hidden="", **sheets):
    """Each worksheet is a list of rows, or a dict from addresses to values."""

    def cell(address, value):
        if isinstance(value, str):
            return f'<c r="{address}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        kind = "b" if isinstance(value, bool) else "n"
        return f'<c r="{address}" t="{kind}"><v>{value + 0}</v></c>'

    members, tabs, links = {}, "", ""
    for name, cells in sheets.items():
        if isinstance(cells, list):
            rows = enumerate(cells, 1)
            cells = {f"{chr(65 + c)}{r}": v for r, row in rows for c, v in enumerate(row)}
        data = "".join(f"<row>{cell(*item)}</row>" for item in cells.items())
        members[f"xl/{name}.xml"] = f"<worksheet><sheetData>{data}</sheetData></worksheet>"
        state = "hidden" if name == hidden else "visible"
        tabs += f'<sheet name="{name}" state="{state}" r:id="{name}"/>'
        links += f'<Relationship Id="{name}" Type="{OFFICE}/worksheet" Target="{name}.xml"/>'
    book = f'<Relationship Id="b" Type="{OFFICE}/officeDocument" Target="xl/workbook.xml"/>'
    members["_rels/.rels"] = f"<Relationships>{book}</Relationships>"
    members["xl/_rels/workbook.xml.rels"] = f"<Relationships>{links}</Relationships>"
    members["xl/workbook.xml"] = f'<workbook xmlns:r="{OFFICE}"><sheets>{tabs}</sheets></workbook>'
    return archive(members)


@pytest.fixture
def save(tmp_path):
    def write(content):
        path = tmp_path / "list.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(save):
    """The students as pairs, and the notices as one text."""

    def students(content, **columns):
        path = save(content)
        roster = read_roster(path, columns)
        notices = "\n".join(roster.notices).replace(f"{path}: ", "")
        return [(entry.id, entry.name) for entry in roster.entries], notices

    return students


@pytest.mark.parametrize("name", sorted(p.name for p in SAMPLES.glob("*.[cx][sl]*")))
def test_each_sample_gives_the_same_class_whatever_it_is_called(read, name):
    students, notices = read((SAMPLES / name).read_bytes())
    assert students == CLASS
    assert "riservato" not in notices
    assert bool(notices) == (name in ("canvas.csv", "excel-italian.csv"))


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"],
)
@pytest.mark.parametrize(
    "name", ["Niccolò", "José García", "D’Angelo", "Muñoz", "Jürgen Weiß", "NICCOLÒ", "Élodie"]
)
def test_one_name_is_enough_to_tell_the_encoding(read, encoding, name):
    students, notices = read(f"id;name\r1;{name}\r".encode(encoding))
    assert students == [("1", name)]
    assert ("save it as CSV UTF-8" in notices) == (not encoding.startswith("utf"))


@pytest.mark.parametrize(
    "text",
    [
        "Fisica, appello 1, aula B\nTorino, 2027\n\nMatricola;Nominativo;Voto\n"
        "101;Ann Lee;1,5\n102;Bo Wu;2,5",
        "Exam; January\nid,name,groups\n101,Ann Lee,a;b\n102,Bo Wu,a;c\n",
        "sep=:\nid:name\n101:Ann Lee\n102:Bo Wu\n",
        'id, name\n101, "Ann Lee"\n\n102, Bo Wu,,\n,\n',
        'id,name,notes\n101,"Ann\nLee","late,\nagain"\n102,Bo Wu\n',
        '"Heat\ntransfer"\nName|Surname|Student no.\nAnn|Lee|101\nBo|Wu|102\n',
        "ID,77\nCognome e nome,N° matricola (*)\nAnn Lee,101\nBo Wu,102\n",
        "Nome,Cognome,Codice identificativo,Indirizzo email\nAnn,Lee,101,a@x\nBo,Wu,102,b@x\n",
        "Last Name\tFirst Name\tUsername\tStudent ID\nLee\tAnn\t101\t7\nWu\tBo\t102\t\n",
        'ID,Studente,Matricola\n1,Ann Lee,="101"\n2,Bo Wu,\u200e102\xa0\n',
    ],
)
def test_layouts(read, text):
    assert read(text) == (TWO, "")


@pytest.mark.parametrize(
    ("text", "columns", "notice"),
    [
        ("Codice,Chi\n101,Ann Lee\n102,Bo Wu", {"id": "codice", "name": "CHI"}, ""),
        ("ID,Matricola,Nome\n101,7,Ann Lee\n102,8,Bo Wu", {"id": "ID"}, ""),
        ("Title\nCodice,Cognome,Nome\n101,Lee,Ann\n102,Wu,Bo", {"id": "a"}, ""),
        ("id,Casato,Nome\n101,Lee,Ann\n102,Wu,Bo", {"last": "Casato"}, ""),
        ("Lee,Ann,101,A\nWu,Bo,102,B", {"id": "C", "first": "B", "last": "A"}, "row 1: taken"),
        ("Codice,Chi\n101,Ann Lee\n102,Bo Wu", {"id": "A", "name": "B"}, "row 1: left out"),
    ],
)
def test_columns_by_header_or_letter(read, text, columns, notice):
    students, notices = read(text, **columns)
    assert students == TWO
    assert notices.startswith(notice)
    assert bool(notices) == bool(notice)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"ids": "A"}, "Did you mean 'id'"),
        ({"id": " "}, "is empty"),
        ({"name": "A", "last": "B"}, "the name twice"),
        ({"id": "Codice"}, "no row has a column 'Codice'"),
        ({"id": "Z"}, "no row has a column 'Z'"),
        ({"name": "Chi"}, "'Chi'"),
    ],
)
def test_wrong_columns(read, columns, message):
    with pytest.raises(SymheatError, match=message):
        read("id,name\n1,Ann\n", **columns)


def test_moodle_falls_back_on_the_email_address(read):
    students, notices = read(MOODLE + "Ann,Lee,al,101,a@x.org\nBo,Wu,bw,,b@x.org\n")
    assert students == [("101", "Ann Lee"), ("b@x.org", "Bo Wu")]
    assert notices == "row 3: 'ID number' is empty, so 'Email address' is the id."
    assert read(MOODLE + "Ann,Lee,al,,a@x.org\n")[0] == [("a@x.org", "Ann Lee")]


def test_canvas_loses_its_test_student_and_no_real_one(read):
    rows = '"Test, Ann",1,101,a,A\n"Student, Test",2,102,b,A\n"King, Al, Jr.",3,,ak,A\n'
    students, notices = read(CANVAS + rows + '"Student, Test",4,,0f3a9c,A\n')
    assert students == [("101", "Ann Test"), ("102", "Test Student"), ("ak", "Al King Jr.")]
    assert "row 5: left out, as it is the course site's test student" in notices


@pytest.mark.parametrize(
    "row",
    [
        ",,secret",
        "=====",
        "Matricola,Nome,Note",
        "Totale,2,",
        ",Totale iscritti: 2,",
        "Printed at 9",
    ],
)
def test_a_row_that_is_no_student_is_named_and_not_quoted(read, row):
    students, notices = read(f"Matricola,Nome,Note\n101,Ann Lee,\n{row}\n102,Bo Wu,\n")
    assert students == TWO
    assert notices.startswith("row 3: left out")
    assert "secret" not in notices


def test_students_sorted_above_the_header_are_noticed(read):
    assert "row 1: left out, being above" in read("101,Ann Lee\nid,name\nVR2,Bo Wu\n")[1]


def test_a_student_without_a_name_is_kept(read):
    students, notices = read("Matricola\n101\n102\n103\n")
    assert students == [("101", ""), ("102", ""), ("103", "")]
    assert notices.startswith("rows 2 to 4: no name")


REFUSALS = {
    "rows 2 and 4: the id 'vr1' is repeated": "id,name\nvr1,A\n2,B\nVR1,C\n",
    "row 3: the id is missing": "Matricola,Nome,Email\n1,A,secret@x\n,B,secret2@x\n",
    "row 2: the id is missing": "sep=;\nid;name\n#N/A;A\n2;B\n",
    "row 2: a quote": 'id,name\n1,"A\n2,B\n',
    "row 3: a quote": 'id,name\n1,A\n2,"B\n3,"C"\n',
    "row 4: a quote": 'id,name,x\n\n1,A,\n2,"B,secret\n3,C,secret"\n',
    "row 2: the id takes several lines": 'id\n"1\n2"\n',
    "row 2: there are more cells": "name,id\nLee, Ann,1\nBo,2\n",
    "row 1: two columns": "id,name,id,name\n1,A,2,B\n",
    "row 3: a second list": "id,name\n1,A\nname,id\nB,2\n",
    "row 2: a spreadsheet has rounded": "id;name\n1,23457E+11;A\n",
    "rows 2 and 3: an id has over 100": f"id,name\n{'1' * 101},A\n2,{'B' * 201}\n",
    "--column id=Codice": "Codice,Chi\n1,secret\n",
    "it is empty": "\ufeff\n,,\n",
    "no students": "id,name\n",
    "line 3: a character is not in UTF-8": "id,name\n1,é\n".encode() + b"2,\xe9\n",
    "neither Unicode nor Western": "id,name\n1,Иван Петров\n".encode("cp1251"),
    "neither a workbook": "<html><table><tr><td>id</td></tr></table></html>",
    "it is damaged": (SAMPLES / "workbook.xlsx").read_bytes()[:3000],
    "too many rows or columns": xlsx(S={"A1": "id", "XFD1048576": "x"}),
    "more than 10000 students": "id\n" + "\n".join(map(str, range(MOST_STUDENTS + 1))),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_refusals(read, message):
    with pytest.raises(SymheatError, match=message) as caught:
        read(REFUSALS[message])
    assert caught.value.file.endswith("list.csv")
    assert caught.value.remedy
    assert "secret" not in str(caught.value)


@pytest.mark.parametrize(
    ("limit", "message"),
    [("MAX_BYTES", "larger than"), ("MAX_UNPACKED_BYTES", "unpacks"), ("MAX_SECONDS", "seconds")],
)
def test_limits(monkeypatch, limit, message):
    monkeypatch.setattr(spreadsheets, limit, 0)
    with pytest.raises(SymheatError, match=message):
        read_grids(SAMPLES / "workbook.xlsx")


def test_a_folder_is_no_list(tmp_path):
    with pytest.raises(SymheatError, match="cannot read it"):
        read_roster(tmp_path)


def test_cells_keep_their_places_and_numbers_stay_numbers(save):
    [grid] = read_grids(save(xlsx(S={"B2": 1.146, "C2": "1.146", "B3": 7, "C3": True})))
    assert (grid.name, grid.rows) == ("S", [["", "", ""], ["", 1.146, "1.146"], ["", 7, "True"]])
    assert type(grid.rows[2][1]) is float


def test_ods(save):
    cells = (
        '<table:table-cell office:value-type="float" office:value="1.5"/>'
        '<table:table-cell office:value-type="date" office:date-value="2027-01-18"/>'
    )
    blank = '<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>'
    table = f'<table:table table:name="S">{blank}<table:table-row>{cells}</table:table-row>'
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f"<office:document-content>{table}</table:table></office:document-content>",
    }
    [grid] = read_grids(save(archive(members)))
    assert grid.rows == [["", ""], ["", ""], [1.5, "2027-01-18"]]


def test_the_first_visible_list_is_read_and_the_others_are_noticed(read):
    head = ["id", "name"]
    book = xlsx(
        hidden="Old",
        Cover=[["Heat transfer"]],
        Blank=[],
        Old=[head, [9, "Cy"]],
        Now=[head, [101, "Ann Lee"], [102, "Bo Wu"]],
        More=[[103, "Di"]],
    )
    students, notices = read(book)
    assert students == TWO
    assert [line.split("'")[1] for line in notices.splitlines()] == ["Old", "More"]


def test_only_what_cannot_be_seen_is_taken_from_a_name(read):
    assert read("id,name\n1, \x1b[32mJose\u0301\0\u202e \t\x07Li\u200cn \n")[0] == [
        ("1", "José Li\u200cn")
    ]


NAMES = ["Ann_Lee", "R&D 100%", "Nguyễn", "李", r"\input{x}", "#panic()", "=1+1", "Test", "Media"]
NAMES += ["Lee, Ann", 'Al "Bo" Wu', '"Bo"', "a;b", "a|b", "Name", "null", "<b>x</b>"]


def random_list(draw):
    ids = draw.sample(["../x", "a/b", "000123", "VR1", "1.50", "1e5", "a@x.org", "al"], 5)
    students = [(id_, draw.choice(NAMES)) for id_ in ids[: draw.randint(1, 5)]]
    table = [("Matricola", "Nominativo", "Note")]
    table += [(*student, draw.choice(["", "1,5", "a; b", "x\ny"])) for student in students]
    order = draw.sample(range(3), 3)
    stream = io.StringIO()
    writer = csv.writer(
        stream,
        delimiter=draw.choice(",;\t|"),
        lineterminator=draw.choice(["\n", "\r\n"]),
        quoting=draw.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    )
    writer.writerows(draw.choices([[], ["Exam, 2027"], ["Room", "B"]], k=draw.randrange(4)))
    writer.writerows([row[column] for column in order] for row in table)
    return students, stream.getvalue().encode(draw.choice(["utf-8", "utf-16", "utf-16-be"]))


def test_any_list_reads_back_as_written(read):
    draw = random.Random(1)
    for _ in range(300):
        students, content = random_list(draw)
        assert read(content) == (students, ""), content


def test_a_damaged_list_gives_sound_students_or_a_message(read):
    draw = random.Random(2)
    for _ in range(300):
        content = bytearray(random_list(draw)[1])
        for _ in range(draw.randint(1, 4)):
            at = draw.randrange(len(content))
            content[at : at + draw.randrange(2)] = [draw.choice(b'\0\n\r",;\xff\xc3 A')]
        try:
            ids = [id_ for id_, _ in read(bytes(content))[0]]
        except SymheatError as error:
            explained = error.file and error.remedy
            assert explained, content
        else:
            assert all(ids), content
            assert len(set(ids)) == len(ids) > 0, content
