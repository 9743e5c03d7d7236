"""Results in pandas and on a screen."""

import copy
import pickle
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from deepbeam import criteria
from deepbeam.report.study import Grid, Study
from deepbeam.units import Units
from deepbeam_base.records import Columns
from fem.recovery.records import Lengths


def fits(shown):
    lines = repr(shown).splitlines()
    return len(lines) <= 36 and max(map(len, lines)) <= 100


def test_the_curve_is_a_table_and_still_a_pair(result):
    curve = result.curve
    table = pd.DataFrame(curve)
    assert list(table) == ["deflection", "load"]
    assert table.load.idxmax() == result.peak_step and table.load.max() == result.capacity
    deflection, load = curve
    assert deflection is curve[0] is curve.deflection and load is curve[-1] is curve["load"]
    assert next(reversed(curve)) is load
    for same in (curve, pickle.loads(pickle.dumps(curve)), copy.deepcopy(curve)):
        np.testing.assert_equal(np.transpose(same), table.to_numpy())
        np.testing.assert_equal(np.column_stack(same), table.to_numpy())


def test_each_table_has_a_row_for_each_point_and_fits_a_screen(result, two_shots):
    fields, arch, cut = result.fields(), result.arch(), result.cut(x=6)
    for shown, name, values in [
        (fields, "strain_xy", fields.strain[:, 2]),
        (fields, "principal_stress_minor", fields.principal_stress[:, 1]),
        (result.probe([5, 6], [3, 4]), "y", [3, 4]),
        ([result.probe(5, 3), result.probe(6, 4)], "y", [3, 4]),
        (cut, "y", cut.xy[:, 1]),
        ([cut, cut], "V", [cut.V, cut.V]),
        (arch, "thrust_y", arch.thrust_y),
        (result.lever_arm(), "z", result.lever_arm().z),
        (two_shots.sdof(), "time", two_shots.sdof().time),
        (two_shots.histories, "time", two_shots.raw.curve.time),
    ]:
        np.testing.assert_allclose(pd.DataFrame(shown)[name], values)
        assert fits(shown)


def test_each_list_has_a_row_for_each_item_and_fits_a_screen(result, model, pushover):
    for items, name in [
        (result.cracks(), "width"),
        (result.steel(), "role"),
        (pushover.yielded_bars(), "strain"),
        (result.trajectories(), "family"),
        (result.arch().struts, "angle"),
        (result.cut(x=6).bars, "force"),
        (criteria.evaluate(model), "key"),
    ]:
        assert list(pd.DataFrame(items)[name]) == [getattr(item, name) for item in items]
        assert fits(items) and fits(items[0]) and name in repr(items)
    for shown in (result.events, result.failure, result.trust, result.raw, criteria.CRITERIA):
        assert fits(shown)


def test_events_are_rows_and_still_by_name(result):
    events = result.events
    table = pd.DataFrame(events).set_index("name")
    assert list(table.index) == [name for name in events if events[name]]
    assert table.load["peak"] == pytest.approx(result.capacity)
    assert list(pd.DataFrame(criteria.CRITERIA).key) == list(criteria.CRITERIA)


def test_a_long_and_wide_study_says_what_it_leaves_out():
    rows = [{f"column_{n}": n * run for n in range(50)} for run in range(1000)]
    shown = Study(rows, "", Grid("", [], [])).rows
    assert shown == rows and pd.DataFrame(shown).shape == (1000, 50)
    assert fits(shown) and "1000 rows in all" in repr(shown) and repr(shown).endswith("...")


@dataclass(frozen=True)
class Path(Columns):
    points: Lengths
    slip: Lengths
    name: str


def test_a_new_record_needs_only_its_base():
    path = Units("US").convert(Path(np.full((9, 2), 25.4), np.full(9, 50.8), "new"))
    assert repr(path) == "Path(points=<9 x 2 array>, slip=<9 array>, name='new')"
    assert pd.DataFrame(path).to_dict("records") == [dict(x=1, y=1, slip=2, name="new")] * 9
