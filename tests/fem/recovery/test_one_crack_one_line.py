"""A band of cracked concrete is drawn as one line, as wide as the band has opened, on any mesh."""

from dataclasses import fields, replace
from functools import cache

import numpy as np
import pytest
import shapely

from fem.recovery import Recovery

OPENING = 2.0
STRAIGHT = [(300, 0), (1400, 900)]
KINKED = [(400, 0), (750, 450), (1450, 900)]


@pytest.fixture(scope="module")
def uncracked(beam):
    analysis = dict(type="linear", symmetry=False)
    return cache(lambda size: beam(mesh=dict(size=size), analysis=analysis).raw)


def with_bands(solution, *bands):
    """One step for each (path, breadth, opening). The strain falls off linearly from the path."""
    xy, blank = solution.layout.point_xy, solution.frame(0)
    stored = {0: blank}
    for step, (path, breadth, opening) in enumerate(bands, start=1):
        legs = np.stack([path[:-1], path[1:]], axis=1)
        distance = shapely.distance(shapely.linestrings(legs)[:, None], shapely.points(xy))
        strain = 2 * opening / breadth * np.maximum(1 - 2 * distance.min(axis=0) / breadth, 0)
        run = np.diff(path, axis=0)[distance.argmin(axis=0)]
        normal = np.arctan2(run[:, 1], run[:, 0]) - np.pi / 2
        tensor = np.column_stack([np.cos(normal) ** 2, np.sin(normal) ** 2, np.sin(2 * normal)])
        stored[step] = replace(
            blank,
            strain=strain[:, None] * tensor,
            crack_width=strain * solution.element_size,
            crack_angle=normal,
        )
    curve, rows = solution.curve, np.minimum(list(stored), 1)
    columns = {f.name: getattr(curve, f.name)[rows] for f in fields(curve) if f.name != "histories"}
    rising = dict.fromkeys(["load", "deflection"], np.arange(len(stored), dtype=float))
    return Recovery(replace(solution, stored=stored, curve=replace(curve, **columns | rising)))


def assert_stands_for(crack, path, size):
    assert shapely.hausdorff_distance(*map(shapely.LineString, (crack.points, path))) < size
    middle = np.abs(crack.points[:, 1] - 450) < 250
    assert crack.widths[middle] == pytest.approx(OPENING, rel=0.1)
    assert crack.width == pytest.approx(OPENING, rel=0.1)


@pytest.mark.parametrize("size", [56, 28])
@pytest.mark.parametrize("path", [STRAIGHT, KINKED])
@pytest.mark.parametrize("elements", [2, 4, 7])
def test_a_band_is_one_line_with_its_whole_opening(uncracked, size, path, elements):
    (crack,) = with_bands(uncracked(size), (path, elements * size, OPENING)).cracks()
    assert_stands_for(crack, path, 56)


@pytest.mark.parametrize("size", [56, 28])
def test_a_band_that_shifts_as_it_opens_is_drawn_where_it_ends(uncracked, size):
    shifted = [(np.add(STRAIGHT, [x, 0]), 300, part * OPENING) for x, part in [(130, 0.1), (0, 1)]]
    recovery = with_bands(uncracked(size), *shifted)
    (early,), (late,) = recovery.cracks(1), recovery.cracks(2)
    assert_stands_for(late, STRAIGHT, 56)
    assert np.median(early.widths) == pytest.approx(0.1 * OPENING, rel=0.05)


def test_a_crack_does_not_show_before_its_own_concrete_has_cracked(uncracked):
    upright = [(900, 0), (900, 250)]
    recovery = with_bands(uncracked(56), (upright, 112, 0.2), (STRAIGHT, 200, OPENING))
    assert [crack.kind for crack in recovery.cracks(1)] == ["flexural"]
    assert [crack.kind for crack in recovery.cracks(2)] == ["flexural", "diagonal"]


def parting(result, crack, step, gauge):
    """How far the concrete has moved apart, square to the middle of the crack."""
    middle = len(crack.points) // 2
    dx, dy = crack.points[middle + 2] - crack.points[middle - 2]
    normal = np.array([-dy, dx]) / np.hypot(dx, dy)
    ends = crack.points[middle] + np.outer([-gauge / 2, gauge / 2], normal)
    near, far = result.probe(*ends.T, step=step).displacement
    return crack.widths[middle], (far - near) @ normal


@pytest.mark.slow
@pytest.mark.parametrize("stirrups", [None, [dict(ratio=0.003, fy=500)]])
def test_the_diagonal_crack_of_a_deep_beam_is_the_same_on_a_finer_mesh(si_beam, stirrups):
    model = si_beam.with_values({"bars.1.area": 2500, "stirrups": stirrups})
    results = [model.with_values({"mesh.size": size}).run() for size in (62.5, 31.25)]
    deflection = min(result.curve.deflection[result.peak_step] for result in results)
    widths = []
    for result in results:
        step = int(np.abs(result.curve.deflection - deflection).argmin())
        left = [crack for crack in result.cracks(step) if crack.points[:, 0].mean() < 1400]
        *_, second, main = sorted(left, key=lambda crack: crack.width)
        assert main.kind == "diagonal" and second.width < 0.4 * main.width
        assert main.points[:, 1].min() < 100 and main.points[:, 1].max() > 850
        width, moved = parting(result, main, step, gauge=500)
        assert width == pytest.approx(moved, rel=0.15)
        widths.append(main.width)
    assert widths[1] == pytest.approx(widths[0], rel=0.2)
