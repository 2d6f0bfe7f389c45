"""The page as it is written, and the wording of errors."""

import numpy as np

lines: list[str] = []


def say(text: str) -> None:
    lines.extend([text, ""])


def show(header: list[str], rows: list[list[object]]) -> None:
    say("\n".join("| " + " | ".join(map(str, row)) + " |" for row in [header, ["---"] * len(header), *rows]))


def percent(value: float, digits: int = 1) -> str:
    return f"{round(100 * value, digits) + 0.0:+.{digits}f} %"


def spread(errors: np.ndarray) -> list[str]:
    """The mean size of relative errors, and the worst with its sign."""
    return [f"{100 * np.abs(errors).mean():.1f} %", percent(errors[np.abs(errors).argmax()])]
