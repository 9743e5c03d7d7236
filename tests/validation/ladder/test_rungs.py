"""One law on every rung, against closed forms and single tests."""

import pytest
from pytest import approx

from deepbeam.batch.batch import Batch
from deepbeam.studies.validate import ladder_grid
from validation.cases import ladder
from validation.cases.ladder_bounds import BOUNDS, TESTED_BOUNDS
from validation.ladder import rungs, tested
from validation.ladder.closed_forms import flexural_strength, tension_chord_strain

BATCH = Batch(jobs=1, progress=False)


def assert_holds(rung, trials, bounds):
    rows = ladder.climb([trial for trial in trials if trial.rung == rung], BATCH.solve)
    own = [bound for bound in bounds if bound.group == rung]
    assert own and all(bound.holds(bound.value(rows)) for bound in own), ladder_grid(rows)


@pytest.mark.parametrize(
    "rung",
    [
        pytest.param(rung, marks=[pytest.mark.slow] * (rung in (rungs.FLEXURE, rungs.MESH)))
        for rung in dict.fromkeys(bound.group for bound in BOUNDS)
    ],
)
def test_a_rung_with_a_known_answer(rung):
    assert_holds(rung, rungs.trials(), BOUNDS)


@pytest.mark.parametrize("rung", dict.fromkeys(bound.group for bound in TESTED_BOUNDS))
def test_a_rung_of_single_tests(rung, shared):
    assert_holds(rung, tested.trials(shared / "data"), TESTED_BOUNDS)


@pytest.mark.slow
@pytest.mark.parametrize("times", [4, 6])
def test_the_girders_on_much_finer_meshes(times):
    trials = [rungs.finer_girder(name, times) for name in rungs.GIRDERS]
    assert_holds(rungs.MESH, trials, BOUNDS)


@pytest.mark.parametrize("fc", [30, 100])
@pytest.mark.parametrize("height", [300, 450])
def test_a_prism_between_two_free_plates_reaches_its_strength(fc, height):
    prism = rungs.prism(fc)
    model = prism.model | {
        "beam": {"length": 150, "depth": height, "width": 150},
        "supports": [
            {"x": 75, "plate": 150},
            {"face": "left", "y": height, "plate": 0, "fix": "x"},
        ],
    }
    assert_holds(rungs.PRISMS, [rungs.Trial(rungs.PRISMS, "", model, prism.right)], BOUNDS)


def test_the_closed_forms_by_hand():
    # Yielding steel: x = 400 kN / (0.8095 * 30 * 300) = 54.9 mm, and z = 550 - 0.416 x.
    assert flexural_strength(300, 550, 800, 30, 500) == approx(400e3 * 527.2, rel=1e-3)
    # Elastic steel: 7286 x^2 = 5.6e6 (550 - x) gives x = 371 mm.
    assert flexural_strength(300, 550, 8000, 30, 500) == approx(7286 * 371 * 395.7, rel=1e-3)
    assert tension_chord_strain(300, 0.01, 2.4) == approx((300 - 89.1) / 200_000)
