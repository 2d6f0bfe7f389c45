"""The columns of a weight list, with their units and directions."""

import re
from dataclasses import dataclass

from hullkit.io.tables.cells import Grid
from hullkit.io.tables.columns import Columns, Heading, find_blocks, refuse_rivals, titled_unit
from hullkit.io.tables.leftovers import holds_number
from hullkit.io.tables.unit_words import LENGTH, MASS

_MOMENT, _ARM, _WEIGHT = (
    r"[ ._-]*mo?m(?:en)?t?s?",
    r"[ ._-]*(?:arm|lever|cg|cog|centre|center)",
    r"(?:mass|weight|wt|wgt)",
)
_PER_SIZE = r"(?:/|per) ?(?:sq\.? ?)?(?:m|ft)"
_OTHER_ORIGINS = {
    "x": r"\b(?:aft(?! perp)|f\.?p|a?midships?|ms|bow|stem)\b",
    "y": r"\bfrom (?:the )?(?:side|shell)\b",
    "z": r"\b(?:above|below|from) (?:the )?(?:dwl|lwl|waterline|deck)\b|\bdownwards?\b",
}
_END, _A_LENGTH = (
    r"(?:ends?|limit|extent|bound(?:ary)?|bhd|bulkhead|x)",
    r"(?:in )?(?:mm|cm|m|metres|meters|ft|feet|in)\b",
)
_ENDS = {  # the whole heading, but for its unit
    role: rf"^(?:{_END}[ ._-]*)?(?:{words})\.?(?:[ _-]*{_END})?(?=[ _,]*(?:[(\[]?{_A_LENGTH}.*|[(\[]from .*)?$)"
    for role, words in (
        ("aft end", r"aft|after|from|start|begin|min|ae|(?<=x)1"),
        ("forward end", r"fwd|forward|fore|ford|to|end|stop|max|fe|(?<=x)2"),
    )
}
_ROLES = {
    "free-surface kind": r"fsm[ _]type",
    "free-surface moment": rf"fsm[tc]?|(?:free[ _-]?surf(?:ace)?|f\.?s){_MOMENT}|free[ _-]?surface(?![ _]corr)",
    "x moment": rf"(?:l|x|lcg|long(?:itudinal|l)?){_MOMENT}|moment[ _]x|m[_ ]?x|lm",
    "y moment": rf"(?:y|tcg|trans(?:verse|v)?){_MOMENT}|t[ ._-]*mom(?:ent)?|moment[ _]y|m[_ ]?y",
    "z moment": rf"(?:v|z|vcg|vert(?:ical)?){_MOMENT}|moment[ _]z|m[_ ]?z|vm",
    "moment": r"moments?|mom",
    "x": rf"lcg|long(?:itudinal|l)?{_ARM}|x_?c?g|cog[_ ]?x|^x|^longitudinal",
    "y": rf"tcg|trans(?:verse|v)?{_ARM}|y_?c?g|cog[_ ]?y|^y|^transverse",
    "z": rf"vcg|vert(?:ical)?{_ARM}|z_?c?g|cog[_ ]?z|^z|^vertical",
    "group": r"group|category|swbs|system",
    "unit mass": rf"unit[ _]{_WEIGHT}|{_WEIGHT}[ _/(]*(?:per[ _])?(?:each|ea|unit|item|piece)",
    "mass": _WEIGHT,
    "KG or mass": r"^kg",
    "tonnes": r"^(?=(?:t|tonnes|lbs?)$)\w+",
    "included": r"^(?:included?|used?|active|on ?board)",
    "quantity": r"qty|quantity|qnty|count|pcs|pieces|(?:no|number)\.?[ _]off|^n",
    "number": r"^(?:(?:item|s|sl|sr|serial)[ ._/]*)?(?:no|nr|number|id|index|pos|ref|code)|^#$",
    "name": r"names?|items?|description|component|part|load|compartment|tank",
    **_ENDS,
    "spread": r"^(?:spread|distribution)$",
}


@dataclass(frozen=True)
class WeightColumns:
    """`units` are in kg, m and kg m, by role. A coordinate's is negative where the list counts it the other way."""

    columns: Columns
    units: dict[str, float]


def _settle(found: Columns) -> None:
    """Give the columns that are headed by a bare unit their role. "KG" is the height of G if nothing else is."""
    headings = found.headings
    if "mass" in headings and "unit mass" in headings and re.search(_PER_SIZE, headings["unit mass"].rest):
        del headings["unit mass"]  # such as kg/m2, from which the mass was worked out
    for heading in [*filter(None, [headings.pop("KG or mass", None)]), *found.rivals.get("KG or mass", ())]:
        if "z" not in headings and not (heading.text == "kg" and not {"mass", "tonnes", "unit mass"} & set(headings)):
            headings["z"] = heading
        elif "mass" not in headings:
            headings["mass"] = heading._replace(rest=heading.text.lower())
    if bare := headings.pop("tonnes", None):
        headings.setdefault("mass", bare._replace(rest=bare.text.lower()))
    masses = [*filter(None, [headings.get("mass")]), *found.rivals.get("mass", ())]
    totals = [heading for heading in masses if "total" in heading.words]
    if totals and len(masses) == 2 and "unit mass" not in headings and "quantity" in headings:
        headings["mass"], headings["unit mass"] = totals[0], next(other for other in masses if other is not totals[0])
        found.rivals["mass"] = []


def _settle_ends(found: Columns) -> None:
    """ "x aft" and "x fwd" are an extent's ends if both are there. Alone, "x fwd" is the LCG."""
    headings = found.headings
    along = [*filter(None, [headings.get("x")]), *found.rivals.get("x", ())]
    ends = {
        role: headings.pop(role, None) or next((one for one in along if re.search(pattern, one.text.lower())), None)
        for role, pattern in _ENDS.items()
    }
    for role, heading in ends.items():
        if heading and all(ends.values()) and not re.search(_ENDS[role], heading.text.lower()):
            if not {"x", "x moment"} & set(headings):
                raise heading.cell.error(
                    f"the heading '{heading.text}' must state a length, one of {LENGTH.names}; frames are not read"
                )
            return  # its numbers are left over, and named
    if all(ends.values()):
        headings.pop("x", None)
        headings |= {role: heading for role, heading in ends.items() if heading}
        if others := [heading for heading in along if heading not in ends.values()]:
            headings["x"], found.rivals["x"] = others[0], others[1:]
        else:
            found.rivals["x"] = []


def _tell_names_from_numbers(found: Columns) -> None:
    """Beside a column "Description", the column "Item" may hold the rows' numbers."""
    best = found.headings.get("name")
    if (
        best
        and found.rivals["name"]
        and all(holds_number(row[best.place]) or not row[best.place].text for row in found.rows)
    ):
        found.headings.setdefault("number", best)
        found.headings["name"] = found.rivals["name"][0]


def _suffices(roles: set[str]) -> bool:
    needs = ({"mass", "unit mass", "tonnes", "KG or mass"}, {"x", "x moment"}, {"z", "z moment", "KG or mass"})
    placed = roles | {"x"} if roles >= _ENDS.keys() else roles
    return all(placed & need for need in needs)


def find_weight_columns(grid: Grid) -> list[Columns]:
    """A block for each header."""
    blocks = find_blocks(grid, _ROLES, _suffices)
    for found in blocks:
        _settle(found)
        _settle_ends(found)
        _tell_names_from_numbers(found)
    return [
        found
        for found in blocks
        if {"mass", "unit mass"} & set(found.headings) and {"z", "z moment"} & set(found.headings)
    ]


def _counts_to_starboard(text: str) -> bool:
    starboard, port = r"(?:stbd|starboard|sb|s)", r"(?:port|ps|p)"
    positive = r"(?:\+ ?(?:ve)?|pos(?:itive)?) ?(?:to |is |= ?)?{0}\b|\b{0} ?(?:is |= ?)?(?:\+|pos)"
    negative_to_port = re.search(rf"(?:- ?(?:ve)?|neg(?:ative)?) ?(?:to |is )?{port}\b|\b{port} (?:is )?neg", text)
    return bool(negative_to_port or re.search(positive.format(starboard), text)) and not re.search(
        positive.format(port), text
    )


def _direction(grid: Grid, axis: str, heading: Heading, titles: list[str]) -> int:
    """1 if the list counts as hullkit does: forward, to port and up. Its heading may say, or any text around it."""
    texts = {heading.text: heading.rest} | {title: title for title in titles}
    for shown, text in texts.items():
        own = shown == heading.text
        if axis == "y" and (
            _counts_to_starboard(text) or (own and re.fullmatch(r"\W*(?:\w+\W+)?(?:to )?(?:stbd|starboard)\W*", text))
        ):
            grid.account.note(f"'{shown[:70]}' counts to starboard, so the signs of the TCG were changed: y is to port")
            return -1
        speaks = own or re.search(r"\b(?:lcg|x|longitudinal|positive|measured|distances?|arms?)\b|\+", text)
        if speaks and re.search(_OTHER_ORIGINS[axis], text):
            grid.account.doubt(
                f"the {axis} was taken as it stands, though the list says '{shown[:70]}'; x runs forward and z up from "
                "the hull's own origin, so convert it if the list counts otherwise"
            )
    return 1


def _moment_unit(heading: Heading, usual: float) -> float:
    """A product such as "t m", "tm" or "ft-lb"; or `usual` if the heading states none."""
    text = re.sub(
        r"\b(t|kg|kn|n|lb|mt|lt)(m|ft)\b|\b(ft)(lbs?|lt)\b",
        lambda m: " ".join(filter(None, m.groups())),
        heading.rest.replace("_", " "),
    )
    size, rest = LENGTH.find(text)
    mass, rest = MASS.find(rest)
    strange = [word for word in re.findall(r"[^\W_]+", rest) if word not in ("total", "max", "maximum", "actual", "x")]
    if strange or (size is None) != (mass is None):
        raise heading.cell.error(f"the heading '{heading.text}' must state a moment's unit, such as t m or ft LT")
    return usual if size is None or mass is None else size * mass


def _length_units(grid: Grid, found: Columns, mass: float) -> dict[str, float]:
    stated = {axis: found.headings[axis].unit(grid, LENGTH) for axis in "xyz" if axis in found.headings}
    stated |= {role: LENGTH.find(found.headings[role].rest)[0] for role in _ENDS if role in found.headings}
    general = titled_unit(found.titles, LENGTH) or next(filter(None, stated.values()), None)
    if general is None and MASS.name(mass) in ("lb", "LT", "short tons"):
        grid.account.doubt("the positions state no unit and were read in m; if they are in ft or in, head them so")
    units = {axis: stated.get(axis) or general or 1.0 for axis in "xyz"}
    return units | {role: stated[role] or units["x"] for role in _ENDS if role in stated}


def weight_units(grid: Grid, found: Columns) -> WeightColumns:
    refuse_rivals(found, ("mass", "unit mass", "quantity", "x", "y", "z", "free-surface moment"))
    masses = {role: found.headings[role].unit(grid, MASS) for role in ("mass", "unit mass") if role in found.headings}
    general = next(filter(None, masses.values()), None) or titled_unit(found.titles, MASS)
    if general is None:
        heading = found.headings[next(iter(masses))]
        raise heading.cell.error(f"the heading '{heading.text}' must state its unit, one of {MASS.names}")
    units: dict[str, float] = {role: size or general for role, size in masses.items()}
    lengths = _length_units(grid, found, general)
    units |= {role: lengths[role] for role in _ENDS if role in lengths}
    for axis, size in ((axis, lengths[axis]) for axis in "xyz"):
        sign = _direction(grid, axis, found.headings[axis], found.titles) if axis in found.headings else 1
        units[axis] = sign * size
        if heading_of_moment := found.headings.get(f"{axis} moment"):
            units[f"{axis} moment"] = sign * _moment_unit(heading_of_moment, general * size)
    if "x" not in found.headings and (end := found.headings.get("aft end")):
        _direction(grid, "x", end._replace(rest=end.text.lower().partition("(")[2]), found.titles)
    if slack := found.headings.get("free-surface moment"):
        units["free-surface moment"] = _moment_unit(slack, general * lengths["z"])
    names = ", ".join(dict.fromkeys(LENGTH.name(size) for size in lengths.values()))
    grid.account.say(f"masses in {MASS.name(general)} and positions in {names}; x forward, y to port, z up")
    return WeightColumns(found, units)
