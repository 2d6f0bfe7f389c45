"""The one error that hullkit raises, and the input checks that raise it."""

import difflib
import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class HullkitError(ValueError):
    """Bad input, or a question with no answer. The message says why and what to do."""


class MissingInput(HullkitError):
    """A calculation lacks an input. A report leaves that part out and prints the message."""


class OutputError(HullkitError):
    """A file cannot be written."""


def finite(**values: float) -> None:
    for name, value in values.items():
        try:
            ok = math.isfinite(value)
        except TypeError:
            ok = False
        if not ok:
            raise HullkitError(f"{name} must be a finite number, not {value}")


def positive(**values: float) -> None:
    finite(**values)
    for name, value in values.items():
        if value <= 0:
            raise HullkitError(f"{name} must be greater than zero, not {value:g}")


def not_negative(**values: float) -> None:
    finite(**values)
    for name, value in values.items():
        if value < 0:
            raise HullkitError(f"{name} cannot be negative, but is {value:g}")


def between(low: float, high: float, **values: float) -> None:
    finite(**values)
    for name, value in values.items():
        if not low <= value <= high:
            raise HullkitError(f"{name} must lie between {low:g} and {high:g}, not {value:g}")


def unknown(kind: str, name: str, known: Iterable[str]) -> HullkitError:
    """The error for a name that is not one of `known`, suggesting the nearest."""
    names = list(known)
    near = difflib.get_close_matches(str(name), names, n=1)
    if near:
        return HullkitError(f"unknown {kind} '{name}'; did you mean '{near[0]}'?")
    return HullkitError(
        f"unknown {kind} '{name}'; " + (f"choose from {', '.join(names)}" if names else "there is none")
    )


def out_of_range(method: str, *checks: tuple[str, float, float, float]) -> list[str]:
    """One warning for each (quantity, value, low, high) whose value is outside the method's range."""
    return [
        f"{name} = {value:.4g} is outside the range of {method} ({low:g} to {high:g}); treat the result as rough"
        for name, value, low, high in checks
        if not low - 1e-3 * abs(low) <= value <= high + 1e-3 * abs(high)
    ]


def once(*groups: Iterable[str]) -> tuple[str, ...]:
    """The warnings of several results, each once, in order."""
    return tuple(dict.fromkeys(text for group in groups for text in group))


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` (a file, a table of it) in front of any HullkitError raised inside."""
    try:
        yield
    except HullkitError as error:
        raise type(error)(f"{place}: {error}") from None


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
