"""Reads a strut-and-tie model from the solved fields of any member.

1. `setting`: the loads as point forces, the compression as a price, and the steel's forces.
2. `search`: the truss of least `cost`. A linear `programme` chooses it from the `ground` structure,
   and then moves its nodes after each of the `edits` that `simplify` tries.
3. `members`: the steel of each tie, and the width and stress of each strut.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from deepbeam_base.arrays import Floats, Ints
from deepbeam_base.errors import NotApplicable
from fem.recovery.records import Fields
from fem.recovery.smoothing import Smoother
from fem.recovery.truss.members import steel_along, strut_sections, tie_steel
from fem.recovery.truss.records import StrutAndTie, TrussMember, TrussNode
from fem.recovery.truss.search.simplify import first_truss, improved
from fem.recovery.truss.search.statics import pulls
from fem.recovery.truss.search.truss import CONCRETE_TIE, FREE, STRUT, Truss
from fem.recovery.truss.setting.grid import lengths, nearest
from fem.recovery.truss.setting.setting import Setting
from mesh.geometry import Point

MOST_MEMBERS = 40  # or four for each load and reaction, where there are many
UNFAIR = 0.5  # with more of its tension left to concrete, a truss misleads
LOCKED_IN = 0.4  # and so it does with less of its bars' force than this
FEW_TIES = 0.2  # of the struts' force times length: the least that the ties' is taken to be


def find_strut_and_tie(smoother: Smoother, fields: Fields, step: int) -> StrutAndTie:
    setting = Setting(smoother.member, step)
    if (truss := first_truss(setting)) is None:
        raise NotApplicable("No truss within the concrete balances the loads at this step.")
    on_bars = lengths(truss.ends) * setting.is_bar(truss.kind)
    if truss.size @ on_bars < LOCKED_IN * steel_along(setting, truss) @ on_bars:
        raise NotApplicable(
            "No fair truss exists: at this step the force in the steel comes from prestress or "
            "earlier yielding, and not from the loads."
        )
    truss, loads, reactions = _whole(setting, improved(setting, truss))
    steel, length = steel_along(setting, truss), lengths(truss.ends)
    tension, compression = truss.size * (truss.sign > 0), truss.size * (truss.sign < 0)
    left = np.maximum(tension - steel, 0) @ length
    share = float(left / max(tension @ length, FEW_TIES * compression @ length))
    if share > UNFAIR:
        raise NotApplicable(
            f"No fair truss exists: it would leave {share:.0%} of its tension to the concrete. "
            "The member is uncracked at this step, or has no steel where it needs a tie."
        )
    if len(truss.size) > max(MOST_MEMBERS, 4 * len(truss.loaded)):
        raise NotApplicable("No small truss within the concrete balances the loads at this step.")
    nodes = [TrussNode(*map(_point, row)) for row in zip(truss.xy, loads, reactions, strict=True)]
    sections, members = strut_sections(smoother, fields, truss, setting.depth), []
    for index in np.lexsort((*truss.ends.mean(axis=1).round(3).T[::-1], truss.kind == STRUT)):
        first, second = sorted(truss.joins[index].tolist())
        force = float(truss.sign[index] * truss.size[index])
        shared = (first, second), nodes[first].place, nodes[second].place, force
        if force < 0:
            width, ratio = sections[index].tolist()
            members.append(TrussMember("strut", *shared, width=width, stress_ratio=ratio))
        elif truss.kind[index] == CONCRETE_TIE:
            members.append(TrussMember("concrete tie", *shared))
        else:
            members.append(TrussMember("tie", *shared, *tie_steel(setting, truss, index, steel)))
    return StrutAndTie(tuple(nodes), tuple(members), share)


def _whole(setting: Setting, truss: Truss) -> tuple[Truss, Floats, Floats]:
    """Mirrored if it is a half, and numbered from the left; with each node's load and reaction."""
    count = len(truss.xy)
    applied = np.zeros((count, 2, 2))
    np.add.at(applied, truss.loaded, [(action.load, action.reaction) for action in setting.actions])
    held = np.array([index != FREE and not setting.edges[index].is_axis for index in truss.edge])
    applied[held, 1] = -(pulls(truss) @ truss.size + applied[:, 0])[held]
    if setting.axis is not None:
        on_axis = np.abs(truss.xy[:, 0] - setting.axis) < 1e-5 * setting.depth
        image = np.where(on_axis, 0, count) + np.arange(count)
        applied = np.concatenate([applied, 0 * applied])
        applied[image] += applied[:count] * [-1, 1]
        loaded = np.flatnonzero(applied.any(axis=(1, 2)))
        truss = replace(
            truss.with_members(image[truss.joins], _mirrored_steel(setting, truss), truss.size),
            xy=np.vstack([truss.xy, truss.xy * [-1, 1] + [2 * setting.axis, 0]]),
            edge=np.full(2 * count, FREE),
            loaded=loaded,
        ).tidied()
        applied, given = np.zeros((len(truss.xy), 2, 2)), applied[loaded]
        applied[truss.loaded] = given
    order = np.lexsort(truss.xy.round(3).T[::-1])
    truss = replace(truss, xy=truss.xy[order], joins=np.argsort(order)[truss.joins])
    return truss, applied[order, 0], applied[order, 1]


def _mirrored_steel(setting: Setting, truss: Truss) -> Ints:
    """That of each member's image: other bars, unless its own run right across."""
    assert setting.axis is not None
    images, steel = truss.ends * [-1, 1] + [2 * setting.axis, 0], truss.kind.copy()
    for index in np.flatnonzero(steel >= 0):
        if setting.is_bar(steel[index]):
            away = nearest(images[index], setting.bar_ends)[1]
            steel[index] = np.linalg.norm(away, axis=2).sum(axis=0).argmin()
        else:
            aside = setting.across[len(setting.bars) :] @ (images[index, 1] - images[index, 0])
            steel[index] = len(setting.bars) + np.abs(aside).argmin()
    return steel


def _point(pair: Floats) -> Point:
    return float(pair[0]) + 0.0, float(pair[1]) + 0.0
