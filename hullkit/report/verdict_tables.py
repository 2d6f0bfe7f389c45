"""Tables of criteria: stability, limiting KG, manoeuvring and scantlings."""

from collections.abc import Iterable

from hullkit.criteria.assess import Stability
from hullkit.criteria.criterion import Criterion, verdict
from hullkit.criteria.limiting import LimitingKg
from hullkit.manoeuvring.trials import Trials
from hullkit.report.table import Row, Table, named
from hullkit.structure.scantlings import Scantlings


def _criteria(criteria: Iterable[Criterion]) -> list[Row]:
    return [
        named(row, "name paragraph")
        | {"limit": "at most" if row.at_most else "at least"}
        | {
            name: None if (value := getattr(row, name)) is None else float(value)
            for name in ("required", "actual", "margin")
        }
        | named(row, "unit passed side")
        | {"note": f"needs {row.missing}" if row.missing else row.note}
        for row in criteria
    ]


def stability_table(result: Stability) -> Table:
    levers = result.starboard if result.governing.side == "starboard" else result.port
    angle, largest = min((side.largest() for side in (result.starboard, result.port)), key=lambda peak: peak[1])
    summary = {
        "passed": result.passed,
        "governing": result.governing.name,
        "gm_m": levers.gm,
        "max_gz_m": largest,
        "angle_of_max_gz_deg": angle,
    }
    summary |= named(result, "heel_deg capsized freeboard_m deck_edge_angle_deg flooding_angle_deg")
    return Table(_criteria(result.criteria), summary, result.warnings, failed=result.passed is False)


def limiting_kg_table(result: LimitingKg) -> Table:
    rows = [
        {"displacement_t": limit.mass / 1000} | named(limit, "draft_m kg_m gm_m governing") for limit in result.limits
    ]
    return Table(rows, warnings=result.warnings)


def trials_table(result: Trials) -> Table:
    starboard, port = result.turns
    summary = named(starboard, "advance_m tactical_diameter_m transfer_m")
    summary |= {f"port_{key}": value for key, value in named(port, "advance_m tactical_diameter_m transfer_m").items()}
    for trial in (*result.zigzags_10, *result.zigzags_20):
        prefix = f"{'port_' * (trial.rudder < 0)}zigzag_{abs(trial.rudder):g}_"
        summary |= {
            prefix + key: value for key, value in named(trial, "first_overshoot_deg second_overshoot_deg").items()
        }
    index = result.model.course_stability_index
    summary |= named(result.model, "length_m speed_kn") | {"rpm": 60 * result.model.propeller_rate}
    summary |= {"course_stability_index": index, "course_stable": index < 0, "passed": result.passed}
    return Table(_criteria(result.criteria), summary, result.warnings, failed=result.passed is False)


def _structure_summary(result: Scantlings) -> Row:
    centre = dict(zip(("lcg_m", "tcg_m", "vcg_m"), result.cog, strict=True))
    return {"material": result.structure.material, "structure_mass_t": result.mass / 1000} | centre


def scantlings_table(result: Scantlings) -> Table:
    """A row for each member: what the rules need and what it has, if it was sized, and what it weighs."""
    masses = {item.name: item.mass / 1000 for item in result.weights}
    keys = ("name", "required", "actual", "margin", "unit", "passed")
    rows = [
        {key: row[key] for key in keys} | {"size": row["note"], "mass_t": masses.pop(row["name"], None)}
        for row in _criteria(result.checks)
    ]
    weighed = [{"name": name, "mass_t": mass} for name, mass in masses.items()]
    return Table(rows + weighed, _structure_summary(result), result.warnings, failed=verdict(result.checks) is False)


def frames_table(result: Scantlings) -> Table:
    keys = "x_m zone freeboard_m pressure_kPa thickness_mm stiffener_modulus_cm3 frame_span_m frame_modulus_cm3"
    rows = [named(need, keys) for need in result.requirements]
    return Table(rows, _structure_summary(result), result.warnings, failed=verdict(result.checks) is False)
