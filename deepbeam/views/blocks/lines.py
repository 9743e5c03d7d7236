"""The parts that are lines in the member's middle plane. Each can be warped by its displacement."""

from __future__ import annotations

from collections.abc import Sequence
from typing import get_args

import numpy as np

from deepbeam.views.blocks.block import Block, Data, in_space, rows_of, words
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import NotApplicable
from fem.recovery import Recovery
from fem.recovery.records import CrackKind


def bars(recovery: Recovery, step: int) -> Block:
    """A cell for each piece of bar, which lies within one element."""
    solution = recovery.solution
    layout, frame, entries = solution.layout, solution.frame(step), solution.model.bars
    moved = layout.piece_shape @ frame.displacement[layout.cells[layout.piece_cell]]
    of_bars = {
        "area": Data(np.array([bar.area for bar in entries], float), "area"),
        "bar": Data(np.arange(len(entries)) + 1),
        "name": words([bar.name for bar in entries]),
    }
    of_pieces = rows_of(of_bars, layout.piece_bar)
    return Block(
        in_space(layout.piece_ends),
        np.arange(2 * len(layout.piece_bar)).reshape(-1, 2),
        {"displacement": Data(in_space(moved), "length")},
        {
            "stress": Data(frame.bar_stress, "stress"),
            "strain": Data(frame.bar_strain),
            "force": Data(frame.bar_stress * of_pieces["area"].values, "force"),
            "slip": Data(frame.bar_slip, "length"),
            **of_pieces,
        },
    )


def cracks(recovery: Recovery, step: int) -> Block:
    found = recovery.cracks(step)
    return _curves(
        recovery,
        step,
        [crack.points for crack in found],
        {"width": Data(np.concatenate([[], *(crack.widths for crack in found)]), "length")},
        {
            "number": Data(np.array([crack.number for crack in found], np.int64)),
            "kind": words([crack.kind for crack in found], get_args(CrackKind)),
            "load": Data(np.array([crack.load for crack in found], float), "force"),
        },
    )


def trajectories(recovery: Recovery, step: int | None) -> Block:
    """For no step there are no curves, but the block still names its data."""
    found = [] if step is None else recovery.trajectories(step)
    return _curves(
        recovery,
        step,
        [curve.points for curve in found],
        {"stress": Data(np.concatenate([[], *(curve.stress for curve in found)]), "stress")},
        {
            "number": Data(np.arange(len(found)) + 1),
            "family": words([curve.family for curve in found], ("tension", "compression")),
        },
    )


def thrust_line(recovery: Recovery, step: int) -> Block:
    try:
        arch = recovery.arch(step)
    except NotApplicable:
        return Block()
    known = np.flatnonzero(np.isfinite(arch.thrust_y))
    runs = np.split(known, np.flatnonzero(np.diff(known) > 1) + 1)
    points = np.column_stack([arch.x, arch.thrust_y])
    forces = {name: getattr(arch, name) for name in ("tie_force", "arch_shear", "beam_shear")}
    data = {name: Data(values[known], "force") for name, values in forces.items()}
    return _curves(recovery, step, [points[run] for run in runs if len(run)], data, {})


def truss(recovery: Recovery, step: int) -> Block:
    try:
        found = recovery.strut_and_tie(step)
    except NotApplicable:
        return Block()
    nodes, members = found.nodes, found.members
    places = np.array([node.place for node in nodes])
    return Block(
        in_space(places),
        np.array([member.nodes for member in members]),
        {
            "load": Data(in_space([node.load for node in nodes]), "force"),
            "reaction": Data(in_space([node.reaction for node in nodes]), "force"),
            "displacement": _displacement(recovery, step, places),
        },
        {
            "force": Data(np.array([member.force for member in members]), "force"),
            "width": Data(np.array([member.width for member in members], float), "length"),
            "stress_ratio": Data(np.array([member.stress_ratio for member in members], float)),
            "kind": words([member.kind for member in members]),
            "name": words([", ".join(member.bars) for member in members]),
        },
    )


def _curves(
    recovery: Recovery,
    step: int | None,
    curves: Sequence[Floats],
    of_points: dict[str, Data],
    of_curves: dict[str, Data],
) -> Block:
    """A cell from each point of a curve to the next."""
    points = np.vstack([np.empty((0, 2)), *curves])
    owner = np.repeat(np.arange(len(curves)), [len(curve) for curve in curves])
    starts = np.flatnonzero(np.diff(owner) == 0)
    return Block(
        in_space(points),
        np.column_stack([starts, starts + 1]),
        of_points | {"displacement": _displacement(recovery, step, points)},
        rows_of(of_curves, owner[starts]),
    )


def _displacement(recovery: Recovery, step: int | None, points: Floats) -> Data:
    """A point outside the concrete moves with the nearest node."""
    moved = recovery.probe(points, step).displacement if len(points) else points
    if (outside := np.isnan(moved[:, 0])).any():
        from scipy.spatial import KDTree

        fields = recovery.fields(step)
        moved[outside] = fields.displacement[KDTree(fields.xy).query(points[outside])[1]]
    return Data(in_space(moved), "length")
