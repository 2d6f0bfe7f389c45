"""The factors of SOLAS II-1, regulations 6, 7-1 and 7-2, as amended in 2020."""

import math

_J_MAX, _J_KNUCKLE, _P_KNUCKLE, _LONGEST, _L_STAR = 10 / 33, 5 / 33, 11 / 12, 60.0, 260.0
HEEL_LIMITS = {"cargo": (25.0, 30.0), "passenger": (7.0, 15.0)}


class Extents:
    """How damages are spread over a ship that runs from x = `aft` to `forward`, with the breadth `beam`."""

    def __init__(self, aft: float, forward: float, beam: float) -> None:
        self.aft, self.forward, self.beam, self.length = aft, forward, beam, forward - aft
        pk, reference = _P_KNUCKLE, min(self.length, _L_STAR)
        b0 = 2 * (pk / _J_KNUCKLE - (1 - pk) / (_J_MAX - _J_KNUCKLE))
        jm = min(_J_MAX, _LONGEST / reference)
        jk = jm / 2 + (1 - math.sqrt(1 + (1 - 2 * pk) * b0 * jm + b0**2 * jm**2 / 4)) / b0
        self.jm, self.jk = jm, jk = jm * reference / self.length, jk * reference / self.length
        self.b11 = 4 * (1 - pk) / ((jm - jk) * jk) - 2 * pk / jk**2
        self.b12 = 2 * (pk / jk - (1 - pk) / (jm - jk))
        self.b21 = -2 * (1 - pk) / (jm - jk) ** 2
        self.b22 = -self.b21 * jm

    def _ends(self, x1: float, x2: float) -> int:
        """How many of the limits are the ship's own ends."""
        slack = 1e-9 * self.length
        return int(x1 <= self.aft + slack) + int(x2 >= self.forward - slack)

    def p(self, x1: float, x2: float) -> float:
        """The probability that a damage lies wholly between these two."""
        j, jk = (x2 - x1) / self.length, self.jk
        jn, b11, b12, b21, b22 = min(j, self.jm), self.b11, self.b12, self.b21, self.b22
        if j <= jk:
            inner = j**2 * (b11 * j + 3 * b12) / 6
        else:
            inner = -b11 * jk**3 / 3 + (b11 * j - b12) * jk**2 / 2 + b12 * j * jk
            inner += -b21 * (jn**3 - jk**3) / 3 + (b21 * j - b22) * (jn**2 - jk**2) / 2 + b22 * j * (jn - jk)
        return (inner, (inner + j) / 2, 1.0)[self._ends(x1, x2)]

    def r(self, x1: float, x2: float, b: float) -> float:
        """The share of those damages that reach no further in than b."""
        j, jb = (x2 - x1) / self.length, min(b, self.beam / 2) / (15 * self.beam)
        j0, c = min(j, jb), 12 * jb * (4 - 45 * jb)
        g1 = self.b11 * jb**2 / 2 + self.b12 * jb
        g2 = -self.b11 * j0**3 / 3 + (self.b11 * j - self.b12) * j0**2 / 2 + self.b12 * j * j0
        g = (g2, (g2 + g1 * j) / 2, g1)[self._ends(x1, x2)]
        return 1 - (1 - c) * (1 - g / self.p(x1, x2))

    def opening(self, limits: list[float], b: float = math.inf) -> float:
        """The probability that a damage opens all the zones between these limits and no other, no deeper than b."""

        def inside(first: int, last: int) -> float:
            x1, x2 = limits[first], limits[last]
            if x2 <= x1 or b <= 0:
                return 0.0
            return self.p(x1, x2) * (self.r(x1, x2, b) if b < self.beam / 2 else 1.0)

        return inside(0, -1) - inside(0, -2) - inside(1, -1) + inside(1, -2)


def v(height: float) -> float:
    """The probability that a damage stays under a deck this far above the waterline."""
    return max(0.8 * height / 7.8, 0.0) if height <= 7.8 else min(0.8 + 0.2 * (height - 7.8) / 4.7, 1.0)


def targets(ro_ro: bool) -> tuple[float, float]:
    """The range and the GZ that make survival sure. `ro_ro` is for a passenger ship with a ro-ro space open."""
    return (20.0, 0.20) if ro_ro else (16.0, 0.12)


def s_final(ship: str, heel: float, gz_max: float, extent: float, ro_ro: bool = False) -> float:
    (least, most), (sure_range, sure_gz) = HEEL_LIMITS[ship], targets(ro_ro)
    k = math.sqrt(min(max((most - abs(heel)) / (most - least), 0.0), 1.0))
    return k * (min(gz_max / sure_gz, 1.0) * min(extent / sure_range, 1.0)) ** 0.25


def s_moment(gz_max: float, lever: float) -> float:
    """For a passenger ship. `lever` is the greatest heeling moment over the displacement."""
    return min(max((gz_max - 0.04) / lever, 0.0), 1.0)


def required_cargo(length: float) -> float:
    r0 = 1 - 128 / (length + 152)
    return r0 if length > 100 else 1 - 1 / (1 + length / 100 * r0 / (1 - r0))


def required_passenger(persons: float) -> float:
    if persons < 400:
        return 0.722
    if persons <= 1350:
        return persons / 7580 + 0.66923
    if persons <= 6000:
        return 0.0369 * math.log(persons + 89.048) + 0.579
    return 1 - (852.5 + 0.03875 * persons) / (persons + 5000)
