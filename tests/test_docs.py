"""The manual's snippets run, page by page and in order. A block after <!-- file: NAME --> is saved under that name."""

import re

import pytest
from helpers import ROOT

import hullkit as hk
from hullkit.cli import _COMMANDS
from hullkit.criteria.assess import RULES
from hullkit.damage.assess import RULES as DAMAGE_RULES
from hullkit.io.vessel.keys import Table
from hullkit.resistance.curve import METHODS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?:<!-- file: (\S+) -->\n)?```(\w+)\n(.*?)```", re.DOTALL)


def text(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def descendants(kind):
    return [found for child in kind.__subclasses__() for found in (child, *descendants(child))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_snippets_and_links(page, run, tmp_path):
    source, names = page.read_text(encoding="utf-8"), {}
    for link in re.findall(r"\]\(([^)#:]+)[)#]", source):
        assert (page.parent / link).exists()
    for name, language, code in BLOCK.findall(source):
        if name:
            (tmp_path / name).write_text(code, encoding="utf-8")
        elif language == "python":
            exec(compile(code, page.name, "exec"), names)
        elif language == "sh":
            for line in code.splitlines():
                status, _, err = run(line.partition(" #")[0].removeprefix("hullkit "))
                assert status == 0, f"{line}\n{err}"


def test_everything_public_is_documented():
    assert [name for name in hk.__all__ if not re.search(rf"`(hk\.)?{name}\b", text("api.md"))] == []
    commands = [command.__name__.replace("_", "-") for group in _COMMANDS.values() for command in group]
    assert [name for name in commands if f"| `{name}" not in text("commands.md")] == []
    assert hk.load_vessel  # importing it defines every table
    keys = {key for table in descendants(Table) for key in table.model_fields}
    assert sorted(key for key in keys if not re.search(rf"\b{key}\b", text("vessel-file.md"))) == []


def test_methods_and_rules_are_documented_with_their_credit():
    lines = (text("methods.md") + text("stability.md")).splitlines()
    rows = {line.split("`")[1]: line for line in lines if line.startswith("| `")}
    assert [name for name, method in METHODS.items() if method.credit not in rows[name]] == []
    assert [
        name for name, rules in RULES.items() if rules.source not in rows[name] or rules.ships not in rows[name]
    ] == []
    for name, rule in DAMAGE_RULES.items():
        (row,) = [line for line in text("damage.md").splitlines() if line.startswith("| `") and f"`{name}`" in line]
        assert rule.source in row and rule.ships in row
