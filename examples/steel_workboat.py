"""Our aluminium catamaran in steel, at the same length, beam and freeboard: does it work?"""

from dataclasses import replace

import hullkit as hk

aluminium = hk.load_vessel("workboat-aluminium")
hull, water = aluminium.hull, aluminium.water
old_structure = hk.scantlings(hull, aluminium.structure, water=water)
taken_out = [replace(item, mass=-item.mass) for item in old_structure.weights]

# Size and weigh the steel, make the hulls carry it, and go round: bigger hulls weigh more.
structure = replace(aluminium.structure, material="steel", plates={})
mass = 0.0
for _ in range(20):
    new_structure = hk.scantlings(hull, replace(structure, mass=mass or None), water=water)
    changes = [*taken_out, *new_structure.weights]
    conditions = [replace(load, weights=[*load.weights, *changes]) for load in aluminium.conditions]
    settled, mass = abs(conditions[0].mass - mass) < 1, conditions[0].mass
    if settled:
        break
    hull = hk.resize_demihulls(aluminium.hull, displacement=mass, water=water)
else:
    raise SystemExit("the mass does not settle")
steel = replace(aluminium, name="steel", hull=hull, conditions=conditions, structure=structure)


def figures(vessel, built):
    upright = hk.hydrostatics(vessel.hull, draft=vessel.hull.design_draft)
    rows = {
        "structure, t": f"{built.mass / 1000:.2f}",
        "bottom plate, mm": f"{1000 * built.structure.plates['bottom']:g}",
        "demihull beam, m": f"{upright.hull_bwl:.2f}",
        "draft, m": f"{upright.immersed_depth:.2f}",
    }
    for load in vessel.conditions:
        stability = vessel.stability(load)
        rows |= {
            f"{load.name}: mass, t": f"{load.mass / 1000:.2f}",
            f"{load.name}: least freeboard, m": f"{stability.freeboard:.2f}",
            f"{load.name}: GM, m": f"{stability.starboard.gm:.2f}",
            f"{load.name}: HSC Annex 7": {True: "pass", False: "FAIL", None: "incomplete"}[stability.passed],
            f"{load.name}: speed at 2 x 242 kW, kn": f"{vessel.speed_at(484e3, load) / hk.KNOT:.1f}",
        }
    return rows


before, after = figures(aluminium, old_structure), figures(steel, new_structure)
print(f"{'':34}{'aluminium':>10}{'steel':>10}")
for name in before:
    print(f"{name:34}{before[name]:>10}{after[name]:>10}")
for warning in steel.resistance(steel.speed).warnings:
    print(f"warning: {warning}")
