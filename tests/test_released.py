"""What a release offered stays: names, arguments, flags, JSON keys and examples. A record is never edited."""

import dataclasses
import inspect
import json
import re

import pytest
from helpers import ROOT

import hullkit as hk
from hullkit.io.sources import examples

RECORD = json.loads((ROOT / "tests" / "data" / "released-0.1.json").read_text())


def test_names_and_arguments():
    for name, promised in RECORD["python"].items():
        owner, _, member = name.partition(".")
        thing = getattr(hk, owner)
        if member:
            fields = [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
            assert member in [*dir(thing), *fields], name
            thing = getattr(thing, member, None)
        if not promised:
            continue
        now = inspect.signature(thing).parameters
        by_keyword = {key for key, p in now.items() if p.kind is not p.POSITIONAL_ONLY}
        by_position = [key for key, p in now.items() if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
        required = {key for key, p in now.items() if p.default is p.empty and "VAR" not in p.kind.name}
        assert set(promised.get("keywords", ())) <= by_keyword, name
        assert promised.get("positions", {}).items() <= {key: i for i, key in enumerate(by_position)}.items(), name
        assert required <= set(promised.get("required", ())), name


@pytest.mark.parametrize("command", RECORD["flags"])
def test_flags(run, monkeypatch, command):
    monkeypatch.setenv("COLUMNS", "400")
    assert set(RECORD["flags"][command]) <= set(re.findall(r"--[\w-]+", run(f"{command} --help")[1]))


@pytest.mark.parametrize("call", RECORD["json"])
def test_json_keys(run, call):
    command, source, *options = call.split()
    answer = run(f"{command} --json", ROOT / "tests" / "data" / "format-1" / source, *options)[1]
    assert set(RECORD["json"][call]["row"]) <= {key for row in answer["rows"] for key in row}
    assert set(RECORD["json"][call]["summary"]) <= set(answer["summary"])


def test_examples():
    assert set(RECORD["examples"]) <= set(examples())
