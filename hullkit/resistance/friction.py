"""Friction lines and roughness allowances."""

import numpy as np

from hullkit._arrays import Array
from hullkit.errors import HullkitError


def _checked(reynolds: Array | float) -> Array:
    if np.min(reynolds) < 1e3:
        raise HullkitError(
            f"the Reynolds number {np.min(reynolds):.3g} is too low for a turbulent friction line; check the speed"
        )
    return np.asarray(reynolds)


def ittc57(reynolds: Array | float) -> Array:
    return 0.075 / (np.log10(_checked(reynolds)) - 2) ** 2


def schoenherr(reynolds: Array | float) -> Array:
    cf = ittc57(reynolds)
    for _ in range(14):
        cf = (0.242 / np.log10(reynolds * cf)) ** 2
    return cf


def townsin(roughness: float, length: float, reynolds: Array) -> Array:
    """The roughness allowance of the current ITTC-78 procedure."""
    return 0.044 * ((roughness / length) ** (1 / 3) - 10 * reynolds ** (-1 / 3)) + 0.000125


def ittc_correlation(reynolds: Array) -> Array:
    return (5.68 - 0.6 * np.log10(reynolds)) * 1e-3
