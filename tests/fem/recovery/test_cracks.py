import numpy as np
import pytest
import shapely

from mesh.shapes import concrete_shape


@pytest.mark.parametrize("mesh", [dict(size=75), dict(size=40), dict(elements="quadrilaterals")])
def test_a_single_crack_is_as_wide_as_its_faces_have_moved_apart(beam, mesh):
    """So little steel that one crack opens, under the load."""
    result = beam(bars=[dict(y=70, area=150, fy=500)], mesh=mesh, stages=[dict(deflection=1.0)])
    cracks = result.cracks(-1)
    widths = [
        np.interp(350, *np.array(sorted(zip(c.points[:, 1], c.widths, strict=True))).T, 0, 0)
        for c in cracks
    ]
    left, right = result.probe([800, 1600], 350, step=-1).displacement[:, 0]
    assert sum(widths) == pytest.approx(right - left, rel=0.12)
    widest = max(cracks, key=lambda crack: crack.width)
    assert widest.kind == "flexural" and widest.angle == pytest.approx(90, abs=10)
    assert np.ptp(widest.points[:, 1]) > 0.7 * 900


def test_a_deep_beam_has_a_few_long_cracks_of_both_kinds(example):
    cracks = example("g33s31").cracks()
    lengths = np.array([shapely.LineString(crack.points).length for crack in cracks])
    assert 4 <= len(cracks) <= 30 and np.median(lengths) > 9 / 4
    between_loads = [crack for crack in cracks if abs(crack.points[:, 0].mean() - 14) < 3]
    assert {crack.kind for crack in between_loads} == {"flexural"}
    assert min(crack.load for crack in between_loads) < 1.1 * cracks[0].load
    diagonal = max((c for c in cracks if c.points[:, 0].max() < 14), key=lambda c: len(c.points))
    assert diagonal.width > 0.5 * max(crack.width for crack in cracks)
    assert diagonal.kind == "diagonal" and 25 < diagonal.angle < 60
    assert np.ptp(diagonal.points[:, 1]) > 9 / 2


def test_a_crack_keeps_its_number_its_load_and_its_line(example):
    result = example("unload_reload")
    earlier = {}
    for step in range(0, len(result.curve.load), 3):
        cracks = {crack.number: crack for crack in result.cracks(step)}
        for number, old in earlier.items():
            assert cracks[number].load == old.load
            assert set(map(tuple, old.points)) <= set(map(tuple, cracks[number].points))
        assert all(c.load <= result.curve.load[: step + 1].max() for c in cracks.values())
        earlier = cracks
    assert earlier and not result.cracks(0)


def test_cracks_close_on_unloading(example):
    result = example("unload_reload")
    stage = result.raw.curve.stage
    loaded, unloaded = (result.cracks(np.flatnonzero(stage == k)[-1]) for k in (0, 1))
    assert len(loaded) == len(unloaded)
    assert sum(c.width for c in unloaded) < 0.5 * sum(c.width for c in loaded)


def test_cracks_stay_out_of_openings_and_start_at_their_corners(example):
    result = example("openings")
    geometry = result.raw.model.geometry
    lines = shapely.MultiLineString([crack.points for crack in result.cracks()])
    assert (lines - concrete_shape(geometry).buffer(result.raw.element_size / 4)).is_empty
    distances = shapely.distance(lines, shapely.points(geometry.holes[0]))
    assert np.sort(distances)[1] < result.raw.element_size


def test_a_flexural_failure_yields_the_tie_and_crushes_the_top(beam):
    result = beam(
        beam=dict(length=2400, depth=300, width=250),
        bars=[dict(y=40, area=900, fy=400)],
        stirrups=[dict(ratio=0.008, fy=500)],
        loads=[dict(x=900, plate=100), dict(x=1500, plate=100)],
    )
    (tie,) = [bar for bar in result.yielded_bars() if not bar.smeared]
    assert tie.points[0, 0] < 1000 and tie.points[-1, 0] > 1400 and tie.strain > 400 / 200e3
    assert not result.yielded_bars(result.events["yield"].step - 1)
    assert any(zone.outline[:, 1].max() == 300 for zone in result.crushed_zones(-1))
    assert not result.crushed_zones(result.events["flexural_crack"].step)
