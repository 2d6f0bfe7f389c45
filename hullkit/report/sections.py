"""The parts of the design report. Each computes its results, writes its files, and says what to show."""

import base64
import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from hullkit._arrays import Array, multiples, round_step
from hullkit.criteria.criterion import Criterion, severity
from hullkit.criteria.limiting import limiting_kg
from hullkit.drawing import speed_plots, static_plots
from hullkit.drawing.figures import save_figure, write_figure
from hullkit.drawing.opengl import has_opengl
from hullkit.drawing.picture import flat_picture
from hullkit.drawing.sheet import lines_plan, ratio
from hullkit.errors import MissingInput
from hullkit.geometry.hull import Hull
from hullkit.io.shapes.formats import save_hull
from hullkit.report import speed_tables, static_tables, verdict_tables
from hullkit.report.table import Table, named
from hullkit.statics.condition import Condition
from hullkit.statics.equilibrium import equilibrium
from hullkit.statics.gz import cross_curves, gz_curve
from hullkit.statics.hydrostatics import hydrostatics, sectional_areas
from hullkit.structure.scantlings import scantlings
from hullkit.units import GRAVITY
from hullkit.vessel import Vessel, afloat, design_waterline, hull_of


class Picture(NamedTuple):
    uri: str
    caption: str


class Verdict(NamedTuple):
    subject: str
    passed: bool | None
    detail: str


Block = Table | Picture | str
Part = tuple[str, Callable[[], Iterator[Block]]]


def _uri(data: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"


def _verdict(subject: str, passed: bool | None, criteria: tuple[Criterion, ...]) -> Verdict:
    worst, failed = min(criteria, key=severity), [row.name for row in criteria if row.passed is False]
    details = [f"fails: {', '.join(failed)}"] if failed else []
    if not failed and worst.relative_margin is not None:
        details.append(
            f"{sum(bool(row.passed) for row in criteria)} criteria met; closest: {worst.name}, "
            f"with {worst.relative_margin:.0%} to spare"
        )
    if lacking := [row.name for row in criteria if row.missing]:
        details.append(f"not assessed: {', '.join(lacking)}")
    return Verdict(subject, passed, "; ".join(details))


@dataclass
class Writer:
    vessel: Vessel
    folder: Path
    verdicts: list[Verdict] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)

    @property
    def _hull(self) -> Hull:
        return hull_of(self.vessel)

    def _file(self, name: str) -> Path:
        self.files.append(self.folder / name)
        return self.files[-1]

    def _table(self, table: Table, name: str = "") -> Table:
        if name:
            table.save(self._file(f"{name}.csv"), self.vessel.sources)
        self.warnings += table.warnings
        return table

    def _plot(self, figure: Figure, caption: str, name: str = "") -> Picture:
        if name:
            save_figure(figure, self._file(f"{name}.png"), self.vessel.sources)
        svg = io.BytesIO()
        write_figure(figure, svg, "svg")
        return Picture(_uri(svg.getvalue(), "svg+xml"), caption)

    def _masses(self) -> Array:
        """Round displacements that span the conditions, or the likely drafts."""
        most = self._hull.volume * self.vessel.water.density
        known = [condition.mass for condition in self.vessel.conditions]
        if not known and (draft := design_waterline(self.vessel)) is not None:
            known = [hydrostatics(self._hull, draft=draft, water=self.vessel.water).displacement]
        high = min(1.2 * max(known), 0.95 * most) if any(known) else 0.8 * most
        low = min([0.4 * high, *(0.9 * mass for mass in known)])
        return multiples(low, high, round_step(high - low, 12))

    def _stem(self, condition: Condition) -> str:
        """A condition's name as part of a file name, on any system."""
        safe = "".join(c if c.isalnum() else "-" for c in condition.name).strip("-")[:40]
        unique = (
            sum(other.name.lower() == safe.lower() for other in self.vessel.conditions) == 1 and safe == condition.name
        )
        return safe if unique else f"{self.vessel.conditions.index(condition) + 1}_{safe}"

    def particulars(self) -> Iterator[Block]:
        vessel = self.vessel
        facts = {"service_speed_kn": named(vessel, "speed_kn")["speed_kn"], "water_density_kg_m3": vessel.water.density}
        if vessel.notes:
            yield vessel.notes
        if vessel.hull is None:
            yield Table([], named(afloat(vessel, None)[1], "lwl_m beam_m draft_m volume_m3") | facts)
            return
        save_hull(vessel.hull, self._file("hull.stl"))
        self.warnings += vessel.hull.warnings
        if (draft := design_waterline(self.vessel)) is not None:
            state = hydrostatics(vessel.hull, draft=draft, water=vessel.water)
            one = "_of_one_hull" * (state.hulls > 1)
            facts = (
                {"design_draft_m": draft}
                | named(state, "displacement_t lwl_m bwl_m wetted_area_m2 lcb_m")
                | {f"cb{one}": state.cb, f"cp{one}": state.cp}
                | facts
            )
        yield Table([], static_tables.hull_facts(vessel.hull) | facts)
        if vessel.hull.repairs:
            yield f"To make a closed hull of the file, hullkit {'; '.join(vessel.hull.repairs)}."

    def picture(self) -> Iterator[Block]:
        hull, draft, path = self._hull, design_waterline(self.vessel), self._file("view.png")
        if has_opengl():
            from hullkit.drawing.viewer import Viewer

            first = self.vessel.conditions[0] if self.vessel.conditions else None
            viewer = Viewer(
                hull, draft=draft, condition=first, water=self.vessel.water, off_screen=True, controls=False
            )
            viewer.screenshot(path)
            viewer.plotter.close()
        else:
            self.warnings.append("this machine has no OpenGL, so the 3D picture is a plain one")
            save_figure(flat_picture(hull, hull.bounds[0, 2] if draft is None else draft), path, self.vessel.sources)
        yield Picture(_uri(path.read_bytes(), "png"), "The hull from the starboard bow, with its wetted part in red.")

    def lines(self) -> Iterator[Block]:
        plan = lines_plan(self._hull, draft=design_waterline(self.vessel), paper="A2", water=self.vessel.water)
        for name in ("lines.dxf", "lines.pdf", "lines.svg"):
            plan.save(self._file(name))
        self.warnings += plan.warnings
        caption = (
            f"Reduced from the {plan.paper} sheet at {ratio(plan.scale)} in lines.pdf; lines.dxf has it at full size."
        )
        yield Picture(_uri(self.files[-1].read_bytes(), "svg+xml"), caption)

    def hydrostatics(self) -> Iterator[Block]:
        hull, water = self._hull, self.vessel.water
        drafts = static_tables.usual_drafts(hull)
        states = [hydrostatics(hull, draft=float(draft), water=water) for draft in drafts]
        yield self._plot(static_plots.hydrostatic_curves(states), "Hydrostatic curves, upright and on an even keel.")
        table = self._table(static_tables.hydrostatics_table(hull, states, water.density), "hydrostatics")
        keys = [key for key in table.rows[0] if key not in ("draft_m", "tcb_m", "tcf_m", "volume_m3")]
        for part, summary in ((keys[: len(keys) // 2], {}), (keys[len(keys) // 2 :], table.summary)):
            yield Table([{key: row[key] for key in ("draft_m", *part)} for row in table.rows], summary)
        areas = sectional_areas(hull, draft=drafts)
        self._table(static_tables.areas_table(areas), "sectional-areas")
        yield self._plot(static_plots.area_curves(areas), "Immersed areas of 21 stations.")

    def cross_curves(self) -> Iterator[Block]:
        curves = cross_curves(
            self._hull, mass=self._masses(), heel=[5, 10, 15, 20, 30, 40, 50, 60, 75], water=self.vessel.water
        )
        yield self._plot(static_plots.cross_curve_plot(curves), "KN, free to trim from level. GZ = KN - KG sin(heel).")
        yield self._table(static_tables.cross_curves_table(curves), "cross-curves")

    def limiting_kg(self) -> Iterator[Block]:
        vessel = self.vessel
        result = limiting_kg(
            self._hull, mass=self._masses(), rules=vessel.rules, arrangement=vessel.arrangement, water=vessel.water
        )
        marks = [(load.name, load.mass, load.cog[2] + load.free_surface_correction) for load in vessel.conditions]
        yield self._plot(
            static_plots.limiting_kg_plot(result, marks),
            "The highest G that meets the criteria, with no list or initial trim.",
        )
        # Its range warnings are about limits that no condition need come near, so they stay beside the table.
        table = verdict_tables.limiting_kg_table(result)
        yield self._table(replace(table, warnings=()), "limiting-kg")
        yield from (f"At the limit: {note}." for note in table.warnings if note not in self._hull.warnings)

    def tanks(self) -> Iterator[Block]:
        if not self.vessel.tanks:
            raise MissingInput("add a [[tank]] to a vessel file")
        yield self._table(static_tables.capacity_table(self.vessel.tanks), "tanks")
        soundings = {tank.name: static_tables.sounding_table(tank) for tank in self.vessel.tanks}
        self._table(
            Table([{"tank": name} | row for name, table in soundings.items() for row in table.rows]), "soundings"
        )
        for name, table in soundings.items():
            yield replace(table, title=f"Soundings: {name}")

    def condition(self, load: Condition) -> Iterator[Block]:
        vessel, stem = self.vessel, self._stem(load)
        self.verdicts.append(Verdict(f"Stability: {load.name}", False, "no floating position"))  # until it is found
        yield self._table(replace(static_tables.weights_table(load.items, load), title="Weights"), f"weights-{stem}")
        rest = static_tables.equilibrium_table(equilibrium(self._hull, condition=load, water=vessel.water))
        yield self._table(replace(rest, title="At rest"))
        result = vessel.stability(load)
        self.verdicts[-1] = _verdict(f"Stability: {load.name}", result.passed, result.criteria)
        yield self._table(replace(verdict_tables.stability_table(result), title="Criteria"), f"stability-{stem}")
        yield self._plot(
            static_plots.stability_plot(result),
            "Righting and heeling levers, with the areas that are judged.",
            f"gz-{stem}",
        )
        curve = gz_curve(self._hull, condition=load, water=vessel.water)
        yield replace(self._table(static_tables.gz_table(curve), f"gz-{stem}"), title="GZ to starboard")

    def structure(self) -> Iterator[Block]:
        if self.vessel.structure is None:
            raise MissingInput("add a [structure] table to a vessel file, with plate thicknesses or a sea pressure")
        result = scantlings(
            self._hull, self.vessel.structure, draft=design_waterline(self.vessel), water=self.vessel.water
        )
        table = self._table(verdict_tables.scantlings_table(result), "scantlings")
        if result.checks:
            self.verdicts.append(_verdict("Scantlings", not table.failed, result.checks))
            self._table(verdict_tables.frames_table(result), "frames")
        yield table
        yield "The mass leaves out welds, brackets, foundations, bulwarks, hatches and superstructure."

    def _speeds(self) -> Array:
        if self.vessel.speed:
            return speed_tables.usual_speeds(self.vessel.speed)
        return speed_tables.usual_speeds(0.25 * float(np.sqrt(GRAVITY * afloat(self.vessel, None)[1].lwl)))

    def resistance(self) -> Iterator[Block]:
        result = self.vessel.resistance(self._speeds())
        where = (
            f"in the condition '{self.vessel.conditions[0].name}'" if self.vessel.conditions else "at the design draft"
        )
        yield self._plot(speed_plots.resistance_plot([result]), f"Calm-water resistance {where}.", "resistance")
        table = self._table(speed_tables.resistance_table([result]), "resistance")
        yield replace(
            table,
            rows=[
                {k: v for k, v in row.items() if k not in ("wake", "thrust_deduction", "rotative_efficiency")}
                for row in table.rows
            ],
        )

    def power(self) -> Iterator[Block]:
        if self.vessel.propulsion is None:
            raise MissingInput("add a [propulsion] table to a vessel file, with max_diameter_m or overall_efficiency")
        result = self.vessel.power(self._speeds())
        yield self._plot(speed_plots.power_plot(result), "Power for all shafts. In service it includes the sea margin.")
        yield self._table(speed_tables.power_table(result), "power")

    def manoeuvring(self) -> Iterator[Block]:
        result = self.vessel.trials()
        self.verdicts.append(_verdict("Manoeuvring", result.passed, result.criteria))
        yield self._plot(speed_plots.trials_plot(result), "Simulated trials in deep, calm water.")
        yield self._table(verdict_tables.trials_table(result), "manoeuvring")

    def _no_conditions(self) -> Iterator[Block]:
        raise MissingInput(
            "give --mass and --cog, or add a [[condition]] to a vessel file"
            if self.vessel.hull
            else "add a [hull] and a [[condition]]"
        )

    def contents(self) -> list[Part]:
        conditions: list[Part] = [
            (f"Condition: {load.name}", partial(self.condition, load)) for load in self.vessel.conditions
        ]
        return [
            ("Particulars", self.particulars),
            ("3D picture", self.picture),
            ("Lines", self.lines),
            ("Hydrostatics", self.hydrostatics),
            ("Cross curves", self.cross_curves),
            ("Limiting KG", self.limiting_kg),
            ("Tanks", self.tanks),
            *(conditions or [("Loading conditions", self._no_conditions)]),
            ("Structure", self.structure),
            ("Resistance", self.resistance),
            ("Power", self.power),
            ("Manoeuvring", self.manoeuvring),
        ]
