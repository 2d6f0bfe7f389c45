"""Write docs/validation.md from the published cases. With --check, fail if the page is out of date."""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
import published
from helpers import table

import hullkit as hk

lines: list[str] = []


def say(text: str) -> None:
    lines.extend([text, ""])


def show(header: list[str], rows: list[list[object]]) -> None:
    say("\n".join("| " + " | ".join(map(str, row)) + " |" for row in [header, ["---"] * len(header), *rows]))


def percent(value: float, digits: int = 1) -> str:
    return f"{round(100 * value, digits) + 0.0:+.{digits}f} %"


def spread(errors: np.ndarray) -> list[str]:
    """The mean size of relative errors, and the worst with its sign."""
    return [f"{100 * np.abs(errors).mean():.1f} %", percent(errors[np.abs(errors).argmax()])]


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
        "Errors are against Orca3D from 5 to 50 deg. The speeds use Holtrop on one hull, 2 x 242 kW and an overall "
        "efficiency of 0.5; only the aluminium boat's is as built, the others are Bozic's estimates."
    )
    boats = {"steel": hk.load_vessel("workboat"), "aluminium": hk.load_vessel("workboat-aluminium")}
    speeds = {("steel", "light"): 15, ("steel", "loaded"): 13.5, ("aluminium", "light"): 17.5}
    rows = [
        [
            material,
            name,
            *spread(published.workboat_gz_errors(boat, material, name)),
            f"{boat.speed_at(484e3, name) / hk.KNOT:.1f}",
            speeds.get((material, name), "-"),
        ]
        for material, boat in boats.items()
        for name in ("light", "loaded")
    ]
    show(["boat", "condition", "GZ, mean error", "worst", "speed, kn", "published"], rows)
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


def displacement_ships() -> None:
    say(
        "## Full ships: Holtrop and Jelsa against the towing tank\n\nThe 156 full-scale points of the 14 Jelsa ships. "
        "Holtrop has Pensa's inputs. For `jelsa`, each ship is predicted from the other 13."
    )
    errors = {model: published.jelsa_errors(model) for model in published.JELSA}
    errors["all"] = [np.hstack(column) for column in zip(*errors.values(), strict=True)]
    rows = []
    for model, (holtrop, series) in errors.items():
        ship = published.JELSA.get(model)
        ratios = f"{ship['lwl_m'] / ship['beam_m']:.2f}, {ship['beam_m'] / ship['draft_m']:.1f}" if ship else ""
        rows.append([model, ratios, *spread(holtrop[0]), *spread(series[0])])
    show(["ship", "L/B, B/T", "holtrop, mean error", "worst", "jelsa, mean error", "worst"], rows)
    sizes = [np.abs(found[1:]).mean(axis=1) for found in errors["all"]]
    rows = [[name, f"{w:.3f}", f"{t:.3f}"] for name, (w, t) in zip(("holtrop", "jelsa"), sizes, strict=True)]
    show(["method", "mean error in w", "in t"], rows)
    say(
        "## Catamarans against Orca3D\n\nA comparison of two calculations, not with measurements: "
        "`holtrop` on Orca3D's "
        "own inputs for the workboat's demihull, from 5 to 18 kn. Orca3D blends Fn 0.4 to 0.55 in its own way."
    )
    cases = {case: published.orca_errors(case) for case in published.ORCA}
    rows = [[case, *spread(found), f"{knots[np.abs(found).argmax()]:g}"] for case, (knots, found) in cases.items()]
    show(["case", "mean difference", "worst", "at, kn"], rows)
    fn = np.array(list(published.WIGLEY))
    wave = hk.resistance_curve(hk.wigley(length=100, beam=10, draft=6.25), speed=fn * 981**0.5, method="michell")
    found = 1000 * wave.components["wave"] / (1025 / 2 * 981 * fn**2 * 1487.91) / list(published.WIGLEY.values()) - 1
    say(
        "`michell` has not been compared with any measurement. On the Wigley hull from Fn 0.2 to 1, its wave "
        f"resistance is within {100 * np.abs(found).max():.2f} % of the closed-form integral."
    )


def planing_boats() -> None:
    say(
        "## Planing boats against the towing tank\n\nThe Naples series (De Luca and Pensa 2017, in Mihalic 2025). "
        "`radojcic` covers only the speeds that its coefficients allow, and C5 is outside its range."
    )
    rows = []
    for method, models in (("savitsky", ("C3", "C4", "C5")), ("radojcic", ("C3", "C4"))):
        for model in models:
            runs, result = published.naples_runs(model, method)
            trim = f"{np.abs(result.trim - runs['measured_trim_deg']).mean():.2f} deg"
            rows.append([method, model, len(result.speed), *spread(result.total / runs["measured_RT_N"] - 1), trim])
    show(["method", "model", "runs", "drag, mean error", "worst", "trim, mean error"], rows)


def power() -> None:
    say(
        "## Holtrop and Mennen's 1982 example\n\nAgainst the paper's figures, "
        "at the P/D of 1.037 that gives its KT. Its "
        "printed KQ matches the series' value without the scale correction, which is on by default."
    )
    rows = []
    for correction in ("none", "ittc78"):
        r = published.holtrop_1982_power(correction)
        ratios = r.resistance.total[0] / 1793.26e3, r.rpm[0] / 60 / 1.6594, r.brake_power[0] / 32621e3
        rows.append([correction, *(percent(ratio - 1, 2) for ratio in ratios)])
    show(["scale correction", "resistance", "rpm", "shaft power"], rows)


def manoeuvring() -> None:
    say(
        "## KVLCC2 against the free-running experiment\n\nThe experiment is MARIN's, as quoted second hand. The sets "
        "estimate all hull and rudder coefficients and the added masses; resistance, propeller and wake are as given."
    )
    ship, experiment = hk.load_vessel("kvlcc2"), published.KVLCC2_EXPERIMENT
    names = ("given", "kijima", "yoshimura-masumoto")
    found = [published.trial_figures(ship.trials(derivatives=name)) for name in names]
    rows = [
        [name, experiment[i], *(f"{column[i]:.2f}" for column in found)] for i, name in enumerate(published.TRIAL_NAMES)
    ]
    for name, part in (("turning", slice(4)), ("overshoots", slice(4, 12)), ("all twelve", slice(12))):
        rows.append([f"**mean error, {name}**", "", *(spread((column / experiment - 1)[part])[0] for column in found)])
    show(["trial", "experiment", "measured derivatives", *names[1:]], rows)
    say(
        "Kijima's set is the default for full ships because its error over all twelve is the smaller. It turns too "
        "tightly, and both sets mostly make the overshoots too small: neither errs on the safe side."
    )
    say("The bulk carrier with Usic's printed full-load inputs, against his own simulation (overshoots in deg):")
    rows = [
        [name, his, f"{own:.4g}"]
        for (name, his), own in zip(published.USIC.items(), published.usic_figures(), strict=True)
    ]
    show(["", "Usic", "hullkit"], rows)


say(
    "# Validation\n\nEach method's error against measurements and other programs, the bad ones too. "
    "`python docs/make_validation.py` writes this page. Errors are hullkit's figure over the reference, less one.\n\n"
    "The exact cases are in the tests: box and wall-sided GZ to 1e-9, shifting liquids to 1e-9 m, DTMB 5415's volume "
    "to 1e-6 and its GZ to 0.2 mm, and each source's worked examples."
)
for section in (geometry, workboat, displacement_ships, planing_boats, power, manoeuvring):
    section()
page, text = Path(__file__).with_name("validation.md"), "\n".join(lines)
if "--check" not in sys.argv:
    page.write_text(text, encoding="utf-8")
elif page.read_text(encoding="utf-8") != text:
    raise SystemExit("docs/validation.md is out of date; run python docs/make_validation.py")
