"""Ships sized from a deadweight and a speed."""

import hullkit as hk
from validation.page import percent, say, show


def sizing() -> None:
    say(
        "## Sizing\n\n`size` against MAN's typical bulk carriers at 14.5 kn, as Usic (2023) quotes them, with their "
        "scantling draft. Their SMCR is for a lighter design draft, and `size` powers the ship fully laden. First with "
        "no limits, and then within each ship's beam and draft and with the example as the parent."
    )
    ships = [
        (85, 223, 37, 13.8, 10080),
        (107, 249, 43, 13.6, 12120),
        (150, 266, 45, 16.3, 14450),
        (175, 282, 45, 18.3, 15750),
    ]
    parent, rows = hk.load_vessel("bulk-carrier"), []
    for limited in (False, True):
        for thousands, *known in ships:
            limits = {"max_beam": known[1], "max_draft": known[2], "parent": parent} if limited else {}
            ship = hk.size(deadweight=1e6 * thousands, speed=14.5 * hk.KNOT, **limits)
            found = (ship.lpp, ship.beam, ship.draft, ship.mcr / 1000)
            errors = [f"{theirs:g}: {percent(ours / theirs - 1)}" for ours, theirs in zip(found, known, strict=True)]
            rows.append([f"{thousands} 000", "beam, draft" if limited else "none", *errors, f"{ship.cb:.3f}"])
    show(["deadweight, t", "limits", "Lpp, m", "beam, m", "draft, m", "MCR, kW", "CB found"], rows)
    say(
        "Three of the four have a B/T under the series' least, 3.0, so without limits `size` makes them wider and "
        "shallower. Their lightships are not given, so the weights are not validated."
    )
