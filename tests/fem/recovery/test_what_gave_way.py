"""Members that can fail in only one way, and the steel and cracks of members that are no beams."""

import csv
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import deepbeam
from deepbeam.summary.captions import event_name
from fem.recovery.failure.energy import Process, dissipation, shares
from fem.recovery.solved_member import SolvedMember

STEEL = dict(fy=500)
STORED = Path(__file__).parents[2] / "formats" / "1"


def by_name(result, step=None):
    return {steel.name: steel for steel in result.steel(step)}


@pytest.fixture(scope="module")
def sway():
    """A portal whose columns are the weaker, pushed sideways."""
    outline = [[0, 0], [400, 0], [400, 2500], [3600, 2500], [3600, 0], [4000, 0], [4000, 3000]]
    return deepbeam.Model(
        units="SI",
        beam=dict(outline=[*outline, [0, 3000]], width=300),
        concrete=dict(fc=30),
        bars=[dict(name="beam bars", y=y, area=1500, **STEEL) for y in (2550, 2950)]
        + [dict(name="column bars", x=x, area=600, **STEEL) for x in (50, 350, 3650, 3950)],
        stirrups=[dict(ratio=0.005, angle=angle, **STEEL) for angle in (0, 90)],
        supports=[dict(from_=x, to=x + 400, fix="xy") for x in (0, 3600)],
        loads=[dict(face="left", y=2750, plate=300)],
        mesh=dict(size=100),
    ).run()


@pytest.mark.slow
def test_the_energy_dissipated_on_a_plateau_is_the_work_of_the_load(example):
    result = example("prestressed")
    curve, first, last = result.raw.curve, result.events["yield"].step, result.peak_step
    load, moved = curve.load[first : last + 1], curve.deflection[first : last + 1]
    energy = dissipation(SolvedMember(result.raw), first, last)
    work = (load[1:] + load[:-1]) / 2 @ np.diff(moved)  # too much: the loads move less than midspan
    assert 0.5 * work < sum(part.sum() for part in energy.values()) < work
    assert shares(energy)[Process.YIELDING] > 0.8


def test_hangers_yield_under_a_hung_load(example):
    result = example("hung_load")
    failure, hangers = result.failure, by_name(result)["stirrups[1]"]
    assert (failure.mode, failure.family) == ("hanger yield", "shear")
    assert failure.gave_way.startswith("the hangers (stirrups[1])")
    assert result.summary["failure_gave_way"] == failure.gave_way
    assert 500 < failure.place[0] < 3500 and failure.place[1] < 1000
    lifted = 0.0075 * 200 * 3000 * 500 / 1000  # when all those over the load are at fy
    assert hangers.role == "hangers" and lifted / 2 < hangers.yield_load < lifted


def test_a_dapped_end_fails_at_its_nib_and_its_main_tie_never_yields(example):
    result = example("dapped_end")
    steel = by_name(result)
    assert result.failure.mode == "hanger yield"
    assert result.failure.place == approx((300, 400), abs=180)
    assert [steel[f"bars[{n}]"].role for n in (1, 3, 4)] == ["main tie", "tie", "hangers"]
    assert steel["bars[4]"].yield_load and not steel["bars[1]"].yield_load
    assert result.events["yield"] is None


@pytest.mark.slow
def test_a_weak_nib_is_blamed_on_its_own_tie(examples):
    changes = {"bars.3.count": 1, "bars.3.name": "nib tie", "bars.4.diameter": 8}
    changes |= {f"bars.{n}.rupture_strain": 0.4 for n in (3, 4)}  # or a thin bar breaks first
    model = deepbeam.Model.from_file(examples / "dapped_end.toml")
    failure = model.with_values(changes | {"mesh": dict(size=70)}).run().failure
    assert failure.mode == "tie yield" and failure.gave_way.startswith("the nib tie")
    assert failure.place == approx((300, 445), abs=150)


def test_a_thin_web_crushes_if_its_steel_holds(examples):
    model = deepbeam.Model.from_file(examples / "i_section.toml")
    failure = model.with_values({"stirrups.1.diameter": 14, "bars.1.count": 12}).run().failure
    assert failure.mode == "web crushing" and "the strut" in failure.gave_way
    x, y = failure.place
    assert 450 < min(x, 5000 - x) < 1900 and 200 < y < 1020  # in either shear span


@pytest.mark.slow
def test_a_patch_on_the_soffit_fails_at_midspan(beam):
    failure = beam(
        beam=dict(length=4400, depth=1000, width=400),
        bars=[dict(y=70, count=4, diameter=20, **STEEL)],
        stirrups=[dict(ratio=0.004, **STEEL)],
        supports=[dict(x=200, plate=300), dict(x=4200, plate=300)],
        loads=[dict(from_=1900, to=2500, face="bottom")],
    ).failure
    assert 1800 < failure.place[0] < 2600


def test_a_frame_hinges_in_its_columns(sway):
    """Hinges so lightly reinforced, and so well tied, may end with a broken bar."""
    assert sway.failure.family == "flexure" and "column bars" in sway.failure.gave_way
    assert by_name(sway)["column bars"].yield_load == approx(sway.events["yield"].load, rel=0.02)


def test_cracks_square_to_a_frames_beam_or_columns_are_flexural(sway):
    kinds = {"beam": set(), "column": set()}
    for crack in sway.cracks(sway.step_at(0.5 * sway.capacity)):
        x, y = crack.points.T
        if abs(crack.angle - 90) < 12 and y.min() >= 2500 and 400 < x.mean() < 3600:
            kinds["beam"].add(crack.kind)
        if abs(crack.angle - 90) > 82 and y.max() < 2500:
            kinds["column"].add(crack.kind)
    assert kinds == {"beam": {"flexural"}, "column": {"flexural"}}


def test_the_table_agrees_with_the_cracked_elastic_section(beam, tmp_path):
    result = beam(
        beam=dict(length=2400, depth=300, width=250),
        bars=[dict(name="=tie", y=40, area=900, fy=400), dict(y=270, area=20, fy=400)],
        stirrups=[dict(name="links", ratio=0.008, **STEEL)],
        loads=[dict(x=900, plate=100), dict(x=1500, plate=100)],
    )
    tie, top, _ = result.steel()
    ratio = 200e3 / result.raw.model.concrete.E * 900 / (250 * 260)
    k = np.sqrt(2 * ratio + ratio**2) - ratio
    assert tie.yield_load == approx(900 * 400 * 260 * (1 - k / 3) * 2 / 700e3, rel=0.08)
    assert tie.yield_load == approx(result.events["yield"].load)
    assert tie.stress >= 400 and tie.strain > 0.002 and 800 < tie.place[0] < 1600
    assert (tie.role, top.role) == ("main tie", "compression bars") and top.stress < 0
    early = result.steel(result.step_at(tie.yield_load / 2))[0]
    assert early.yield_load is None and early.stress == approx(200e3 * early.strain, rel=1e-4)
    assert result.failure.gave_way.startswith("the =tie yielded")
    result.save(tmp_path, pictures=False)
    rows = list(csv.DictReader((tmp_path / "bars.csv").read_text().splitlines()))
    assert [row["name"] for row in rows] == ["'=tie", "bars[2]", "links"]
    assert float(rows[0]["yield_load_kN"]) == approx(tie.yield_load)


def test_only_the_stretched_outer_bars_are_the_main_tie(beam):
    """The bar under the opening is as near the soffit as a second layer would be."""
    result = beam(
        openings=[dict(x=700, y=450, width=400, height=350)],
        bars=[
            dict(name="bottom", y=60, area=3000, **STEEL),
            dict(name="trimming", y=230, from_=300, to=1100, area=600, **STEEL),
            dict(name="top", y=850, area=150, **STEEL),
        ],
        analysis=dict(type="linear"),
    )
    assert [steel.name for steel in result.steel() if steel.role == "main tie"] == ["bottom"]


def test_without_bars_there_are_no_main_bars(beam):
    result = beam(bars=[], stirrups=[dict(ratio=0.01, angle=0, **STEEL)], stages=[dict(load=10)])
    assert event_name(result.raw, "yield") == "steel yields"


@pytest.mark.parametrize("kind", ["static", "dynamic"])
def test_a_stored_result_of_the_first_format_gives_its_steel(kind):
    result = deepbeam.load(STORED / kind)
    assert result.steel()[0].name == "bars[1]" and result.gauges == {}
    assert result.failure is None or result.failure.gave_way
