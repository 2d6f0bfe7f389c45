"""Estimates of the MMG coefficients from the main dimensions."""

import math
from collections.abc import Mapping
from dataclasses import MISSING, fields
from typing import Any, NamedTuple

from hullkit.errors import HullkitError, MissingInput, out_of_range, unknown
from hullkit.manoeuvring.mmg import Coefficients


class Proportions(NamedTuple):
    length: float
    beam: float
    draft: float
    cb: float
    trim: float  # by the stern, in metres
    x_g: float
    wake: float

    @property
    def k(self) -> float:
        return 2 * self.draft / self.length

    @property
    def c(self) -> float:
        return self.cb * self.beam / self.length


def added_masses(s: Proportions) -> dict[str, float]:
    """As collected by Sukas, Kinaci and Bal 2019."""
    m, slender, deep = 2 * s.c, s.length / s.beam, s.draft / s.beam
    sway = 0.882 - 0.54 * s.cb * (1 - 1.6 * deep) - 0.156 * (1 - 0.673 * s.cb) * slender
    sway += 0.826 * deep * slender * (1 - 0.678 * deep) - 0.638 * s.cb * deep * slender * (1 - 0.669 * deep)
    radius = (33 - 76.85 * s.cb * (1 - 0.784 * s.cb) + 3.43 * slender * (1 - 0.63 * s.cb)) / 100
    return {"m_x": 0.05 * m, "m_y": sway * m, "j_z": m * radius**2}


def yoshimura_masumoto(s: Proportions, masses: Mapping[str, float]) -> tuple[dict[str, Any], list[str]]:
    k, c, slender, tau = s.k, s.c, s.length / s.beam, s.trim / s.draft
    epsilon = 2.26 - 1.82 * (1 - s.wake)
    values = {
        "x_vv": 1.15 * c - 0.18,
        "x_vr": 1.91 * c - 0.08 - masses["m_y"],
        "x_rr": -0.085 * c + 0.008 - s.x_g / s.length * masses["m_y"],
        "x_vvvv": -6.68 * c + 1.10,
        "y_v": -(math.pi * k / 2 + 1.4 * c) * (1 + 0.54 * tau**2),
        "y_r": masses["m_x"] + 0.5 * c * (1 + 1.82 * tau**2),
        "y_vvv": -(0.185 * slender + 0.48),
        "y_vvr": 0.97 * tau / s.cb - 0.75,
        "y_vrr": -(0.26 * (1 - s.cb) * slender + 0.11),
        "y_rrr": 0.069 * tau - 0.051,
        "n_v": -k * (1 - 0.85 * tau),
        "n_r": (-0.54 * k + k * k) * (1 + 0.33 * tau),
        "n_vvv": 0.69 * s.cb - 0.66,
        "n_vvr": 1.55 * c - 0.76,
        "n_vrr": -(0.075 * (1 - s.cb) * slender - 0.098),
        "n_rrr": 0.25 * c - 0.056,
        "t_r": 0.39 - 0.32 * tau,
        "a_h": 3.6 * c,
        "x_h": -0.4,
        "l_r": -0.9,
        "gamma_plus": 2.06 * c + 0.14,
        "gamma_minus": 2.06 * c + 0.14,
        "epsilon": epsilon,
        "kappa": 0.55 / epsilon,
    }
    checks = ("L/B", slender, 2.6, 7.1), ("d/B", s.draft / s.beam, 0.25, 0.46), ("CB", s.cb, 0.51, 0.65)
    return values, out_of_range("Yoshimura and Masumoto's derivatives", *checks)


def kijima(s: Proportions, masses: Mapping[str, float]) -> tuple[dict[str, Any], list[str]]:
    """Kijima and others 1990, turned from the drift angle to v'. What they give no formula for is Yoshimura's."""
    k, c, e, f = s.k, s.c, s.draft * (1 - s.cb) / s.beam, s.draft * s.cb / s.beam
    gamma, epsilon = -22.2 * c * c + 0.02 * c + 0.68, -156.2 * c * c + 41.6 * c - 1.76
    borrowed = yoshimura_masumoto(s._replace(trim=0.0), masses)[0]
    values = {name: borrowed[name] for name in ("x_vv", "x_vr", "x_rr", "x_vvvv", "a_h", "x_h", "l_r")} | {
        "y_v": -(math.pi * k / 2 + 1.4 * c),
        "y_r": masses["m_x"] + 0.5 * c,
        "y_vv": -(2.5 * e + 0.5),
        "y_rr": 0.343 * f - 0.07,
        "y_vrr": -5.95 * e,
        "y_vvr": 1.5 * f - 0.65,
        "n_v": -k,
        "n_r": -0.54 * k + k * k,
        "n_vv": 0.96 * e - 0.066,
        "n_rr": 0.5 * c - 0.09,
        "n_vrr": 0.5 * f - 0.05,
        "n_vvr": -(57.5 * c * c - 18.4 * c + 1.6),
        "t_r": 0.45 - 0.28 * s.cb,
        "gamma_plus": gamma,
        "gamma_minus": gamma,
        "epsilon": epsilon,
        "kappa": 0.55 / epsilon,
        "about_g": True,
    }
    if min(gamma, epsilon) <= 0:
        raise HullkitError(f"Kijima's rudder formulas have no meaning at CB B/L = {c:.3f}; use yoshimura-masumoto")
    checks = ("L/B", s.length / s.beam, 4.5, 6.9), ("d/B", s.draft / s.beam, 0.16, 0.42), ("CB", s.cb, 0.49, 0.835)
    return values, out_of_range(
        "Kijima's even-keel derivatives", *checks, ("trim over draft", s.trim / s.draft, -0.05, 0.05)
    )


SETS = {"yoshimura-masumoto": yoshimura_masumoto, "kijima": kijima}


def default_set(ship: Proportions) -> str:
    """Kijima's for full ships, as it predicts KVLCC2 better; but not for very wide ones.

    Its flow straightening falls to zero at CB B/L = 0.1755, and is left while it is still 0.15.
    """
    return "kijima" if ship.cb > 0.65 and ship.c < 0.155 else "yoshimura-masumoto"


def estimate(ship: Proportions, name: str, given: Mapping[str, Any]) -> tuple[Coefficients, list[str]]:
    """A named set's coefficients with the `given` ones in their place, or with the name "given", those alone."""
    known = [field.name for field in fields(Coefficients)]
    for key in given:
        if key not in known:
            raise unknown("coefficient", key, known)
    if name == "given":
        if lacking := [
            field.name for field in fields(Coefficients) if field.default is MISSING and field.name not in given
        ]:
            raise MissingInput(f"the given coefficients lack {', '.join(lacking)}")
        return Coefficients(**given), []
    name = default_set(ship) if name == "auto" else name
    if name not in SETS:
        raise unknown("set of derivatives", name, ("auto", *SETS, "given"))
    masses: dict[str, Any] = added_masses(ship) | {
        key: value for key, value in given.items() if key in ("m_x", "m_y", "j_z")
    }
    values, notes = SETS[name](ship, masses)
    if values.get("about_g") and any(key in given for key in ("y_vvv", "y_rrr", "n_vvv", "n_rrr")):
        raise HullkitError(f"{name} uses modulus terms, which cannot be mixed with cubic ones such as y_vvv")
    notes.append(
        f"the derivatives are estimated ({name}); on KVLCC2 such estimates miss the overshoots by up to half or more"
    )
    return Coefficients(**masses | values | dict(given)), notes
