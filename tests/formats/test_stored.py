"""What each released format stored still opens whole. Never rewrite the examples."""

import csv
import json
from dataclasses import fields
from pathlib import Path

import h5py
import numpy as np
import pytest

import deepbeam
from fem.solution import Frame

STORED = sorted(path.parent for path in Path(__file__).parent.glob("*/*/result.h5"))
each_example = pytest.mark.parametrize("folder", STORED, ids=lambda f: f"{f.parent.name}-{f.name}")


def test_every_format_has_an_example():
    from fem.storage.result_file import FORMAT

    assert {int(folder.parent.name) for folder in STORED} == set(range(1, FORMAT + 1))


@each_example
def test_the_model_file_describes_the_same_member(folder):
    now, then = deepbeam.Model.from_file(folder / "model.toml").resolve(), deepbeam.load(folder)
    for part in ("geometry", "thickness", "supports", "loads", "mesh", "name", "units"):
        assert getattr(now, part) == getattr(then.raw.model, part)
    assert [bar.points for bar in now.bars] == [bar.points for bar in then.raw.model.bars]


@each_example
def test_the_result_gives_what_it_gave_when_stored(folder, tmp_path):
    result, summary = deepbeam.load(folder), json.loads((folder / "summary.json").read_text())
    assert summary.keys() <= result.summary.keys()
    for key in (
        "status",
        "reason",
        "peak_load_kN",
        "deflection_at_peak_mm",
        "unknowns",
        "iterations",
    ):
        assert result.summary[key] == summary[key]
    result.save(tmp_path, pictures=False)
    then, now = (
        list(csv.DictReader((f / "curve.csv").read_text().splitlines())) for f in (folder, tmp_path)
    )
    assert all(old.items() <= new.items() for old, new in zip(then, now, strict=True))


@each_example
def test_every_stored_field_is_read(folder):
    raw = deepbeam.load(folder).raw
    with h5py.File(folder / "result.h5") as file:
        assert set(file["frames"]) <= {field.name for field in fields(Frame)}
        for name, values in file["frames"].items():
            np.testing.assert_equal(
                [getattr(raw.stored[step], name) for step in raw.steps], values[()]
            )
    assert len(raw.frame(raw.steps[-1]).stress) == len(raw.layout.point_xy)
