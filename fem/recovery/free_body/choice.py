"""Which line a free body is cut along."""

from __future__ import annotations

import numpy as np

from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError, NotApplicable
from fem.recovery.free_body.path import Path, path_along
from fem.recovery.records import Crack, Failure
from fem.recovery.solved_member import SolvedMember

CANDIDATES = 12  # the cracks that open most


def chosen_path(
    member: SolvedMember, cracks: list[Crack], line: int | Floats | None, failure: Failure | None
) -> Path:
    """`line` is its points, the number of a crack, or None for the critical crack."""
    if isinstance(line, np.ndarray):
        return path_along(member, line, is_traced=False)
    if not cracks:
        raise NotApplicable("The member has no crack. Give the points of a line to cut it along.")
    if line is None:
        return _critical(member, cracks, failure)
    if not 1 <= line <= len(cracks):
        raise InputError(f"crack: there is no crack {line}; give one from 1 to {len(cracks)}.")
    return path_along(member, cracks[line - 1].points, is_traced=True)


def _critical(member: SolvedMember, cracks: list[Crack], failure: Failure | None) -> Path:
    """That with the most shear times inclined opening. One far from the failure counts for less."""

    def opening(crack: Crack) -> float:
        run = np.diff(crack.points, axis=0)
        inclined = crack.widths[1:] @ (np.abs(run.prod(axis=1)) / (np.hypot(*run.T) + 1e-9))
        away = np.hypot(*(crack.points - failure.place).T).min() if failure else 0.0
        return float(inclined / (1 + (away / member.depth) ** 2))

    applied = member.node_forces(member.cell_forces(member.frame(member.default_step)))
    loaded = np.flatnonzero(np.abs(applied).max(axis=1) > 1e-4 * np.abs(applied).max())
    scored = []
    for crack in sorted(cracks, key=opening, reverse=True)[:CANDIDATES]:
        path = path_along(member, crack.points, is_traced=True)
        own = loaded[path.distances(member.layout.nodes[loaded]) > 0]
        scored.append((opening(crack) * abs(applied[own, path.across].sum()), path))
    most = max(score for score, _ in scored)
    images = (path for score, path in scored if score >= 0.98 * most)
    return min(images, key=lambda path: path.points[:, 0].mean())  # of two mirror images, the left
