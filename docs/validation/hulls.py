"""Hulls from dimensions: their form, stability and structure."""

from dataclasses import replace

import numpy as np
import published
from helpers import table

import hullkit as hk
from validation.page import percent, say, show, spread


def geometry() -> None:
    say("## MARAD hulls\n\nThe 16 lofted models against the series' own figures (Roseman 1987, in Usic 2023).")
    found = []
    for row in table("offsets/marad/models.csv"):
        hull = hk.marad(model=row["model"], lpp=200)
        s = hk.hydrostatics(hull, draft=hull.design_draft)
        area = s.wetted_area / np.sqrt(200 * s.volume) / row["S_over_sqrt_volL"] - 1
        found.append((s.cb - row["CB"], (s.lcb - 100) / 2 - 2.5, area))
    cb, lcb, area = (column[np.abs(column).argmax()] for column in np.array(found).T)
    show(["worst in CB", "worst in LCB", "worst in wetted area"], [[f"{cb:+.4f}", f"{lcb:+.2f} % L", percent(area)]])


def workboat() -> None:
    say(
        "## The workboat\n\nBozic (2014) does not publish the offsets. Each example's eight shape numbers are a "
        "least-squares fit to his upright figures (displacement, B, waterplane, BM, wetted area, and with less weight "
        "the largest section, transom and entrance angle). No GZ value is in the fit, so the curves are a prediction. "
        "Errors are against Orca3D from 5 to 50 deg. The speeds use 2 x 242 kW and an overall efficiency of 0.5. "
        "These hulls are outside every method's range; `auto` adds their interference, and `holtrop` does not. Only "
        "the aluminium boat's published speed is as built, the others are Bozic's estimates. Her 17.5 kn is out of "
        "reach at 35 t: there `holtrop` with the interference, `molland` and `mercier-savitsky` all give 41 to 43 kN, "
        "which would take an overall efficiency of 0.78."
    )
    boats = {"steel": hk.load_vessel("workboat"), "aluminium": hk.load_vessel("workboat-aluminium")}
    speeds = {("steel", "light"): 15, ("steel", "loaded"): 13.5, ("aluminium", "light"): 17.5}
    rows = [
        [
            material,
            name,
            *spread(published.workboat_gz_errors(boat, material, name)),
            *(f"{boat.speed_at(484e3, name, method=method) / hk.KNOT:.1f}" for method in ("auto", "holtrop")),
            speeds.get((material, name), "-"),
        ]
        for material, boat in boats.items()
        for name in ("light", "loaded")
    ]
    show(["boat", "condition", "GZ, mean error", "worst", "speed, kn: auto", "holtrop", "published"], rows)
    steel, rows = boats["steel"], []
    deck = replace(steel.arrangement, openings=dict(zip("abcdef", steel.arrangement.deck_edge, strict=True)))
    for name, theta, area in (("light", 25, 0.537), ("loaded", 15, 0.153)):
        strict = replace(steel, arrangement=deck).stability(name)
        a1 = strict.criteria[0]
        verdict = f"{a1.actual:.3f} against {a1.required:.3f}: {'pass' if a1.passed else 'fail'}"
        rows.append(
            [name, theta, area, f"{strict.starboard.area(0, theta):.3f}", f"{strict.flooding_angle:.1f}", verdict]
        )
    say(
        "HSC area A1 of the steel boat, in m rad. Bozic takes his angles from a 5 deg grid. If his deck points are "
        "taken as flooding points and their angle is solved, the loaded boat does not pass; the examples assume a "
        "watertight deck with vents above it."
    )
    show(["condition", "his angle", "his A1", "ours to that angle", "deck points immerse at", "A1 to there"], rows)
    masses = {item.name: item.mass / 7850 for item in hk.scantlings(steel.hull, steel.structure).weights}
    parts = [
        ("shell and bridge", 0.991, ("bottom plating", "side plating", "bridge plating")),
        ("main deck", 0.502, ("deck plating",)),
        ("frames", 0.282, [name for name in masses if name.endswith("frames")]),
        ("longitudinals", 0.193, [f"{zone} stiffeners" for zone in ("bottom", "side", "deck", "bridge")]),
        ("keel", 0.133, ("keel",)),
        ("two bulkheads", 0.122, ("bulkhead plating", "bulkhead stiffeners")),
        ("transom", 0.057, ("transom plating", "transom stiffeners")),
    ]
    ours = [sum(masses[name] for name in names) for _, _, names in parts]
    rows = [
        [part, his, f"{own:.3f}", percent(own / his - 1, 0)] for (part, his, _), own in zip(parts, ours, strict=True)
    ]
    say("Steel in the structure, in m3, with his plate thicknesses and our lightest profiles.")
    show(
        ["part", "Bozic", "hullkit", "difference"], [*rows, ["bulwarks, hatches, upper deck", 0.45, "not modelled", ""]]
    )
