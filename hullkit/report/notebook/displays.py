"""Each result's table and plot. A class that derives from `Shown` has a line here."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from hullkit.criteria.assess import Stability
from hullkit.criteria.levers import Levers
from hullkit.criteria.limiting import LimitingKg
from hullkit.damage.assess import Damage
from hullkit.damage.floodable import FloodableLength
from hullkit.damage.index import Subdivision
from hullkit.damage.judging import DamageCase
from hullkit.drawing.sheet import LinesPlan
from hullkit.geometry.hull import Hull
from hullkit.manoeuvring.trials import Track, Trials, Turn, ZigZag
from hullkit.propulsion.b_series import OpenWater
from hullkit.propulsion.power import Power
from hullkit.propulsion.selection import PropellerChoice
from hullkit.report.notebook import plots, tables
from hullkit.report.sweeps.optimum import Optimum
from hullkit.report.table import Table
from hullkit.report.topics import (
    damage,
    envelope,
    gz,
    hydrostatics,
    inclining,
    limiting_kg,
    loading,
    manoeuvring,
    model_tests,
    optimum,
    power,
    resistance,
    sizing,
    stability,
    strength,
    structure,
    subdivision,
)
from hullkit.resistance.model_test import Extrapolation, ProhaskaFit
from hullkit.resistance.particulars import Particulars
from hullkit.resistance.result import Resistance
from hullkit.sizing.closing import Sizing
from hullkit.statics.condition import Condition
from hullkit.statics.drafts import HydrostaticCurves
from hullkit.statics.equilibrium import Equilibrium
from hullkit.statics.gz import CrossCurves, GzCurve
from hullkit.statics.hydrostatics import Hydrostatics, SectionalAreas
from hullkit.statics.inclining import Inclining
from hullkit.statics.tanks import Tank
from hullkit.strength.envelope import WaveEnvelope
from hullkit.strength.result import Strength
from hullkit.structure.scantlings import Scantlings
from hullkit.vessel import Vessel

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Display(NamedTuple):
    """A `picture` stands above the table in a notebook."""

    table: Callable[[Any], Table]
    plot: Callable[[Any], Figure] | None
    picture: Callable[[Any], Figure | None] | None = None


def _of_one(function: Callable[[list[Any]], Any]) -> Callable[[Any], Any]:
    """For a table or a plot that compares several results."""
    return lambda result: function([result])


DISPLAYS: dict[type, Display] = {
    Hull: Display(tables.hull, plots.hull, plots.hull),
    Vessel: Display(tables.vessel, plots.vessel, lambda vessel: plots.vessel(vessel) if vessel.hull else None),
    LinesPlan: Display(tables.lines_plan, plots.lines_plan, plots.lines_plan),
    Sizing: Display(sizing.sizing_table, lambda ship: plots.hull(ship.hull)),
    Optimum: Display(optimum.optimum_table, optimum.optimum_plot),
    Tank: Display(tables.tank, plots.tank),
    Condition: Display(lambda load: replace(loading.weights_table(load.items, load), title=load.name), plots.condition),
    Hydrostatics: Display(tables.hydrostatics, plots.hydrostatics),
    HydrostaticCurves: Display(tables.hydrostatic_curves, plots.hydrostatic_curves),
    SectionalAreas: Display(hydrostatics.areas_table, hydrostatics.area_curves),
    Equilibrium: Display(loading.equilibrium_table, plots.equilibrium),
    Inclining: Display(inclining.inclining_table, inclining.inclining_plot),
    GzCurve: Display(gz.gz_table, gz.gz_plot),
    CrossCurves: Display(gz.cross_curves_table, gz.cross_curve_plot),
    Levers: Display(tables.levers, plots.columns(tables.levers, "heel_deg", "gz_m")),
    Stability: Display(stability.stability_table, stability.stability_plot),
    LimitingKg: Display(limiting_kg.limiting_kg_table, limiting_kg.limiting_kg_plot),
    Damage: Display(damage.damage_table, damage.damage_plot),
    DamageCase: Display(damage.case_table, damage.case_plot),
    Subdivision: Display(subdivision.subdivision_table, subdivision.subdivision_plot),
    FloodableLength: Display(subdivision.floodable_table, subdivision.floodable_plot),
    Scantlings: Display(structure.scantlings_table, plots.scantlings),
    Strength: Display(strength.strength_table, strength.strength_plot),
    WaveEnvelope: Display(envelope.envelope_table, envelope.envelope_plot),
    Particulars: Display(tables.particulars, None),
    Resistance: Display(_of_one(resistance.resistance_table), _of_one(resistance.resistance_plot)),
    ProhaskaFit: Display(_of_one(model_tests.prohaska_table), _of_one(model_tests.prohaska_plot)),
    Extrapolation: Display(tables.ship, plots.columns(tables.ship, "speed_kn", "ittc57_kN ittc78_kN")),
    Power: Display(power.power_table, power.power_plot),
    OpenWater: Display(tables.open_water, plots.open_water),
    PropellerChoice: Display(power.propeller_table, lambda choice: plots.open_water(choice.propeller.open_water())),
    Trials: Display(manoeuvring.trials_table, manoeuvring.trials_plot),
    Track: Display(tables.track, plots.track),
    Turn: Display(tables.turn, lambda turn: plots.track(turn.track)),
    ZigZag: Display(tables.zigzag, plots.columns(tables.zigzag, "time_s", "heading_deg rudder_deg")),
}
