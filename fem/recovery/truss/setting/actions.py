"""Loads, reactions and weight, gathered into the few forces that a truss can take at its nodes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq

from deepbeam_base.arrays import Floats
from fem.recovery.solved_member import SolvedMember
from mesh.cells import cross, project
from mesh.geometry import Contact
from mesh.mesh import PLATE

SAMPLES = 200  # along a contact
SLIVER = 0.15  # of a contact's largest part: a smaller one is not worth a node
FRICTION = 0.25  # of its weight: less thrust on half a base only restrains Poisson's swelling
LIGHT = 0.25  # of the loads: less weight than this joins them, and has no nodes of its own


@dataclass(frozen=True)
class Action:
    """A known force. Its node may lie anywhere near `point` on its line of action."""

    point: Floats
    load: Floats
    reaction: Floats
    run: Floats  # it is spread evenly over this stretch about its point
    on_face: bool = True

    @property
    def force(self) -> Floats:
        return self.load + self.reaction

    def at(self, shares: Floats) -> Floats:
        return self.point + np.outer(shares - 0.5, self.run)


@dataclass(frozen=True)
class HeldEdge:
    """A stretch that holds any node on it. The truss chooses where, but not the resultant."""

    ends: Floats
    directions: Floats  # (1 or 2, 2): along which it holds
    resultant: Floats  # x, y and the moment about its middle; NaN where symmetry leaves it free
    is_axis: bool = False


def find_actions(
    member: SolvedMember, step: int, depth: float, axis: float | None
) -> tuple[list[Action], list[HeldEdge]]:
    """In balance. With an `axis` of symmetry, only those on its left."""
    model, curve, nodes = member.model, member.solution.curve, member.layout.nodes
    outside = member.node_forces(member.cell_forces(member.frame(step)))
    applied = zip(curve.forces[step], model.loads, strict=True)
    forces = [*curve.reactions[step], *(size * np.array(load.direction) for size, load in applied)]
    whole: dict[tuple, Action] = {}
    edges = []
    for index, (contact, force) in enumerate(zip(model.contacts, forces, strict=True)):
        is_reaction, ends = index < len(model.supports), np.array([contact.start, contact.end])
        if contact.is_scattered:
            continue
        if is_reaction and not contact.is_bearing and contact.start != contact.end:
            own = member.contact_nodes[index]
            directions = np.array(model.supports[index].fixed)
            held = outside[own] @ directions.T @ directions
            moment = cross(nodes[own] - contact.centre, held).sum()
            edges.append(HeldEdge(ends, directions, np.array([*force, moment])))
            continue
        if contact.plate and is_reaction:
            ends = ends + _shift_to_pin(member, contact, force, outside)
        key, none = tuple(ends.round(3).ravel()), np.zeros(2)  # all that acts on one bearing is one
        sofar = whole.get(key, Action(ends.mean(axis=0), none, none, ends[1] - ends[0]))
        if is_reaction:
            whole[key] = replace(sofar, reaction=sofar.reaction + force)
        else:
            whole[key] = replace(sofar, load=sofar.load + force)

    least = 1e-3 * member.total_load(step)
    actions = [action for action in whole.values() if np.linalg.norm(action.force) > least]
    middle = (member.low + member.high) / 2
    actions = _with_body_forces(actions, *_body_forces(member, outside), depth, middle)
    if not actions:
        return [], edges
    actions, edges = _balanced(actions, edges, depth)
    held = [
        Action(e.ends.mean(axis=0), np.zeros(2), e.resultant[:2], e.ends[1] - e.ends[0])
        for e in edges
    ]
    actions = [part for one in actions for part in _parts(one, [*actions, *held], depth, axis)]
    return (actions, edges) if axis is None else _left_half(member, actions, edges, axis, outside)


def _shift_to_pin(member: SolvedMember, contact: Contact, force: Floats, outside: Floats) -> Floats:
    """An inclined reaction on the back of a plate meets the concrete off the plate's centre."""
    layout, run = member.layout, np.subtract(contact.end, contact.start)
    if abs(cross(run, force)) <= 0.2 * np.linalg.norm(run) * np.linalg.norm(force):
        return np.zeros(2)
    steel = np.unique(layout.cells[layout.region == PLATE])
    offsets = layout.nodes[steel] - contact.centre
    near = (np.abs(offsets @ run) < 0.25 * run @ run) & (np.abs(cross(run, offsets)) < run @ run)
    pin = offsets[np.argmax(near * np.linalg.norm(outside[steel], axis=1))]
    return run * cross(pin, force) / cross(run, force)


def _body_forces(member: SolvedMember, outside: Floats) -> tuple[Floats, Floats]:
    """Places and forces of what acts on no one stretch: weight, inertia and scattered groups."""
    layout, contacts = member.layout, member.model.contacts
    if not member.is_dynamic and not any(contact.is_scattered for contact in contacts):
        mass = member.point_mass
        return layout.point_xy, np.outer(mass / mass.sum(), [0.0, -member.self_weight])
    free = np.ones(len(layout.nodes), bool)
    free[layout.cells[layout.region == PLATE]] = False
    for contact, own in zip(contacts, member.contact_nodes, strict=True):
        free[own] &= contact.is_scattered
    return layout.nodes[free], outside[free]


def _shear(action: Action, acting: list[Action], shares: Floats) -> Floats:
    """On sections square to an action's stretch, at these shares of the way along it."""
    scale = action.run / (action.run @ action.run)
    middles = np.array([(other.point - action.point) @ scale + 0.5 for other in acting])
    spans = np.array([abs(other.run @ scale) + 1e-9 for other in acting])
    behind = np.clip((shares[:, None] - middles) / spans + 0.5, 0, 1)
    forces = np.array([other.force for other in acting])
    return behind @ cross(action.run, forces) / np.linalg.norm(action.run)


def _reversals(action: Action, acting: list[Action]) -> list[float]:
    """Where the shear plainly changes sign."""
    shares, found = np.linspace(0, 1, SAMPLES + 1), []
    shear = _shear(action, acting, shares)
    clear = np.flatnonzero(np.abs(shear) > 0.04 * np.linalg.norm(action.force))
    for before, after in pairwise(clear):
        if shear[before] * shear[after] < 0:
            bounds = shares[before], shares[after]
            found.append(brentq(lambda at: _shear(action, acting, np.array([at]))[0], *bounds))
    return found


def _parts(action: Action, acting: list[Action], depth: float, axis: float | None) -> list[Action]:
    """Divided where the shear changes sign, so that each part goes one way; none is long."""
    run, first = action.run, action.point - action.run / 2
    length, breaks = float(np.linalg.norm(run)), [0.0, 1.0]
    if length:
        breaks[1:1] = _reversals(action, acting)
        while (sizes := np.diff(breaks)).min() < SLIVER * sizes.max():
            del breaks[int(np.clip(sizes.argmin(), 1, len(breaks) - 2))]
        if axis is not None and run[0] and 0 < (middle := (axis - first[0]) / run[0]) < 1:
            apart = (at for at in breaks[1:-1] if abs(at - middle) > 0.02)
            breaks = sorted([0.0, middle, 1.0, *apart])
    longest = max(1.2 * depth, length / 6)
    actions = []
    for start, end in pairwise(breaks):
        count = max(int(np.ceil((end - start) * length / longest)), 1)
        share = (end - start) / count
        load, reaction = share * action.load, share * action.reaction
        for point in action.at(start + share * (np.arange(count) + 0.5)):
            actions.append(Action(point, load, reaction, share * run, action.on_face))
    return actions


def _with_body_forces(
    actions: list[Action], places: Floats, body: Floats, depth: float, middle: Floats
) -> list[Action]:
    size = np.linalg.norm(body, axis=1)
    loads = sum(float(np.linalg.norm(action.load)) for action in actions)
    if not size.any():
        return actions
    if size.sum() < LIGHT * loads:
        # By x alone, so that the weight keeps its moment.
        x, reach = np.array([(action.point[0], abs(action.run[0]) / 2) for action in actions]).T
        gaps = np.maximum(np.abs(places[:, :1] - x) - reach, 0)
        nearest = gaps < gaps.min(axis=1, keepdims=True) + 1e-6 * depth
        shares = (nearest / nearest.sum(axis=1, keepdims=True)).T @ body
        return [replace(a, load=a.load + share) for a, share in zip(actions, shares, strict=True)]
    block = max(depth, np.ptp(places, axis=0).max() / 4)
    columns = np.floor((places - middle) / block + [0, 0.5])
    group = np.unique(columns, axis=0, return_inverse=True)[1].ravel()
    for own in (group == number for number in range(group.max() + 1)):
        if size[own].sum() > 0.01 * size.sum():
            point = size[own] @ places[own] / size[own].sum()
            actions.append(Action(point, body[own].sum(axis=0), np.zeros(2), np.zeros(2), False))
    return actions


def _balanced(
    actions: list[Action], edges: list[HeldEdge], depth: float
) -> tuple[list[Action], list[HeldEdge]]:
    """Lumping and the solver's residual leave a little over, which the supports take."""
    points = np.array([*(a.point for a in actions), *(e.ends.mean(axis=0) for e in edges)])
    arms = (points - points.mean(axis=0)) / depth
    sizes = np.array([*([*a.force, 0] for a in actions), *(e.resultant for e in edges)])
    sizes[:, 2] /= depth
    effect = np.tile(np.eye(3), (len(points), 1, 1))
    effect[:, 2, 0], effect[:, 2, 1] = -arms[:, 1], arms[:, 0]
    give = np.abs(sizes) + 1e-6 * np.abs(sizes).max()
    give[: len(actions), 2] = 0
    give[: len(actions)] *= np.array([1 if a.reaction.any() else 1e-3 for a in actions])[:, None]
    flexibility = np.einsum("pij,pj,pkj->ik", effect, give, effect)
    over = np.linalg.lstsq(flexibility, np.einsum("pij,pj->i", effect, sizes), rcond=1e-14)[0]
    change = -give * np.einsum("pij,i->pj", effect, over) * [1, 1, depth]
    return [
        replace(a, reaction=a.reaction + by[:2])
        if a.reaction.any()
        else replace(a, load=a.load + by[:2])
        for a, by in zip(actions, change, strict=False)
    ], [
        replace(edge, resultant=edge.resultant + by)
        for edge, by in zip(edges, change[len(actions) :], strict=True)
    ]


def _left_half(
    member: SolvedMember, actions: list[Action], edges: list[HeldEdge], axis: float, outside: Floats
) -> tuple[list[Action], list[HeldEdge]]:
    near = 1e-6 * member.depth
    left = [action for action in actions if action.point[0] < axis - near]
    left += [
        replace(action, load=action.load * [0, 0.5], reaction=action.reaction * [0, 0.5])
        for action in actions
        if abs(action.point[0] - axis) <= near
    ]
    held = []
    for edge in (edge for edge in edges if edge.ends[:, 0].min() < axis):
        if edge.ends[:, 0].max() > axis:
            nodes = member.layout.nodes
            own = (project(nodes, *edge.ends)[1] < 1e3 * near) & (nodes[:, 0] < axis - near)
            thrust, weight = outside[own, 0].sum(), edge.resultant[1] / 2
            resultant = np.array([thrust * (abs(thrust) > FRICTION * abs(weight)), weight, np.nan])
            edge = replace(edge, ends=np.minimum(edge.ends, [axis, np.inf]), resultant=resultant)
        held.append(edge)
    # Lumped weight or inertia may not be quite symmetric.
    over = sum(a.force[1] for a in left) + sum(edge.resultant[1] for edge in held)
    loads = sum(abs(action.load[1]) for action in left) or np.inf
    left = [replace(a, load=a.load - [0, over * abs(a.load[1]) / loads]) for a in left]
    line = np.array([[axis, member.low[1]], [axis, member.high[1]]])
    return left, [*held, HeldEdge(line, np.array([[1.0, 0.0]]), np.full(3, np.nan), is_axis=True)]
