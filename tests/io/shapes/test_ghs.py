import pytest
from helpers import saved
from pytest import approx

import hullkit as hk


def test_ghs_components(tmp_path):
    shape = "*\nS\n2\n-40,3\n0,0\n5,0,2\n5,10\n0,3\n0,0\n5,0\n5,10\n"
    one = hk.load_hull(saved(tmp_path, "t.gf", f"Title\n{shape}**\nHULL\n0\n1\n0,0,0\nS\n****\n"))
    assert (one.volume, one.centroid[0]) == approx((4000 * 0.3048**3, 20 * 0.3048))
    shape = "*\nS\n2\n" + "".join(f"{x},4\n8,0\n13,0\n13,10\n8,10\n" for x in (-40, 0))
    parts = "".join(f"**\n{name}\n{side}\n1\n0,0,0\nS\n" for name, side in (("A", 1), ("B", -1), ("TANK", 1)))
    two = hk.load_hull(
        saved(tmp_path, "t.gf", f"Title\n{shape}{parts}***\nHULL\nWATER\n1\n1.025\n0,0,0\n2\nA\nB\n****\n")
    )
    assert (two.volume, two.bounds[1, 1]) == approx((4000 * 0.3048**3, 13 * 0.3048))


CUBIC_FOOT = 0.3048**3
BOX = [(0, 0), (10, 0), (10, 10), (0, 10)]


def shape(name, sections):
    lines = [f"{x},{len(points)}\n" + "".join(f"{y},{z}\n" for y, z in points) for x, points in sections.items()]
    return f"*\n{name}\n{len(sections)}\n{''.join(lines)}0,0,0\n"


def component(name, of, side=0, effectiveness=1, shift="0,0,0"):
    return f"**\n{name}\n{side}\n{effectiveness}\n{shift}\n{of}\n"


def part(name, *components, kind=1, fluid="SEA WATER"):
    return f"***\n{name}\\a remark\n{fluid}\n{kind}\n1.025\n0,0,0\n{len(components)}\n" + "\n".join(components) + "\n"


def loaded(folder, *records, end="****\n", **options):
    return hk.load_hull(
        saved(folder, "t.gf", "Title\nP:M\n\\a comment\n" + "".join(records) + end), bow="+x", **options
    )


def alone(folder, sections, side=0):
    return loaded(folder, shape("S", sections), component("H", "S", side), part("HULL", "H"))


HULL = shape("S", {0: BOX, 100: BOX}) + component("HULL.C", "S")
WHOLE = [(0, 0), (10, 0), (10, 10), (-10, 10), (-10, 0), (0, 0)]


@pytest.mark.parametrize(
    ("sections", "side", "volume", "area"),
    [
        ({0: BOX, 100: BOX[::-1]}, 0, 20000, 6400),
        ({100: BOX, 0: BOX}, 0, 20000, 6400),
        ({0: BOX[:3], 100: [*BOX, (0, 0)]}, 0, 20000, 6400),
        ({0: BOX[1:3], 100: BOX[1:3]}, 0, 20000, 6400),
        ({0: BOX, 100: [(0, 0), (3, 0), (10, 0), (10, 1), (10, 7), (10, 10), (0, 10)]}, 0, 20000, 6400),
        ({0: WHOLE, 100: WHOLE}, 1, 20000, 6400),
        ({0: WHOLE, 100: WHOLE}, 0, 20000, 6400),
        ({0: WHOLE[1:5], 100: WHOLE[3:5] + WHOLE[1:3]}, -1, 20000, 6400),
        ({0: [(0, 0), (0, 10)], 24: BOX}, 0, 2400, 200 + 480 + 520),  # a wedge
        ({-9: [(0, 0), (0, 10)], 0: [(0, 0), (0, 10)], 24: BOX}, 0, 2400, 200 + 480 + 520),
        ({0: [(0, 10)], 30: BOX}, 0, 2000, None),  # a pyramid
        ({0: [(0, 9), (10, 9), (10, 10), (0, 10)], 3: BOX}, 0, 330, None),  # a steep rake
        (
            {0: BOX, 50: BOX, 50.01: [*BOX[:3], (5, 10), (5, 15), (0, 15)], 100: [*BOX[:3], (5, 10), (5, 15), (0, 15)]},
            0,
            22500,
            7000,
        ),
    ],
)
def test_shapes_have_straight_lines_and_flat_strips(tmp_path, sections, side, volume, area):
    hull = alone(tmp_path, sections, side)
    assert (hull.volume / CUBIC_FOOT, hull.centroid[1]) == approx((volume, 0), rel=1e-4, abs=1e-9)
    assert area is None or hull.area / 0.3048**2 == approx(area, rel=1e-4)


@pytest.mark.parametrize("order", [("HULL.C", "POOL"), ("POOL", "HULL.C")])
def test_a_deduction(tmp_path, order):
    pool = shape("P", dict.fromkeys((0, 10), ((0, 0), (2, 0), (2, 10), (0, 10)))) + component(
        "POOL", "P", 0, -1, "40,3,0"
    )
    hull = loaded(tmp_path, HULL, pool, part("HULL", *order))
    assert (hull.volume / CUBIC_FOOT, hull.centroid[1] / 0.3048, hull.warnings) == (approx(19600), approx(3 / 49), ())
    assert "deducted the components: 'POOL'" in hull.reading


def test_what_is_left_out_is_named(tmp_path):
    rest = component("FO.S", "S", 1, 0.98) + part("FUEL", "FO.S", kind=4, fluid="") + "0\n" + component("SPARE", "S")
    hull = loaded(tmp_path, HULL, part("HULL", "HULL.C", fluid="1"), rest, "*CRT\n1, Vent\n5,5,12\n", resolution=40)
    assert (hull.volume / CUBIC_FOOT, hull.warnings) == (approx(20000), ())
    assert all(name in " ".join(hull.reading) for name in ("tanks: 'FUEL'", "'SPARE'", "'Vent'", "in ft"))


def test_what_ghs_would_read_otherwise_is_a_warning(tmp_path):
    twice = loaded(tmp_path, HULL, component("B", "S", shift="50,0,0"), part("HULL", "HULL.C", "B"))
    assert (twice.volume / CUBIC_FOOT, "33.3% more" in twice.warnings[0]) == (approx(30000), True)
    assert "two bodies" in alone(tmp_path, dict.fromkeys((0, 90), ((8, 0), (10, 2), (10, 9)))).warnings[0]
    assert "cut short" in loaded(tmp_path, HULL, end="").warnings[0]
    assert "--units m" in loaded(tmp_path, "\\Generated with FREE!ship\n", HULL).warnings[0]
    assert loaded(tmp_path, "\\Generated with FREE!ship\n", HULL, units="m").warnings == ()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HULL.replace("\n0\n1\n", "\n0\n0.6\n"), "line 19: component 'HULL.C': it has an effectiveness of 0.6"),
        (HULL.replace("S\n2\n", "S\n3\n"), "line 17: a section cannot have 0 points"),
        (shape("S", {0: BOX, 50: BOX, 100: BOX}).replace("S\n3\n", "S\n2\n"), "goes on after the 2 sections"),
        (shape("S", {0: BOX, 100: BOX, 50: BOX}), "in order"),
        (HULL + part("HULL", "HULL.C", "SKEG"), "names 'SKEG'"),
    ],
)
def test_refusals(tmp_path, text, cause):
    with pytest.raises(hk.HullkitError, match=cause):
        loaded(tmp_path, text)


def test_demihulls_and_their_bridge_in_one_shape(tmp_path):
    demihull = [(2, 0), (4, 0), (4, 3), (2, 3), (2, 0)]
    bridged = [(0, 2), (2, 2), (2, 0), (4, 0), (4, 3), (0, 3)]
    hull = alone(tmp_path, {0: demihull, 5: demihull, 5.01: bridged, 15: bridged, 15.01: demihull, 20: demihull})
    assert (hull.volume / CUBIC_FOOT, hull.area / 0.3048**2) == approx((280, 424 - 20 + 88), rel=1e-3)
