"""What every table of keys is made of, its spellings in US units, and clear errors for keys that are wrong."""

from collections.abc import Iterable
from functools import cache
from typing import Annotated, Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from hullkit.errors import HullkitError, unknown
from hullkit.units import split_key, us_spellings

Size = Annotated[float, Field(gt=0)]
Pair = Annotated[list[float], Field(min_length=2, max_length=2)]
Triple = Annotated[list[float], Field(min_length=3, max_length=3)]
_US_WORDS = {"ft", "feet", "in", "inch", "inches", "lt", "lb", "lbs", "lbf", "hp", "psf", "psi", "ksi", "f"}


def _other_spellings(key: str) -> dict[str, tuple[float, float]]:
    """Each with a factor and a shift: the metric value is factor (value + shift)."""
    if key == "temperature_c":
        return {"temperature_f": (5 / 9, -32.0)}
    return {other: (factor, 0.0) for other, factor in us_spellings(key).items()}


@cache
def _spellings(table: type[BaseModel]) -> dict[str, tuple[str, float, float]]:
    """A table's keys in US units, each with its metric key, its factor and its shift."""
    return {
        other: (key, *conversion)
        for key in table.model_fields
        for other, conversion in _other_spellings(key).items()
        if other not in table.model_fields
    }


def _converted(value: Any, factor: float, shift: float) -> Any:
    """Every number in it. Anything else is left for the table's own check to refuse."""
    if isinstance(value, list):
        return [_converted(item, factor, shift) for item in value]
    if isinstance(value, dict):
        return {name: _converted(item, factor, shift) for name, item in value.items()}
    is_number = type(value) is float or (type(value) is int and value.bit_length() < 1000)
    return float(f"{factor * (value + shift):.15g}") if is_number else value


def respelled(key: str, given: Iterable[str]) -> tuple[str, float, float] | None:
    """The one of `given` that is `key` in another unit, with the factor and the shift that take a value there."""
    for other in given:
        if other in (theirs := _other_spellings(key)):
            factor, shift = theirs[other]
            return other, 1 / factor, -shift * factor
        if key in (theirs := _other_spellings(other)):
            return other, *theirs[key]
        pounds_and_tons = us_spellings(f"{split_key(key)[0]}_t")
        if {key, other} == pounds_and_tons.keys():
            return other, pounds_and_tons[key] / pounds_and_tons[other], 0.0
    return None


class Table(BaseModel):
    """Its keys are metric. A file may spell any of them in US units instead."""

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _in_metric(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        metric, spelled = dict[str, Any](), dict[str, str]()
        for given, value in data.items():
            key, factor, shift = _spellings(cls).get(given, (given, 1.0, 0.0))
            if key in spelled:
                raise HullkitError(f"'{spelled[key]}' and '{given}' are the same key in two units; give only one")
            metric[key], spelled[key] = value if key == given else _converted(value, factor, shift), given
        return metric

    def si(self, *skip: str, **defaults: Any) -> dict[str, Any]:
        """The values that the file gives, in SI and by their names without the unit, as Python takes them."""

        def scaled(value: Any, size: float) -> Any:
            return {key: size * item for key, item in value.items()} if isinstance(value, dict) else size * value

        found = [(*split_key(key)[:2], value) for key, value in self if value is not None and key not in skip]
        return defaults | {name: value if size == 1 else scaled(value, size) for name, size, value in found}


class MeshFile(Table):
    units: str | None = None
    bow: str | None = None
    up: str | None = None


T = TypeVar("T", bound=Table)


def _table_in(annotation: Any) -> type[Table] | None:
    if isinstance(annotation, type) and issubclass(annotation, Table):
        return annotation
    return next(filter(None, map(_table_in, get_args(annotation))), None)


def _meant(key: str, table: type[Table]) -> list[str]:
    """The table's keys, spelled in US units if the wrong `key` seems to be."""
    if not {word.rstrip("234") for word in key.lower().split("_")[1:]} & _US_WORDS:
        return list(table.model_fields)
    in_pounds = key.lower().endswith(("_lb", "_lbs"))
    spellings = [[own, *_other_spellings(own)] for own in table.model_fields]
    return [found[-1] if in_pounds else found[:2][-1] for found in spellings]


def checked(table: type[T], data: dict[str, Any]) -> T:
    """The table, or an error that names the place of the first wrong key."""
    try:
        return table.model_validate(data)
    except ValidationError as failure:
        error = min(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")
    places: list[str] = []
    value: Any = data
    owner: type[Table] = table
    for step in error["loc"]:
        if isinstance(step, int) and isinstance(value, list):
            value = value[step]
            places[-1] += (
                f" '{value['name']}'" if isinstance(value, dict) and "name" in value else f" number {step + 1}"
            )
        elif isinstance(value, dict):
            typed = next((other for other in (step, *_other_spellings(str(step))) if other in value), step)
            value = value.get(typed)
            places.append(str(typed))
            if step != error["loc"][-1] and step in owner.model_fields:
                owner = _table_in(owner.model_fields[str(step)].annotation) or owner
    if error["type"] == "value_error":
        raise HullkitError(": ".join([*places, str(error["ctx"]["error"])]))
    *outer, key = places
    if error["type"] == "extra_forbidden":
        cause = str(unknown("key", key, _meant(key, owner)))
    elif error["type"] == "missing":
        cause = "it has no position; give cog_m = [x, y, z]" if key == "cog_m" else f"the key '{key}' is missing"
    else:
        cause = f"{key} is {str(value)[:60]!r}; {error['msg'][0].lower()}{error['msg'][1:]}"
    raise HullkitError(": ".join([*outer, cause]))
