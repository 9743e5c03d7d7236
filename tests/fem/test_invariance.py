"""What must not change the answer."""

from dataclasses import fields, replace

import numpy as np
import pytest
from scipy.spatial import KDTree

from constitutive.properties import Bond, Steel
from fem.discretisation.symmetry import find_symmetry
from fem.model import Bar, WebSteel
from fem.solution import Frame
from fem.solve import solve
from mesh.mesh import PLATE

STEEL = Steel.with_defaults(500.0)


def turned(model, angle):
    cos, sin = np.cos(angle), np.sin(angle)

    def turn(*points):
        return tuple((cos * x - sin * y, sin * x + cos * y) for x, y in points)

    def contact(part):
        start, end = turn(part.contact.start, part.contact.end)
        return replace(part.contact, start=start, end=end)

    return replace(
        model,
        geometry=replace(model.geometry, outline=turn(*model.geometry.outline)),
        supports=tuple(
            replace(s, contact=contact(s), fixed=turn(*s.fixed)) for s in model.supports
        ),
        loads=tuple(
            replace(load, contact=contact(load), direction=turn(load.direction)[0])
            for load in model.loads
        ),
        bars=tuple(replace(bar, points=turn(*bar.points)) for bar in model.bars),
        web_steel=tuple(replace(web, angle=web.angle + angle) for web in model.web_steel),
        analysis=replace(model.analysis, gauge=turn(model.analysis.gauge)[0]),
    )


def loads_at(deflections, result):
    rising = slice(result.peak_step + 1)
    return np.interp(deflections, result.curve.deflection[rising], result.curve.load[rising])


def test_turning_the_whole_model_changes_nothing(beam):
    model = beam(analysis={"symmetry": False})
    upright, leaning = solve(model), solve(turned(model, 0.6))
    assert leaning.capacity == pytest.approx(upright.capacity, rel=5e-3)  # round-off: 2e-3
    assert upright.frame(6).crack_width.any()
    assert leaning.curve.load[:7] == pytest.approx(upright.curve.load[:7], rel=1e-5)
    # Later, round-off decides which of two equal cracks opens first.
    at = np.linspace(0.2, 0.9, 8) * upright.curve.deflection[upright.peak_step]
    assert loads_at(at, leaning) == pytest.approx(loads_at(at, upright), rel=0.01)


def test_half_and_whole_yield_alike_until_the_hinge_crushes(beam):
    half, whole = solve(beam(300.0)), solve(beam(300.0, analysis={"symmetry": False}))
    cracking, yielded = (
        [0.5, 1.0],
        [3.0, 6.0],
    )  # mm; cracks open one by one, at slightly other steps
    assert loads_at(cracking, half) == pytest.approx(loads_at(cracking, whole), rel=0.03)
    assert loads_at(yielded, half) == pytest.approx(loads_at(yielded, whole), rel=0.01)
    # The half crushes one band at midspan; the whole may spread it over two, as on another mesh.
    assert half.capacity == pytest.approx(whole.capacity, rel=0.05)


def test_half_and_whole_have_one_capacity_in_shear(beam):
    half, whole = solve(beam()), solve(beam(analysis={"symmetry": False}))
    assert half.unknowns < 0.55 * whole.unknowns
    assert half.capacity == pytest.approx(whole.capacity, rel=0.01)


def test_a_half_unfolds_into_the_fields_of_the_whole(beam):
    bars = (
        Bar("tie", ((0.0, 60.0), (1400.0, 60.0)), 900.0, STEEL, 20.0, bond=Bond()),
        Bar("on the axis", ((700.0, 20.0), (700.0, 380.0)), 100.0, STEEL),
        Bar("rising", ((100.0, 30.0), (900.0, 370.0)), 200.0, STEEL),
        Bar("its image, backwards", ((500.0, 370.0), (1300.0, 30.0)), 200.0, STEEL),
        Bar("left", ((310.0, 10.0), (310.0, 390.0)), 80.0, STEEL, 10.0, bond=Bond()),
        Bar("right", ((1090.0, 10.0), (1090.0, 390.0)), 80.0, STEEL, 10.0, bond=Bond()),
    )
    webs = tuple(WebSteel("web", 0.004, angle, STEEL) for angle in (np.pi / 4, 3 * np.pi / 4))
    half, whole = (
        solve(beam(bars=bars, web_steel=webs, analysis={"type": "linear", "symmetry": symmetry}))
        for symmetry in (True, False)
    )
    assert half.mirror and not whole.mirror

    def places(layout):  # a plate's nodes lie on the concrete's, and are told apart by a third axis
        of_plates = np.isin(np.arange(len(layout.nodes)), layout.cells[layout.region == PLATE])
        return np.c_[layout.nodes, of_plates]

    nodes = KDTree(places(half.layout)).query(places(whole.layout))[1]
    points = KDTree(half.layout.point_xy).query(whole.layout.point_xy)[1]
    assert half.layout.piece_ends == pytest.approx(whole.layout.piece_ends, abs=1e-6)
    assert half.curve.reactions == pytest.approx(whole.curve.reactions, abs=1.0)
    ours, theirs = half.frame(1), whole.frame(1)
    order = dict(displacement=nodes, strain=points, stress=points, web_stress=np.s_[:, points])
    for name, rows in (order | dict(bar_stress=np.s_[:], bar_slip=np.s_[:])).items():
        wanted = getattr(theirs, name)
        assert getattr(ours, name)[rows] == pytest.approx(
            wanted, abs=1e-4 * float(np.abs(wanted).max())
        )
    own = ours.displacement[half.layout.cells[half.layout.point_cell]].reshape(-1, 8)
    strain = np.einsum("pij,pj->pi", half.layout.point_strain_matrix, own)
    assert strain == pytest.approx(ours.strain, abs=1e-9)
    assert all(np.isfinite(getattr(ours, field.name)).all() for field in fields(Frame))


def test_a_model_that_is_nearly_symmetric_is_solved_whole(beam):
    model = beam()
    first, second = model.loads
    assert find_symmetry(model)
    for change in (
        dict(loads=(first, replace(second, force=1.01 * second.force))),
        dict(loads=tuple(replace(load, direction=(0.6, -0.8)) for load in model.loads)),
        dict(bars=(replace(model.bars[0], points=((0.0, 60.0), (1390.0, 60.0))),)),
        dict(bars=(replace(model.bars[0], bond=Bond(ends=("free", "hooked"))),)),
        dict(web_steel=(replace(model.web_steel[0], angle=np.pi / 4),)),
        dict(supports=(model.supports[0], replace(model.supports[1], settlement=1.0))),
    ):
        assert find_symmetry(replace(model, **change)) is None


def test_shifting_a_bar_off_an_element_edge_changes_nothing(beam):
    capacities = [
        solve(beam(bars=(Bar("tie", ((0.0, y), (1400.0, y)), 1500.0, STEEL),))).capacity
        for y in (50 - 1e-6, 50.0, 50 + 1e-6)
    ]
    assert capacities == pytest.approx([capacities[1]] * 3, rel=1e-3)
