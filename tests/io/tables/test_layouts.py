"""One boat, spelled in every layout. She is a prism 10 m long, 2 m wide on the bottom and 4 m at her height of 2 m."""

import re
from functools import cache
from itertools import zip_longest

import numpy as np
import openpyxl
import pytest
from helpers import saved
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

import hullkit as hk
from hullkit.geometry.origin import origin_of

X, Z = [0, 2.5, 5, 7.5, 10], [0, 0.5, 1, 1.5, 2]
Y = [1 + z / 2 for z in Z]


def lines(*rows, between=","):
    return "".join((row if isinstance(row, str) else between.join(map(str, row))) + "\n" for row in rows)


def each(make, values=X):
    return [make(value) for value in values]


def across(*words_and_value):
    *words, value = words_and_value
    return [*words, *[value] * len(X)]


def delftship(between="  ", point="."):
    head = zip([5, 5, 1, 1, 1, 1, 0, "10.0", "4.0", "1.0"], "abcdefghij", strict=True)
    rows = [Z, [0] * 5, *each(lambda x: [x, *Y, 2, 2, 0]), [10] * 5]
    body = lines(*([f"{value:.3f}" for value in row] for row in rows), between=between)
    return (lines(*(f"{value} // Label {name}" for value, name in head)) + body).replace(".", point)


POINTS = [(0, 0), (1, 0), (2, 2)]
NUMBERS, SPACED = range(5), {"station_spacing": 2.5}
BOTH = SPACED | {"waterline_spacing": 0.5}
TABLES = {
    "DELFTship": (delftship(), {}),
    "DELFTship, decimal commas": (delftship(point=","), {}),
    "DELFTship, tabs": (delftship("\t"), {}),
    "DELFTship stations in two segments": (
        lines(
            *each(
                lambda x: (
                    f"Station :{x:.3f}\nNumber of segments :2\n Segment 1\n 2.0 2.0\n 1.0 0.0 <knuckle>\n Segment 2\n "
                    "0.0 0.0\n 1.0 0.0\n-----"
                )
            )
        ),
        {},
    ),
    "headed blocks": (lines(*each(lambda x: f"x = {x}\n0,0\n1,0\n2,2")), {}),
    "numbered blocks": (lines(*each(lambda n: f"Station {n}\ny z\n0 0\n1 0\n2 2", NUMBERS)), SPACED),
    "counted blocks": (lines(*each(lambda x: f"{x} 3 frame\n0 0\n1 0\n2 2")), {}),
    "pairs": (
        lines(each(lambda n: f"St {n}", NUMBERS), *([f"({y}, {z})"] * 5 for y, z in POINTS), between=";"),
        SPACED,
    ),
    "y beside z": (
        lines([cell for x in X for cell in (f"x={x}", "")], ["y", "z"] * 5, *([y, z] * 5 for y, z in POINTS)),
        {},
    ),
    "long list": (
        lines(
            "station_index,station_x,waterline_index,waterline_z,half_breadth_y",
            *([i, x, j, z, Y[j]] for i, x in enumerate(X) for j, z in enumerate(Z)),
        ),
        {},
    ),
    "long list in mm": (
        lines(
            "Frame,Distance from AP [mm],Half-breadth [mm],Height [mm]",
            *([i, 1000 * x, 1000 * y, 1000 * z] for i, x in enumerate(X) for y, z in POINTS),
        ),
        {},
    ),
    "shares": (
        lines("L = 10 m", "B = 4 m", "T = 1 m", "x/L,y/(B/2),z/T", *([x / 10, y / 2, z] for x in X for y, z in POINTS)),
        {},
    ),
    "shares by options": (
        lines("x/L,2y/B,z/T", *([x / 10, y / 2, z] for x in X for y, z in POINTS)),
        {"station_spacing": 10, "half_beam": 2, "waterline_spacing": 1},
    ),
    "bare": (lines(*each(lambda x: [y / 2 for y in Y])), BOTH | {"half_beam": 2, "rows": "stations"}),
    "stated spacings": (
        lines(
            "Station spacing,2.5 m",
            "WL spacing = 500 mm",
            ["Station", *each(lambda n: f"WL {n}", NUMBERS)],
            *each(lambda n: [n, *Y], NUMBERS),
        ),
        {},
    ),
    "heights under the waterlines' names": (
        lines(
            ["Station", "x", *each(lambda n: f"WL {n}", NUMBERS)], ["", "", *Z], *([i, x, *Y] for i, x in enumerate(X))
        ),
        {},
    ),
    "in two parts": (
        lines(["x (m)", *Z[:3]], *each(lambda x: [x, *Y[:3]]), "", ["x (m)", *Z[3:]], *each(lambda x: [x, *Y[3:]])),
        {},
    ),
    "over a page break": (
        lines(["x", *Z], *each(lambda x: [x, *Y], X[:3]), ["x", *Z], *each(lambda x: [x, *Y], X[3:])),
        {},
    ),
    "units by clause": (
        lines(
            "Stations in m; half-breadths and waterlines in mm",
            ["x", *(1000 * z for z in Z)],
            *each(lambda x: [x, *(1000 * y for y in Y)]),
        ),
        {},
    ),
    "FP first": (
        lines(["Station", *each(lambda z: f"z={z}", Z)], *([name, *Y] for name in ("F.P.", 1, 2, 3, "A.P."))),
        SPACED,
    ),
    "halves": (
        lines(["Stn", *each(lambda z: f"z={z}", Z)], *([name, *Y] for name in ("AP", "½", 1, "2 1/2", 3, 4))),
        SPACED,
    ),
    "keel and deck": (
        lines(["x (m)", *Z[:4], "keel_z", "deck_y", "deck_z"], *each(lambda x: [x, *Y[:4], 0, 2, 2])),
        {},
    ),
    "stem and stern": (lines(["x (m)", *Z], *each(lambda x: [x, *Y]), ["stern", *[0] * 5], ["stem", *[10] * 5]), {}),
    "heights under half-breadths": (
        lines(
            "Half-breadths",
            ["Station", *each(lambda n: f"WL {n}", range(4)), "Deck"],
            *each(lambda n: [n, *Y], NUMBERS),
            "Heights above base",
            "Station,Keel,B 1.5 m,Deck",
            *each(lambda n: [n, 0, 1, 2], NUMBERS),
        ),
        BOTH,
    ),
    "named rows": (
        lines(
            ["Station", *"ABCDE"],
            ["Position", *X],
            "Heights",
            across("Sheer", 2),
            across("Chine", 0),
            across("Keel", 0),
            "Half-breadths",
            across("Chine", 1),
            across("Sheer", 2),
        ),
        {},
    ),
    "named columns": (
        lines(
            "stn x sheer_hb chine_hb sheer_ht chine_ht keel_ht",
            *([i, x, 2, 1, 2, 0, 0] for i, x in enumerate(X)),
            between=" ",
        ),
        {},
    ),
    "names over y and z": (lines(",Chine,,Gunwale,", "x,y,z,y,z", *each(lambda x: [x, 1, 0, 2, 2])), {}),
    "names of the builder's own": (
        lines(
            ["axis", "name", "stem", 1, 2, 3, "transom"],
            ["length", "station", *X],
            across("heights", "sheer", 2),
            across("", "R1", 1),
            across("", "bottom", 0),
            across("widths", "bottom", 1),
            across("", "sheer", 2),
            across("", "R1", 1.5),
        ),
        {},
    ),
    "a name of the builder's own first": (
        lines(
            ["x", "", *X],
            across("heights", "top", 2),
            across("", "R1", 0),
            across("widths", "top", 2),
            across("", "R1", 1),
        ),
        {},
    ),
    "particulars beside": (
        lines(
            *(
                f"{row},,{side}"
                for row, side in zip(
                    lines(["x (m)", *Z], *each(lambda x: [x, *Y])).splitlines(),
                    ["Lpp (m),10", "B (m),4", "D,2", "", "", ""],
                    strict=True,
                )
            )
        ),
        {},
    ),
    "z before y": (
        lines(*each(lambda x: f"STATION {x / 2.5:g}  X = {1000 * x:g} mm\n Z  Y\n 0 0\n 0 1000\n 2000 2000")),
        {},
    ),
    "above the base": (lines(["x", *each(lambda z: f"{z} m above base", Z)], *each(lambda x: [x, *Y])), {}),
    "full-width digits": (lines(["x", *Z], *each(lambda x: [x, *Y])).replace("1", "\uff11"), {}),
    "down from a base above": (
        lines(
            ["x", *X],
            across("Sheer height", 0.5),
            across("Chine height", 2.5),
            across("Sheer width", 2),
            across("Chine width", 1),
        ),
        {},
    ),
}


def load(folder, text, name="t.csv", **options):
    return hk.load_hull(saved(folder, name, text), resolution=8, loft="straight", **options)


def is_the_prism(hull, size=1.0):
    assert np.ptp(hull.bounds, axis=0) == approx(np.array([10, 4, 2]) * size)
    assert [hk.hydrostatics(hull, draft=z * size).volume for z in (0.5, 1, 2)] == approx(
        np.array([11.25, 25, 60]) * size**3
    )


@pytest.mark.parametrize("name", TABLES)
def test_each_layout_gives_the_prism(tmp_path, name):
    text, options = TABLES[name]
    hull = load(tmp_path, text, **options)
    is_the_prism(hull)
    assert hull.warnings == ()
    assert (hull.bounds[0, 0] < 0) == (name in ("FP first", "names of the builder's own"))


def typed(text):
    try:
        return float(text)
    except ValueError:
        return text or None


def workbook(path, rows):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
    elif path.suffix == ".xls":
        import xlwt

        book = xlwt.Workbook()
        page = book.add_sheet("Offsets")
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                page.write(i, j, value)
    else:
        import pandas

        return pandas.DataFrame(list(zip_longest(*rows))).T.to_excel(path, header=False, index=False, engine="odf")
    return book.save(path)


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
@pytest.mark.parametrize("name", ["DELFTship, tabs", "heights under half-breadths", "named rows"])
def test_workbooks(tmp_path, suffix, name):
    text, options = TABLES[name]
    workbook(tmp_path / f"t.{suffix}", [[None, *map(typed, re.split("[,\t]", row))] for row in text.splitlines()])
    hull = hk.load_hull(tmp_path / f"t.{suffix}", resolution=8, loft="straight", **options)
    is_the_prism(hull)
    assert hull.warnings == ()


@pytest.mark.parametrize("one", ["1-0-0", '"1,0,0"', "1' 0\"", "1'-0\"", "0' 11 1/2\"", "1 0 0", "1-0", "0-11-4"])
def test_feet_and_inches(tmp_path, one):
    hull = load(
        tmp_path,
        lines(
            ["x", *X],
            across("sheer height", "2-0-0"),
            across("chine height", "0-0-0"),
            across("sheer width", "2-0-0"),
            across("chine width", one),
        ),
    )
    half = 11.5 / 12 if "11" in one else 1
    assert hull.volume == approx(10 * 2 * (2 + half) * 0.3048**3)


def test_plain_inches_beside_feet_inches_eighths(tmp_path):
    rows = [
        across("sheer height", "2-0-0"),
        across("chine height", "0-0-0"),
        across("sheer width", "2-0-0"),
        across("chine width", "1-0-0"),
    ]
    hull = load(tmp_path, lines(["position", *(12 * x for x in X)], *rows))
    is_the_prism(hull, 0.3048)
    assert "taken as inches" in hull.warnings[0]
    assert load(tmp_path, lines(["position (in)", *(12 * x for x in X)], *rows)).warnings == ()


PLAIN = lines(["x (m)", *Z], *each(lambda x: [x, *Y]))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (PLAIN + "Total,5,6,7,8,9\n", r"row 7 \(Total, 5"),
        (
            "Spant,Breite,Hoehe\n" + lines(*([x, y, z] for x in X for y, z in POINTS)),
            "headings Spant, Breite, Hoehe were not",
        ),
        (PLAIN.replace("5,1.0,1.25,1.5,1.75,2.0\n7.5", "5,,,,,\n7.5"), "station 5 has no offsets"),
        (
            lines(
                ["x (m)", "SM", *(cell for z in Z for cell in (z, "Product"))],
                *each(lambda x: [x, 4, *(cell for y in Y for cell in (y, 4 * y))]),
            ),
            "'SM'.*'Product'",
        ),
        (PLAIN + "# 12.5,1,1,1,1,1\n", "row 7"),
        ("Scale factor,20\n" + PLAIN, "row 1|scale"),
        ("Offsets as a fraction of the half-beam\n" + PLAIN, "scale or a unit that was not applied"),
        ("Beam,6\n" + PLAIN, "states a beam of 6 m, and the hull measures 4 m"),
        (lines(["x (m)", *Z, "Area"], *each(lambda x: [x, *Y, 6])), r"column 7 \('Area'\)"),
        (lines(["x (m)", *Z, "Diagonal A"], *each(lambda x: [x, *Y, 1.7])), "'Diagonal A': not used"),
        (lines(["x (m)", *Z, "Butt 1", "Butt 2"], *each(lambda x: [x, *Y, 0.5, 1])), "--buttock-spacing"),
        (lines(["x (m)", *Z, "Deck"], *each(lambda x: [x, *Y, 2])), "'Deck': not used"),
        (
            PLAIN
            + lines(
                "In feet",
                ["x (ft)", *(round(z / 0.3048, 2) for z in Z)],
                *each(lambda x: [round(v / 0.3048, 2) for v in (x, *Y)]),
            ),
            "rows 9 to 13",
        ),
    ],
)
def test_what_is_not_used_is_named(tmp_path, text, warning):
    hull = load(tmp_path, text)
    is_the_prism(hull)
    assert re.search(warning, " ".join(hull.warnings))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN.replace("(m)", "(yd)"), "the unit 'yd' is not one of"),
        (lines(["x (m)", *each(lambda z: f"{z}T", Z)], *each(lambda x: [x, *Y])), "the heading '0T' is not understood"),
        ("Units: furlongs\n" + PLAIN, "furlongs"),
        (PLAIN.replace("x (m)", "x/L"), "share of a main dimension.*--station-spacing"),
        (TABLES["shares by options"][0], "--station-spacing.*--half-beam.*--waterline-spacing"),
        (TABLES["bare"][0], "5 rows of 5 numbers.*--station-spacing and --waterline-spacing"),
        (TABLES["numbered blocks"][0], "--station-spacing"),
        (PLAIN + "stem,0.1,0.1,0.2,5,5\n", "row 7, column 2: the stem ends this waterline"),
        (
            lines(["x", *X], across("sheer", 2), across("chine", 0), across("sheer", 2), across("chine", 1)),
            "which are heights",
        ),
        (delftship().replace("  7.500", "", 1).replace("7.500  ", "7.500  1.000  "), "row 16.*9 numbers"),
        (TABLES["counted blocks"][0] + "12 4 frame\n0 0\n", "row 21.*number of points"),
        ("x,y,z\n" + lines(*([x, y, z] for x in X for y, z in [(0, 0), (2, 2), (2, 0), (0.5, 2)])), "crosses itself"),
        ("a,b\nc,d\n", "found no offsets in its 2 rows.*hullkit reads stations by waterlines"),
    ],
)
def test_what_is_not_understood_is_a_question(tmp_path, text, message):
    with pytest.raises(hk.HullkitError, match=f"t.csv: .*{message}"):
        load(tmp_path, text)


def test_scattered_sections_are_no_cloud(tmp_path):
    noise = np.random.default_rng(0).normal(0, 1e-3, (5, 15))
    girth = [(0, 0), *((1 + z / 2, z) for z in np.linspace(0, 2, 14))]
    hull = load(
        tmp_path,
        lines(
            *([x + dx, y, z] for x, row in zip(X, noise, strict=True) for dx, (y, z) in zip(row, girth, strict=True))
        ),
        "t.xyz",
    )
    assert hull.volume == approx(60, rel=1e-3)


@cache
def unchanged(folder, name):
    return outcome(folder, *TABLES[name])


def outcome(folder, text, options):
    try:
        hull = load(folder, text, **options)
    except hk.HullkitError as error:
        return str(error)
    return (
        hull.volume,
        hull.centroid,
        hull.bounds.tolist(),
        origin_of(hull).stations,
        hull.design_draft,
        hull.warnings,
        hull.reading,
    )


# Numbers that only count the rows, or name a station whose position stands beside them, are no measurements.
MEASURED = [
    name for name in TABLES if not re.search("long list|names$|own$|named columns|segments|digits|z before", name)
]


@settings(max_examples=80)
@given(st.sampled_from(MEASURED), st.floats(0, 0.999), st.sampled_from([0.07, 0.3, 11]))
def test_every_number_changes_the_result_or_is_named(tmp_path_factory, name, where, change):
    (text, options), folder = TABLES[name], tmp_path_factory.getbasetemp()
    numbers = list(re.finditer(r"(?<![\w/.])\d+(?:[.,]\d{3}|\.\d+)?(?![\w/])", text))
    number = numbers[int(where * len(numbers))]
    new = f"{float(number[0].replace(',', '.')) + change:.3f}".replace(".", "," if "commas" in name else ".")
    changed = text[: number.start()] + new + text[number.end() :]
    # The first point of a section may move along the flat bottom, which is carried on to the centre plane.
    on_centreline = number[0] in ("0", "0.0") and re.match(r"[ ,]+0(?![\d.])", text[number.end() :])
    assume(not (on_centreline and change < 1 and re.search("blocks|pairs|beside|shares", name)))
    assert outcome(folder, changed, options) != unchanged(folder, name), changed


@pytest.mark.parametrize("spacing", ["2'-6\"", "2 ft 6 in", "2 1/2 ft", "30 in", "2-6-0", "762 mm"])
@pytest.mark.parametrize("words", ["Station spacing", "Stations spaced"])
def test_a_stated_spacing_is_read_whole(tmp_path, words, spacing):
    hull = load(
        tmp_path,
        lines(f"{words} {spacing}", ["Station", "z=0", "z=1"], *each(lambda n: [n, 1, 1], NUMBERS), between=";"),
    )
    assert hull.bounds[1, 0] == approx(3.048)


RAKED = {"0": 1.5, "5*": 0, "19": 0, "33*": 0, "40": 2}  # a barge's stations, and her bottom's height at each


@pytest.mark.parametrize(
    "text",
    [
        lines(
            ["x (m)", "", *RAKED],
            ["Heights", "sheer", *[3] * 5],
            ["", "chine", *RAKED.values()],
            ["", "keel", *RAKED.values()],
            ["Half-breadths", "sheer", *[5] * 5],
            ["", "chine", *[5] * 5],
        ),
        lines("x,y,z", *(f"{x},0,{z}\n{x},5,{z}\n{x},5,3" for x, z in RAKED.items())),
        lines(*(f"x = {x}\n0,{z}\n5,{z}\n5,3" for x, z in RAKED.items())),
        lines(*(f"{x} 3 frame\n0 {z}\n5 {z}\n5 3" for x, z in RAKED.items())),
        lines(
            [f"x={x}" for x in RAKED],
            *([f"({y}, {z})" for z in RAKED.values()] for y in (0, 5)),
            ["(5, 3)"] * 5,
            between=";",
        ),
    ],
    ids=["named lines", "list", "headed blocks", "counted blocks", "pairs"],
)
def test_a_starred_station_is_a_knuckle(tmp_path, text):
    hull = hk.load_hull(saved(tmp_path, "t.csv", text), loft="fair")
    assert (hull.volume, hull.warnings) == (approx(10 * (40 * 3 - 5 * 1.5 / 2 - 7 * 2 / 2)), ())


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [("B 1.5 m", "B 1.8 m", "half-breadth, 1.5 m, was used instead"), ("\n2,0,1,2", "\n2,0,12,2", "above the deck")],
)
def test_a_buttock_that_is_overruled_is_named(tmp_path, old, new, says):
    text, options = TABLES["heights under half-breadths"]
    assert says in " ".join(load(tmp_path, text.replace(old, new), **options).warnings)


@pytest.mark.parametrize("spelling", ["%g", "%.4f", "%.18e"])
def test_the_zero_in_the_corner_of_a_saved_matrix(tmp_path, spelling):
    hull = load(tmp_path, lines(*([spelling % value for value in row] for row in [[0, *Z], *([x, *Y] for x in X)])))
    is_the_prism(hull)
    assert hull.warnings == ()
