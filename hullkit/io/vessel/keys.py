"""What every table of keys is made of, and clear errors for keys that are wrong."""

from typing import Annotated, Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from hullkit.errors import HullkitError, unknown
from hullkit.units import split_key

Size = Annotated[float, Field(gt=0)]
Pair = Annotated[list[float], Field(min_length=2, max_length=2)]
Triple = Annotated[list[float], Field(min_length=3, max_length=3)]


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, defer_build=True)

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
            value = value.get(step)
            places.append(str(step))
            if step != error["loc"][-1] and step in owner.model_fields:
                owner = _table_in(owner.model_fields[str(step)].annotation) or owner
    *outer, key = places
    if error["type"] == "extra_forbidden":
        cause = str(unknown("key", key, owner.model_fields))
    elif error["type"] == "missing":
        cause = "it has no position; give cog_m = [x, y, z]" if key == "cog_m" else f"the key '{key}' is missing"
    else:
        cause = f"{key} is {str(error['input'])[:60]!r}; {error['msg'][0].lower()}{error['msg'][1:]}"
    raise HullkitError(": ".join([*outer, cause]))
