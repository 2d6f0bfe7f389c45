import ast
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from helpers import ROOT

import hullkit as hk


def test_it_runs_where_nothing_can_be_cached(tmp_path):
    """Files stand where numba would make its folders, which stops even an administrator."""
    package = shutil.copytree(
        Path(hk.__file__).parent, tmp_path / "hullkit", ignore=shutil.ignore_patterns("__pycache__")
    )
    for place in [package, *(path for path in package.rglob("*") if path.is_dir())]:
        (place / "__pycache__").touch()
    blocked = str(package / "__pycache__" / "home")
    environment = os.environ | dict.fromkeys(("HOME", "XDG_CACHE_HOME", "LOCALAPPDATA", "NUMBA_CACHE_DIR"), blocked)
    code = "import hullkit as hk; print(hk.__file__, round(hk.box(length=2, beam=3, depth=4).volume))"
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, env=environment, capture_output=True, text=True, check=True
    )
    assert done.stdout.strip() == f"{package / '__init__.py'} 24"


def test_the_public_names_and_their_stub_agree():
    stub = Path(hk.__file__).with_suffix(".pyi").read_text()
    assert sorted(line.split()[-1] for line in stub.splitlines() if line.startswith("from")) == hk.__all__
    assert all(getattr(hk, name).__doc__ for name in hk.__all__)


def test_underscore_names_stay_in_their_own_module():
    strays = []
    for path in (ROOT / "hullkit").rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)} | {
            "_replace",
            "_asdict",
            "_fields",
            "_exit",
        }
        for node in nodes:
            if isinstance(getattr(node, "ctx", None), ast.Store):
                own.add(getattr(node, "attr", None) or getattr(node, "id", None))
        used = [node.attr for node in nodes if isinstance(node, ast.Attribute) and node.attr not in own]
        used += [alias.name for node in nodes if isinstance(node, ast.ImportFrom) for alias in node.names]
        strays += [f"{path.name}: {name}" for name in used if re.fullmatch(r"_[A-Za-z]\w*", name)]
    assert strays == []
