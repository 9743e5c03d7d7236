"""Any cut of any member obeys statics, and so do the arrows drawn on it."""

import re

import numpy as np
import pytest
import shapely
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

import deepbeam
from deepbeam.views.marks import Label
from deepbeam.views.page.scenes import SceneBuilder
from fem.recovery import Recovery
from mesh.cells import cross
from mesh.shapes import concrete_shape

FACES = ["top", "bottom", "left", "right"]
quick = settings(
    max_examples=40, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)


@st.composite
def members(draw, directions=("down", "up", "left", "right", [1, -2])):
    """On two bearings of any kind, or held along any face, under loads of every kind."""
    length, depth = draw(st.integers(1000, 3000)), draw(st.integers(600, 1500))
    held = draw(st.sampled_from([None, *FACES]))
    supports = [dict(face=held, fix="xy")]
    if held is None:
        kind = draw(st.sampled_from([dict(plate=100), dict(pad=150), dict(plate=0)]))
        supports = [dict(x=100, **kind), dict(x=length - 100, **kind)]
    loads = []
    for _ in range(draw(st.integers(1, 4))):
        face = draw(st.sampled_from([face for face in FACES if face != (held or "bottom")]))
        axis, size = ("x", length) if face in FACES[:2] else ("y", depth)
        places = [
            {},
            dict(from_=0.13 * size, to=0.41 * size),
            {axis: 0.6 * size, "plate": 100},
            {axis: 0.8 * size, "pad": 90},
            {axis: 0.3 * size},
        ]
        force, direction = draw(st.integers(20, 200)), draw(st.sampled_from(directions))
        loads.append(
            dict(face=face, force=force, direction=direction, **draw(st.sampled_from(places)))
        )
    opening = dict(x=length / 2, y=depth / 2, width=300, height=200)
    return deepbeam.Model(
        units="SI",
        beam=dict(length=length, depth=depth, width=400),
        concrete=dict(fc=30),
        openings=[opening] * draw(st.booleans()),
        bars=[dict(y=60, area=1500, fy=500)],
        supports=supports,
        loads=loads,
        mesh=dict(size=120, elements=draw(st.sampled_from(["regular"] * 3 + ["triangles"]))),
        analysis=dict(type="linear", self_weight=draw(st.booleans())),
    ).run()


def by_statics(raw, start, end, step=-1):
    """N, V and M from what acts on the side with no held face; None if a face is cut."""
    model, tangent = raw.model, (end - start) / np.linalg.norm(end - start)
    normal, middle = np.array([tangent[1], -tangent[0]]), (start + end) / 2
    shape = concrete_shape(model.geometry)
    forces = [*raw.curve.reactions[step]]
    forces += [
        f * np.array(load.direction)
        for f, load in zip(raw.curve.forces[step], model.loads, strict=True)
    ]
    stretches = (support.contact for support in model.supports if not support.contact.is_bearing)
    held = [shapely.LineString([c.start, c.end]) for c in stretches if c.start != c.end]
    for side in (-1, 1):
        ends = middle + np.outer([-1e5, 1e5], tangent)
        half = shapely.Polygon([*ends, *(ends[::-1] + 1e5 * side * normal)])
        if not any((half & face).length for face in held):
            break
    else:
        return None
    acting = []
    for index, (contact, force) in enumerate(zip(model.contacts, forces, strict=True)):
        line = shapely.LineString([contact.start, contact.end])
        if contact.plate and index >= len(model.supports):  # a load drags on the face itself
            along = np.subtract(contact.end, contact.start) / line.length
            drag = (force @ along) * along
            force = force - drag
            if (part := line & half).length:
                acting.append((part.centroid.coords[0], drag * part.length / line.length))
        if contact.plate:  # its pin is a third of its length from the face
            x, y = np.subtract(contact.end, contact.start) / 3
            pins = np.array(contact.centre) + np.array([[y, -x], [-y, x]])
            pin = pins[~shapely.contains_xy(shape, *pins.T)][0]
            acting.append((pin, force * half.contains(shapely.Point(pin))))
        elif not line.length:
            acting.append((contact.start, force * half.contains(shapely.Point(contact.start))))
        elif (part := line & half).length:
            acting.append((part.centroid.coords[0], force * part.length / line.length))
    if model.analysis.self_weight and (part := shape & half).area:
        weight = 9806.65 * model.concrete.density * model.thickness * part.area
        acting.append((part.centroid.coords[0], [0, -weight]))
    places, loads = np.array(acting or [(middle, (0, 0))]).transpose(1, 0, 2)
    total, moment = side * loads.sum(axis=0), side * cross(places - middle, loads).sum()
    return total @ normal, -total @ tangent, moment


def assert_statics(found, expected, raw, share=4e-3):
    load = np.abs(raw.curve.forces).sum(axis=1).max()
    assert np.divide(found, [1, 1, 1000]) == pytest.approx(
        np.divide(expected, [1, 1, 1000]), abs=share * load
    )


@quick
@given(members(), st.integers(0, 2**31))
def test_any_cut_obeys_statics(result, seed):
    raw, random = result.raw, np.random.default_rng(seed)
    size, recovery, checked = np.max(raw.model.geometry.outline, axis=0), Recovery(raw), 0
    lines = [
        recovery.section(axis, at)
        for axis in (0, 1)
        for gap in (0.01, 7.0, 45.0, random.uniform(0, size[axis]))
        for at in (gap, size[axis] - gap)
    ]
    for angle in random.uniform(0, 2 * np.pi, 6):
        along = 4000 * np.array([np.cos(angle), np.sin(angle)])
        lines.append(random.uniform(0.3, 0.7, 2) * size + np.outer([-1, 1], along) / 2)
    for start, end in lines:
        if (expected := by_statics(raw, start, end)) is not None:
            cut, checked = recovery.cut(start, end, -1), checked + 1
            assert_statics((cut.N, cut.V, cut.M), expected, raw)
    assert checked >= 8


@quick
@given(members(directions=("down", "up", [1, -2])))
def test_the_resultants_along_the_span_obey_statics(result):
    raw = result.raw
    assume(raw.model.supports[0].contact.end[1] or len(raw.model.supports) == 2)
    sections, depth = Recovery(raw).lever_arm(-1), np.max(raw.model.geometry.outline, axis=0)[1]
    for index in (0, 1, 2, len(sections.x) // 3, -2, -1):
        x = sections.x[index]
        expected = by_statics(raw, np.array([x, 0.0]), np.array([x, depth]))
        assume(expected is not None)
        assert_statics((sections.N[index], sections.V[index], sections.M[index]), expected, raw)


@pytest.mark.parametrize("y", [0, 10, 20, 50, 990, 1000])
def test_a_walls_shear_holds_right_up_to_its_base_and_its_top(y):
    cut = (
        deepbeam.Model(
            units="SI",
            beam=dict(length=1000, depth=1000, width=200),
            concrete=dict(fc=30),
            supports=[dict(face="bottom", fix="xy")],
            loads=[dict(face="top", direction="right", force=100)],
            analysis=dict(type="linear"),
        )
        .run()
        .cut(y=y)
    )
    assert pytest.approx((100, 100 - y / 10), abs=0.01) == (cut.V, cut.M)


def test_the_base_of_a_cracked_wall_carries_its_capacity(example):
    result = example("squat_wall")
    weight = 2.4 * 9.81 * 3 * (0.15 * 2 + 0.6 * 0.3)
    cut, axial = result.cut(y=0), result.raw.model.loads[0].force / 1000 + weight
    assert pytest.approx((-axial, result.capacity), rel=0.01) == (cut.N, cut.V)


def test_a_cut_along_a_loaded_ledge_is_taken_in_the_concrete(beam):
    outline = [[0, 0], [2000, 0], [2000, 300], [500, 300], [500, 2000], [0, 2000]]
    result = beam(
        beam=dict(outline=outline, width=200),
        supports=[dict(face="bottom", fix="xy")],
        loads=[dict(from_=800, to=1700, force=90)],
        analysis=dict(type="linear"),
    )
    assert pytest.approx(-90, rel=0.03) == result.cut((600, 300), (2000, 300)).N


@quick
@given(members(directions=("down",)))
def test_the_drawn_loads_and_reactions_sum_to_zero(result):
    step = result.steps[-1]
    scene = SceneBuilder(result.raw, Recovery(result.raw), [step]).scene([], step)
    labels = [mark.text for mark in scene.member if isinstance(mark, Label)]
    notes = " ".join(mark.text for mark in scene.page if isinstance(mark, Label))
    upward = [-float(weight) for weight in re.findall(r"Self-weight adds ↓ (\S+)", notes)]
    for label in labels:
        for arrow, size in re.findall(r"(?:([↑↓←→]) )?([\d.]+) kN", label):
            upward.append(float(size) * {"↑": 1, "↓": -1, "": -1}.get(arrow, 0))
    assert sum(upward) == pytest.approx(0, abs=2e-3 * np.abs(upward).sum())
    assert len(upward) > 1
