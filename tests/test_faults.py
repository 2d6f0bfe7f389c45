"""Small inputs that are easily got wrong, each with its right answer. `data/faults/cases.csv` says why.

A case holds if `key` is within 0.5 % of `right`, or if the messages match `or_says`. One that starts with ! must not.
"""

import re

import pytest
from helpers import ROOT, table
from pytest import approx

FOLDER = ROOT / "tests" / "data" / "faults"


@pytest.mark.parametrize("case", table(FOLDER / "cases.csv"), ids=lambda case: f"{case['command']} {case['key']}")
def test_case(run, monkeypatch, case):
    monkeypatch.chdir(FOLDER)
    status, answer, said = run(f"{case['command']} --json")
    said = said.replace(case["command"].split()[1], "FILE")
    pattern = str(case["or_says"]).removesuffix(".0")
    if pattern.startswith("!"):
        assert not re.search(pattern[1:], said)
    elif pattern and re.search(pattern, said):
        return
    assert case["key"], said
    assert answer or case["key"] == "exit", said
    figures = (
        {"exit": status} if not answer else {"exit": status, **next(iter(answer["rows"]), {}), **answer["summary"]}
    )
    assert figures[case["key"]] in [approx(float(value), rel=0.005) for value in str(case["right"]).split("|")]
