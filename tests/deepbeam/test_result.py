import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import deepbeam
from deepbeam_base.errors import NotApplicable
from tests.example_names import EXAMPLES
from validation.specimens.dynamic import de_paiva_beams

ROOT = Path(__file__).parents[2]
INCH, KIP, PSI = 25.4, 4448.2216, 0.006894757


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.slow
def test_every_recovery_works_on_every_example(example, name):
    result = example(name)
    for step in (0, None, -1):
        fields = result.fields(step)
        assert np.isfinite(fields.principal_stress).all()
        lines = [*result.trajectories(step), *result.cracks(step), *result.yielded_bars(step)]
        assert all(np.isfinite(line.points).all() and len(line.points) > 1 for line in lines)
        assert all(zone.area > 0 for zone in result.crushed_zones(step))
        assert np.isfinite(result.cut(x=fields.xy[:, 0].mean(), step=step).M)
        try:
            assert all(strut.width > 0 for strut in result.arch(step).struts)
        except NotApplicable as reason:
            assert name in ("corbel", "squat_wall", "pier_cap", "dapped_end", "openings"), reason
    assert result.trajectories()
    assert (result.failure is not None) == (result.status == "peak")


def test_readings_are_in_the_models_units(example):
    result = example("g33s31")
    inner = result._recovery
    stress = inner.probe([6 * INCH, 4 * INCH]).stress[0]
    assert result.probe(6, 4).stress == pytest.approx(stress / PSI)
    assert pytest.approx(result.capacity / 2 * 4, rel=0.01) == result.cut(x=6).M
    assert result.cracks()[0].width == pytest.approx(inner.cracks()[0].width / INCH)
    assert result.arch().formed_at == pytest.approx(inner.arch().formed_at / KIP)
    assert result.summary["events_kN"]["arch"] == pytest.approx(inner.events["arch"].load / 1000)
    assert result.summary["failure_mode"] == result.failure.mode


def test_a_reopened_result_reads_the_same(example, tmp_path):
    result = example("g33s31")
    result.save(tmp_path, pictures=False)
    reopened = deepbeam.load(tmp_path)
    assert reopened.failure.mode == result.failure.mode
    assert reopened.events["arch"].load == pytest.approx(result.events["arch"].load)


def test_a_thinned_run_keeps_its_events_and_names_the_nearest_step(example):
    whole = example("g33s31")
    kept = {s: f for s, f in whole.raw.stored.items() if s % 3 == 0 or s == whole.peak_step}
    thinned = deepbeam.Result(replace(whole.raw, stored=kept))
    for name in ("flexural_crack", "diagonal_crack"):
        assert thinned.events[name].load == pytest.approx(whole.events[name].load, rel=0.05)
    assert thinned.cracks()
    with pytest.raises(deepbeam.InputError, match="take 3"):
        thinned.cracks(4)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda result: result.probe(6, 20), r"\(6, 20\) in is outside"),
        (lambda result: result.probe("a", 2), "numbers in in"),
        (lambda result: result.cut(x=99), "misses the concrete"),
        (lambda result: result.cut((1, 1), (1, 1)), "same point"),
        (lambda result: result.cut(6), "two points"),
        (lambda result: result.cracks(10_000), "no step 10000"),
        (lambda result: result.cracks(0.5), "no step 0.5"),
        (lambda result: result.step_at(500), "never was 500 kip"),
        (lambda result: result.trajectories(spacing=0), "spacing"),
    ],
)
def test_a_bad_request_gets_a_message(example, call, message):
    with pytest.raises(deepbeam.InputError, match=message):
        call(example("g33s31"))


def test_the_manuals_code_runs_and_it_names_every_summary_key(example, tmp_path, monkeypatch):
    page = (ROOT / "docs/reference/results.md").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.S)), {})
    assert [key for key in example("g33s31").summary if f"`{key}`" not in page] == []


def test_a_dynamic_collapse_has_timed_events_and_a_mode():
    (specimen,) = (beam for beam in de_paiva_beams() if beam.name == "G33D-31")
    result = deepbeam.Model.from_dict(specimen.model).run()
    times = [result.events[name].time for name in ("flexural_crack", "diagonal_crack", "peak")]
    assert 0 < times[0] < times[1] < times[2]
    assert result.failure.family in ("shear", "either")  # the test failed in shear
    assert result.cracks() and result.arch().struts
