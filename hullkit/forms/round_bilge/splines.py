"""Uniform cubic B-splines, as matrices: the solver draws a hull some thirty times on the same knots."""

from functools import cache

import numpy as np
from scipy.interpolate import BSpline

from hullkit._arrays import Array

FINE = np.linspace(0, 1, 401)


def knots(count: int) -> Array:
    """For so many control points."""
    return np.r_[0, 0, 0, np.linspace(0, 1, count - 2), 1, 1, 1]


def greville(count: int) -> Array:
    """The parameter at which each control point pulls hardest."""
    at = knots(count)
    return (at[1:-3] + at[2:-2] + at[3:-1]) / 3


@cache
def _bases(count: int) -> tuple[Array, Array, Array]:
    basis = BSpline(knots(count), np.eye(count), 3)
    return basis(FINE), basis(greville(count)), np.linalg.inv(basis(greville(count)))


def curve(controls: Array) -> Array:
    """Its points at `FINE`."""
    return _bases(len(controls))[0] @ controls


def at_greville(controls: Array) -> Array:
    return _bases(len(controls))[1] @ controls


def through(values: Array) -> Array:
    """The controls of the curve that has these values at the Greville points."""
    return _bases(len(values))[2] @ values


@cache
def refinement(count: int, more: int) -> Array:
    """The matrix that gives `more` controls for the same curve. Their knots must include the old ones."""
    return through(BSpline(knots(count), np.eye(count), 3)(greville(more)))
