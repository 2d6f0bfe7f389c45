"""Criteria of any kind, as rows and as a line of the report's verdicts."""

from __future__ import annotations

from collections.abc import Iterable

from hullkit.criteria.criterion import Criterion, severity
from hullkit.report.page import Verdict
from hullkit.report.table import Row, named


def _note(row: Criterion) -> str:
    if row.missing:
        return f"needs {row.missing}"
    mark = f"unverified: {row.unverified}" if row.unverified else ""
    return "; ".join(filter(None, (row.note, mark)))


def criteria_rows(criteria: Iterable[Criterion]) -> list[Row]:
    return [
        named(row, "name paragraph")
        | {"limit": "at most" if row.at_most else "at least"}
        | {
            name: None if (value := getattr(row, name)) is None else float(value)
            for name in ("required", "actual", "margin")
        }
        | named(row, "unit passed side")
        | {"note": _note(row)}
        for row in criteria
    ]


def verdict_on(subject: str, passed: bool | None, criteria: tuple[Criterion, ...]) -> Verdict:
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
