"""A sized ship's table."""

from hullkit.report.table import Table, named
from hullkit.sizing.closing import Sizing

_SUMMARY = (
    "lpp_m loa_m beam_m draft_m depth_m cb displacement_t deadweight_t lightship_t steel_t outfit_t machinery_t "
    "lightship_factor speed_kn mcr_kW rpm"
)


def sizing_table(ship: Sizing) -> Table:
    return Table([], named(ship, _SUMMARY), ship.warnings)
