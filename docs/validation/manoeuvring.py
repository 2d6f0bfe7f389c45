"""The manoeuvring trials."""

import published

import hullkit as hk
from validation.page import say, show, spread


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
