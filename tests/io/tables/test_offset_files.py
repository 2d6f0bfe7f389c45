import zipfile

import numpy as np
import openpyxl
import pytest
from helpers import saved
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import hullkit as hk

X, Z = [0, 2.5, 5, 7.5, 10, 12], [0, 0.5, 1, 1.5]
Y = [
    [None, 0.5, 1, 1.25],
    [0.25, 1, 1.5, 1.625],
    [0.5, 1.25, 1.75, 1.875],
    [0.25, 1, 1.5, 1.75],
    [None, 0.5, 0.875, 1.125],
    [None, None, None, 0.25],
]
CLEAN = hk.loft(hk.OffsetTable(stations=X, waterlines=Z, half_breadths=np.array(Y, float)))


def rows(corner="x", gap="", number=str, stations=None, waterlines=None):
    body = [
        [x, *(gap if y is None else number(y) for y in row)]
        for x, row in zip(stations or map(number, X), Y, strict=True)
    ]
    return [[corner, *(waterlines or map(number, Z))], *body]


def text(table, between=",", end="\n"):
    return end.join(between.join(row) for row in table) + end


def turned(table):
    return [list(row) for row in zip(*table, strict=True)]


def comma(value):
    return str(value).replace(".", ",")


def mm(value):
    return f"{1000 * value:g}"


def same(hull, size=1.0):
    assert (hull.volume, *hull.centroid) == approx(
        (CLEAN.volume * size**3, *np.multiply(CLEAN.centroid, size)), abs=1e-9
    )


def eighths(value):
    return f"{int(value)}-{int(value % 1 * 12)}-{int(value * 96 % 8)}"


NUMBERED = {"stations": ["0", "1", "2", "3", "4", "4.8"], "waterlines": [f"WL {i}" for i in range(4)]}
TABLES = {
    "clean": text(rows()),
    "zero in the corner": text(rows("0")),
    "empty corner": text(rows("")),
    "turned": text(turned(rows(""))),
    "turned, named": text(turned(rows("z \\ x"))),
    "turned, zero corner": text(turned(rows("0"))),
    "dashes": text(rows(gap="-")),
    "crosses": text(rows(gap="X")),
    "backwards": text([rows()[0], *rows()[:0:-1]]),
    "top down": text([[row[0], *row[:0:-1]] for row in rows()]),
    "at B4": text([[""] * 6] * 3 + [["", *row] for row in rows()]),
    "titles and blanks": "Offsets of hull 12, rev. 3\nLoa 12 m\n\n"
    + text(rows(), end="\n\n")
    + "Drawn by: the office\n",
    "particulars above": "Length,12\nBeam,3.75\n" + text(rows()),
    "a title like a unit": "FT 35 (in progress)\n" + text(rows()),
    "comments": "# half-breadths; 6 stations, 4 waterlines\n" + text(rows()),
    "semicolons": text(rows(number=comma), ";", "\r\n"),
    "sep line": "sep=;\n" + text(rows(number=comma), ";"),
    "quoted commas": text(rows(number=lambda v: f'"{comma(v)}"')),
    "tabs": text(rows(), "\t"),
    "tabs and commas": text(rows(number=comma), "\t"),
    "spaces": text(rows(gap="-"), " "),
    "spaces and commas": text(rows(gap="-", number=comma), "  "),
    "no corner": text(rows("", gap="-"), " "),
    "aligned": text([[cell.rjust(8) for cell in row] for row in rows("")], ""),
    "padded": text(rows(), ", "),
    "units in headers": text(rows("Station (m)", waterlines=[f"WL {z} m" for z in Z])),
    "millimetres": text(rows("X [MM]", number=mm)),
    "millimetres in the title": "Half-breadths in mm\n" + text(rows(number=mm)),
    "units row": text([rows(number=mm)[0], ["mm"] * 5, *rows(number=mm)[1:]]),
    "z equals": text(rows("x_m", waterlines=[f"z={z}" for z in Z])),
    "waterline heights": text(rows("Station", waterlines=[f"WL{z}" for z in Z])),
    "two label columns": text(
        [[name, *row] for name, row in zip(["Station", "AP", *"1234", "FP"], rows(), strict=True)]
    ),
    "remarks": text([[*row, note] for row, note in zip(rows(), ["Remarks", "transom", *[""] * 5], strict=True)]),
    "ragged": text([[cell for k, cell in enumerate(row) if cell or any(row[k:])] for row in turned(rows(""))]),
    "list": "x,y,z\n"
    + text(
        [
            [str(x), "" if y is None else str(y), str(z)]
            for x, row in zip(X, Y, strict=True)
            for z, y in zip(Z, row, strict=True)
        ]
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_each_layout_gives_the_same_hull(tmp_path, name):
    hull = hk.load_hull(saved(tmp_path, "t.csv", TABLES[name]), loft="fair")
    same(hull)
    assert hull.warnings == ()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp1250"])
def test_encodings(tmp_path, encoding):
    same(hk.load_hull(saved(tmp_path, "T.TXT", "Tableau é 15°\r\n" + text(rows(), "\t", "\r\n"), encoding)))


def test_labels_need_their_spacings(tmp_path):
    for table in (
        rows("Station", **NUMBERED),
        turned(rows("", stations=[f"St {s}" for s in NUMBERED["stations"]], waterlines=NUMBERED["waterlines"])),
    ):
        path = saved(tmp_path, "t.csv", text(table).lower())
        same(hk.load_hull(path, station_spacing=2.5, waterline_spacing=0.5))
        with pytest.raises(hk.HullkitError, match="give --waterline-spacing in"):
            hk.load_hull(path, station_spacing=2.5)
        with pytest.raises(hk.HullkitError, match="give --station-spacing in"):
            hk.load_hull(path, waterline_spacing=0.5)


def test_a_square_table_asks_which_way_round(tmp_path):
    path = saved(tmp_path, "t.csv", ",0,4,9\n0,1,1,1\n5,1,1,1\n10,2,2,2\n")
    with pytest.raises(hk.HullkitError, match="--rows"):
        hk.load_hull(path)
    assert [hk.load_hull(path, rows=way).bounds[1, 0] for way in ("stations", "waterlines")] == [10, 9]


def test_feet_inches_eighths(tmp_path):
    same(hk.load_hull(saved(tmp_path, "t.csv", text(rows(number=eighths)))), 0.3048)
    same(hk.load_hull(saved(tmp_path, "t.csv", text(rows())), units="ft"), 0.3048)
    hull = hk.load_hull(saved(tmp_path, "t.csv", "x,0,2\n0,1-6-4+,1-6-4+\n20,1-6-4+,1-6-4+\n"))
    assert hull.bounds[1, 1] == approx(18.5625 * 0.0254)


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = "Notes only"
    page = book.create_sheet("Offsets")
    page["B2"] = "Hull 12"
    for i, row in enumerate([[None, *Z], *([x, *y] for x, y in zip(X, Y, strict=True))], 4):
        for j, value in enumerate(row, 2):
            page.cell(i, j, value)
    book.save(tmp_path / "t.xlsx")
    same(hk.load_hull(tmp_path / "t.xlsx"))
    page["D7"] = "=D6+0.25"
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(hk.HullkitError, match="row 7, column 4"):
        hk.load_hull(tmp_path / "t.xlsx")


@pytest.mark.parametrize("header", ["x,y,z\n", "", "Part 1\nX (m),Y (m),Z (m),Chine\n"])
def test_re_entrant_list(tmp_path, header):
    points = [(0, 1), (1, 1), (1, 0), (2, 0), (2, 2)]
    body = "\n".join("".join(f"{x},{y},{z}\n" for y, z in points) for x in (10, 0))
    assert hk.load_hull(saved(tmp_path, "t.csv", header + body)).volume == approx(60)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1.875", "1.8.75", "row 4, column 5: '1.8.75' is not a number"),
        ("1.875", "-1.875", "row 4, column 5: .*negative"),
        ("7.5,", "5,", "row 5, column 1: .*repeats"),
        ("7.5,", "aft,", "row 5, column 1"),
        ("1.875", "2024-03-04", "date"),
        ("1.875", "1-13-0", "inches run to 11"),
        ("x,0,", "x,#REF!,", "row 1, column 2: .*no position"),
        ("7.5,", "#REF!,", "row 5, column 1"),
        ("1.875", "inf", "not a number"),
        ("1.875", "1.875,2", "no position"),
    ],
)
def test_errors_name_the_cell(tmp_path, old, new, message):
    with pytest.raises(hk.HullkitError, match=f"t.csv: .*{message}"):
        hk.load_hull(saved(tmp_path, "t.csv", text(rows()).replace(old, new)))


def test_a_missing_offset_is_flagged(tmp_path):
    (warning,) = hk.load_hull(
        saved(tmp_path, "t.csv", text(rows()).replace("1.25,1.75", "1.25,")), loft="fair"
    ).warnings
    assert "no hull at x = 5, z = 1," in warning


def test_short_rows_between_spaces_are_flagged(tmp_path):
    table = "x 0.00 0.50 1.00\n0.0 1.25 1.5\n5.0 1.25 1.75 1.875\n12.5 1.25 1.5 1.625\n"
    assert "row 2 is short" in hk.load_hull(saved(tmp_path, "t.txt", table)).warnings[0]


def test_table_limits(tmp_path):
    with pytest.raises(hk.HullkitError, match="cells than the limit"):
        hk.load_hull(saved(tmp_path, "t.csv", ("1," * 3000 + "\n") * 3000))
    with zipfile.ZipFile(tmp_path / "t.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(40 * 2**20))
    with pytest.raises(hk.HullkitError, match="unpacked workbook than the limit"):
        hk.load_hull(tmp_path / "t.xlsx")


JUNK = [
    "",
    ",",
    ";",
    "\n",
    '"',
    "-",
    "x",
    "0",
    "1e308",
    "1e-300",
    "nan",
    "*",
    "\t",
    " ",
    "WL",
    "FP",
    "\0",
    "é",
    "3-4-5",
    "9" * 40,
    "deck z",
]


@settings(max_examples=400)
@given(
    st.sampled_from(list(TABLES.values())),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(JUNK)), min_size=1, max_size=4),
)
def test_mangled_tables_give_a_hull_or_a_message(tmp_path_factory, table, changes):
    for where, count, junk in changes:
        at = int(where * len(table))
        table = table[:at] + junk + table[at + count :]
    try:
        assert hk.load_hull(saved(tmp_path_factory.getbasetemp(), "mangled.csv", table), resolution=8).volume > 0
    except hk.HullkitError as error:
        assert "mangled.csv" in str(error)


def test_hidden_rows_are_counted_and_named(tmp_path, run):
    book = openpyxl.Workbook()
    for row in (["item", "mass (t)", "LCG (m)", "VCG (m)"], ["hull", 10, 5, 1], ["crane", 3, 2, 4], ["fuel", 1, 4, 1]):
        book.active.append(row)
    book.save(tmp_path / "shown.xlsx")
    book.active.row_dimensions[3].hidden = True
    book.save(tmp_path / "hidden.xlsx")
    shown, hidden = (run(f"check {name}.xlsx --json")[1] for name in ("shown", "hidden"))
    assert shown["summary"]["mass_t"] == hidden["summary"]["mass_t"] == 14
    assert set(hidden["warnings"]) - set(shown["warnings"]) == {
        "hidden rows are read like the others: 3; delete those that should not count"
    }
