"""The displacing parts of a GHS geometry file as one solid, and an account of the rest."""

import numpy as np

from hullkit.errors import HullkitError, located
from hullkit.geometry.booleans import subtract, unite
from hullkit.geometry.mesh import Mesh, volume_forms
from hullkit.io.files import decode
from hullkit.io.limits import TABLE_BYTES, at_most
from hullkit.io.shapes.ghs.records import Component, Records, read_records
from hullkit.io.shapes.ghs.strips import is_doubtful_pair, solid
from hullkit.io.shapes.shape import Shape, Unit, named, placed
from hullkit.units import LENGTHS

_DISPLACING = 1
_OTHER_PARTS = {4: "tanks", 10: "windage parts"}
_AGREEMENT = 1e-3  # between the solid's volume and the sum of its components', which is what GHS takes


def _volume(mesh: Mesh) -> float:
    return float(volume_forms(mesh.triangles).sum() / 3) if len(mesh.faces) else 0.0


def _body(component: Component) -> Mesh:
    """Reflected, then shifted, then turned so that x runs forward."""
    with located(f"line {component.line}: component '{component.name}'"):
        if abs(component.effectiveness) != 1:
            raise HullkitError(
                f"it has an effectiveness of {component.effectiveness:g}, but a hull is wholly buoyant or not at all; "
                "make that 1 to add it, -1 to deduct it or 0 to leave it out"
            )
        mesh = solid(component.shape, reflected=component.side == 0)
        if _volume(mesh) <= 0:
            raise HullkitError(f"its shape '{component.shape.name}' encloses no volume")
    matrix = np.diag([1.0, -1 if component.side < 0 else 1, 1, 1])
    matrix[:3, 3] = component.shift
    return placed(mesh, np.diag([-1.0, -1, 1, 1]) @ matrix)


def _combined(components: list[Component]) -> tuple[Mesh, list[str]]:
    bodies = [(component.effectiveness, _body(component)) for component in components]
    total = sum(sign * _volume(body) for sign, body in bodies)
    if total <= 0:
        raise HullkitError("its displacing parts enclose no volume, or deduct all that they add")
    mesh = unite(*(body for sign, body in bodies if sign > 0))
    for sign, body in bodies:
        if sign < 0:
            mesh = subtract(mesh, body)
    if abs(_volume(mesh) / total - 1) > _AGREEMENT and bodies[0][0] > 0:  # one may stand in a void of an earlier one
        in_turn = bodies[0][1]
        for sign, body in bodies[1:]:
            in_turn = unite(in_turn, body) if sign > 0 else subtract(in_turn, body)
        mesh = min(mesh, in_turn, key=lambda found: abs(_volume(found) - total))
    excess = total / max(_volume(mesh), 1e-300) - 1
    if abs(excess) <= _AGREEMENT:
        return mesh, []
    return mesh, [
        "its components overlap, or deduct what is not there; hullkit counts each space once, while GHS adds up "
        f"their volumes and gets {abs(excess):.1%} {'more' if excess > 0 else 'less'}"
    ]


def _chosen(records: Records) -> tuple[list[Component], list[str]]:
    """The components that displace. Where no part says which those are, the first is taken for the hull."""
    if records.parts:
        components = [owned for part in records.parts if part.kind == _DISPLACING for owned in part.components]
        if not components:  # a file of one tank
            return records.parts[0].components, [f"no part displaces, so '{records.parts[0].name}' was read"]
        return components, []
    first = records.shapes[0]
    components = records.components or [Component(first.name, 1, 0, 1.0, [0.0, 0.0, 0.0], first)]
    several = len(records.components or records.shapes) > 1
    return components[:1], [f"it has no part record, so only '{components[0].name}' was read"] if several else []


def _account(records: Records, used: list[Component]) -> list[str]:
    lines = {component.line for component in used}
    in_parts = {owned.line for part in records.parts for owned in part.components}
    shaped = {id(component.shape) for component in (*records.components, *used)}
    lists = {
        "added the components": [component.name for component in used if component.effectiveness > 0],
        "deducted the components": [component.name for component in used if component.effectiveness < 0],
        "left out the components with no effectiveness": [c.name for c in used if not c.effectiveness],
        "left out the components of no part": [c.name for c in records.components if c.line not in in_parts | lines],
        "left out the shapes of no component": [shape.name for shape in records.shapes if id(shape) not in shaped],
        "left out the critical points, which a vessel file can give as openings": records.critical_points,
        "measured the sections, and not the tables of properties, of": records.calibrated,
    }
    for part in records.parts:
        if not any(owned.line in lines for owned in part.components):
            kind = _OTHER_PARTS.get(part.kind, f"parts of type {part.kind}")
            lists.setdefault(f"left out the {kind}", []).append(part.name)
    return [f"{what}: {named(names)}" for what, names in lists.items() if names]


def _unit(header: list[str]) -> Unit:
    """P:M only says how GHS shows lengths."""
    unit, text = Unit(LENGTHS["ft"], "as GHS files always are"), " ".join(header).upper().replace(" ", "")
    if "P:M" in text and ("FREE!SHIP" in text or "FREESHIP" in text):
        doubt = "it was read in feet, as GHS prescribes, but FREE!ship Plus writes metres; give --units m or --units ft"
        return unit._replace(doubt=doubt)
    return unit


def displacing(data: bytes) -> Shape:
    at_most(len(data), TABLE_BYTES, "bytes in the file")
    records = read_records(decode(data)[0])
    components, warnings = _chosen(records)
    mesh, disagreement = _combined([component for component in components if component.effectiveness])
    warnings += disagreement
    if pairs := [c.name for c in components if c.side == 0 and is_doubtful_pair(c.shape)]:
        warnings.append(
            f"the sections of {named(pairs)} never meet the centre plane, so each is read as two bodies; "
            "for one body, start and end its sections at y = 0"
        )
    if records.strange:
        warnings.append(f"left out the records marked {named(records.strange)}, which hullkit does not know")
    if not records.ended:
        warnings.append("it does not end with ****, so it may be cut short")
    notes = ("points are joined by straight lines, and sections by flat strips", *_account(records, components))
    return Shape(mesh, "GHS geometry", _unit(records.header), notes, warnings=tuple(warnings), finished=True)
