import openpyxl
import pytest
from helpers import BARGE, saved, table

import hullkit as hk
from hullkit.io import files


def test_text_never_becomes_a_formula(run, tmp_path):
    saved(tmp_path, "b.toml", BARGE.replace("lightship", "=1+1"))
    run("weights b.toml -o w.csv")
    run("weights b.toml -o w.xlsx")
    assert table(tmp_path / "w.csv")[0]["name"] == "'=1+1"
    cell = openpyxl.load_workbook(tmp_path / "w.xlsx")["rows"]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    for name in ("w.csv", "w.xlsx"):
        assert [(item.name, item.mass) for item in hk.load_weights(tmp_path / name)] == [
            ("=1+1", 19475e3),
            ("ballast", 1025e3),
        ]


def test_a_failed_write_loses_nothing(tmp_path):
    path = saved(tmp_path, "a.csv", "old")
    with pytest.raises(hk.HullkitError, match="disk"), files.writing(path) as scratch:
        scratch.write_text("half")
        raise OSError("the disk is full")
    assert [found.read_text() for found in tmp_path.iterdir()] == ["old"]
