"""A reinforced beam that cracks, yields and collapses in time."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.signal import find_peaks

import deepbeam
from fem.dynamics.response import energy_error


def test_the_energy_balances_within_two_percent(two_shots, collapse):
    for result in (two_shots, collapse):
        assert result.events["yield"] is not None
        assert energy_error(result.raw) < 0.02


def test_the_input_is_the_work_of_the_load(blast_beam):
    """Under point loads, the deflection at a load is what the load works through."""
    model = blast_beam.model(dict(shape="triangular", load=80, duration="15 ms"), gauge=[1300, 300])
    histories = model.with_values({"loads": [dict(x=1300, plate=100)]}).run().histories
    load, moved = histories["load"], histories["deflection"]
    work = np.cumsum(np.diff(moved) * (load[1:] + load[:-1]) / 2) / 1000  # kN m
    assert histories["energy_input"][1:] == approx(work, abs=0.02 * work.max())


def test_a_slow_pulse_reproduces_the_pushover(blast_beam, pushover):
    pulse = dict(shape="step", load=1.5 * pushover.capacity, rise_time="10 s")
    result = blast_beam.model(pulse, rate_effects=False).run()
    histories, (deflection, load) = result.histories, pushover.curve
    assert result.status == "peak"
    assert result.summary["dynamic"]["peak_resistance_kN"] == approx(pushover.capacity, rel=0.03)
    for moved in pushover.events["yield"].deflection * np.array([0.5, 0.9, 3]):
        found = np.interp(moved, histories["deflection"], histories["resistance"])
        assert found == approx(np.interp(moved, deflection, load), rel=0.03)
    assert result.failure.family == pushover.failure.family


def test_damping_is_the_given_ratio_once_the_beam_has_cracked(blast_beam):
    """A held load keeps the cracks open; a tap on top of it sets the beam ringing."""
    points = [[0, 0], [0.1, 0.8], [0.2, 0.5], [0.25, 0.5], [0.2505, 0.4]]
    pulse = dict(shape="table", load=blast_beam.yield_load, points=points, end_time=0.34)
    result = blast_beam.model(pulse, damping=0.04).run()
    time, moved = result.histories["time"], result.curve.deflection
    time, moved = time[time > 0.251], moved[time > 0.251]
    crests, troughs = find_peaks(moved)[0], find_peaks(-moved)[0]
    swings = moved[crests[:4]] - moved[troughs[:4]]
    period = np.diff(time[crests[:4]]).mean()
    assert period > 1.4 * result.raw.modes.periods[0]
    assert result.histories["period"][-1] == approx(period, rel=0.04)
    assert math.log(swings[0] / swings[3]) / (3 * 2 * math.pi) == approx(0.04, rel=0.1)


@pytest.mark.parametrize("rate_effects", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_cracks_close_and_steel_yields_in_reverse_without_creating_energy(blast_beam, rate_effects):
    points = [[0, 0], [0.01, 1], [0.02, 0], [0.03, -1], [0.04, 0]]
    pulse = dict(shape="table", load=1.15 * blast_beam.yield_load, points=points, end_time=0.15)
    # The upward pulse would pull the bearings off the corners.
    analysis = dict(damping=0, rate_effects=rate_effects, critical_crack=False)
    result = blast_beam.model(pulse, **analysis).run()
    histories, raw = result.histories, result.raw
    middle = np.abs(raw.layout.piece_ends[:, :, 0].mean(axis=1) - 1300) < 200
    strains = np.array([raw.frame(step).bar_strain for step in raw.steps])
    for bar in (0, 1):
        assert strains[:, middle & (raw.layout.piece_bar == bar)].max() > 450 / 200_000
    assert histories["energy_internal"].min() > -1e-9
    free = histories["time"] > 0.04
    assert histories["energy_kinetic"][free].max() < histories["energy_input"][-1]
    time, kinetic = histories["time"], histories["energy_kinetic"]
    assert kinetic[time > 0.11].max() <= kinetic[free & (time < 0.08)].max()


def test_the_second_shot_finds_the_damage_of_the_first(two_shots):
    first, second = two_shots.summary["dynamic"]["shots"]
    assert second["peak_deflection_mm"] > 1.02 * first["peak_deflection_mm"]
    assert second["permanent_deflection_mm"] > first["permanent_deflection_mm"] > 1
    histories = two_shots.histories
    between = np.flatnonzero(histories["time"] == second["start_s"])[0]
    assert histories["energy_kinetic"][between] < 1e-4 * histories["energy_kinetic"].max()


def test_rate_effects_raise_the_resistance_as_the_steel_law_says(blast_beam, collapse):
    """Malvar and Crawford give 1.2 to 1.35 on fy at 0.05 to 2 per second, and 1.1 on fu."""
    slow = blast_beam.model(
        dict(shape="step", load=3 * blast_beam.yield_load, rise_time="5 ms"), rate_effects=False
    )

    def on_the_plateau(histories):
        return np.interp(np.arange(15, 45), histories["deflection"], histories["resistance"]).mean()

    assert 1.1 < on_the_plateau(collapse.histories) / on_the_plateau(slow.run().histories) < 1.35


def test_the_peak_hardly_depends_on_the_step_or_the_mesh(blast_beam, two_shots):
    pulse = dict(
        shape="triangular", load=1.2 * blast_beam.yield_load, duration="20 ms", end_time="14 ms"
    )
    peak = two_shots.summary["dynamic"]["shots"][0]["peak_deflection_mm"]
    assert blast_beam.model(pulse, step_scale=0.3).run().curve.deflection.max() == approx(
        peak, rel=0.02
    )
    finer = blast_beam.model(pulse).with_values({"mesh.size": 25})
    assert finer.run().curve.deflection.max() == approx(peak, rel=0.07)


def test_a_collapse_has_a_time_and_a_mode_but_no_capacity(blast_beam, collapse):
    summary, events = collapse.summary, collapse.events
    dynamic = summary["dynamic"]
    assert (collapse.status, dynamic["collapsed"]) == ("peak", True)
    assert collapse.capacity is summary["peak_load_kN"] is dynamic["peak_deflection_mm"] is None
    assert summary["failure_family"] in ("flexure", "either")
    assert blast_beam.yield_load < dynamic["peak_resistance_kN"] < 2 * blast_beam.yield_load
    assert events["flexural_crack"].time < events["yield"].time < dynamic["time_of_failure_s"]
    assert events["yield"].load < 2 * blast_beam.yield_load < collapse.curve.load[-1]


def test_seabolds_strains_are_events(collapse, two_shots):
    histories = collapse.histories
    for name, strain in (("concrete_yield", 0.003), ("concrete_ultimate", 0.006)):
        time = collapse.summary["dynamic"]["events_s"][name]
        assert np.interp(time, histories["time"], histories["concrete_strain"]) == approx(strain)
        assert histories["concrete_strain"][histories["time"] < time].max() < strain
    assert collapse.events["concrete_yield"].place[1] > 250
    assert two_shots.events["concrete_ultimate"] is None


@pytest.mark.slow
def test_a_brief_pulse_far_above_the_capacity_is_survived(blast_beam, pushover):
    pulse = dict(shape="exponential", load=10 * pushover.capacity, duration="1 ms")
    result = blast_beam.model(pulse).run()
    assert (result.status, result.capacity, result.failure) == ("limit", None, None)
    assert "survived" in repr(result)


def test_a_run_cut_short_does_not_claim_survival(blast_beam):
    result = blast_beam.model(
        dict(shape="step", load=3 * blast_beam.yield_load, end_time="3 ms")
    ).run()
    assert result.status == "limit"
    assert "still deflecting" in repr(result)


def test_a_stalled_run_has_no_answer(blast_beam):
    def interrupt(step, load, deflection):
        if step == 30:
            raise KeyboardInterrupt

    result = blast_beam.model(dict(shape="step", load=50)).run(interrupt)
    dynamic = result.summary["dynamic"]
    assert result.status == "stalled"
    assert dynamic["collapsed"] is dynamic["peak_deflection_mm"] is None
    assert dynamic["peak_resistance_kN"] is dynamic["shots"][0]["peak_deflection_mm"] is None


def staged(blast_beam, static_load):
    loads = [dict(name="dead", x=1300, plate=200, force=static_load), dict(uniform=True, force=20)]
    return deepbeam.Model(
        **blast_beam.tables | dict(loads=loads),
        stages=[dict(loads="dead")],
        pulses=[dict(shape="triangular", duration="10 ms")],
        analysis=dict(type="dynamic", damping=0.3),
    ).run()


def test_static_loads_come_first_and_stay(blast_beam):
    histories = staged(blast_beam, 50).histories
    start = np.flatnonzero(histories["time"] == 0)[-1]
    assert histories["load"][[start, -1]] == approx(50)
    assert histories["load"].max() == approx(70, rel=0.01)
    assert histories["reaction_1_y"][-1] == approx(25, rel=0.02)


def test_a_member_that_fails_under_its_static_load_meets_no_pulse(blast_beam):
    result = staged(blast_beam, 500)
    assert result.status == "peak" and "before any pulse" in result.reason
    assert 0.4 * blast_beam.yield_load < result.capacity < blast_beam.yield_load
    assert "dynamic" not in result.summary
