"""The steel that each path of a crack crosses."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from deepbeam_base.arrays import Floats, Ints
from fem.cracking.crack_paths import CutCells
from fem.cracking.steel_strength import holding_stress
from fem.discretisation.discretise import Discretisation
from mesh.cells import centres, cross
from mesh.shapes import distance_to_faces, faces

ALIKE = np.pi / 18  # bars within this angle of each other run in one direction


@dataclass(frozen=True)
class CrossingSteel:
    """An entry for each bar that a path crosses, and for the smeared steel in each cell it cuts."""

    path: Ints
    position: Floats  # along the path, from 0 to 1
    angle: Floats
    embedment: Floats  # the distance along the steel to the nearer face
    strength: Floats  # area times fy
    stiffness: Floats  # area times E
    prestress: Floats  # area times its prestress


def steel_directions(discretisation: Discretisation) -> Floats:
    """The few angles at which the member's steel runs."""
    model, steel = discretisation.model, discretisation.steel
    angle = np.r_[steel.angle, [web.angle for web in model.web_steel]]
    area = np.array([bar.area for bar in model.bars])[steel.bar]
    weight = np.r_[area * steel.length, np.ones(len(model.web_steel))]
    group = np.unique(np.rint(angle / ALIKE) % round(np.pi / ALIKE), return_inverse=True)[1]
    sin, cos = (np.bincount(group, weight * part(2 * angle)) for part in (np.sin, np.cos))
    return np.arctan2(sin, cos) / 2


def crossing_steel(discretisation: Discretisation, paths: Floats, cut: CutCells) -> CrossingSteel:
    model, layout, steel = discretisation.model, discretisation.solved, discretisation.steel
    outline, run = faces(shapely.Polygon(model.geometry.outline)), paths[:, 1] - paths[:, 0]

    def embedment(points: Floats, way: Floats) -> Floats:
        return np.minimum(*(distance_to_faces(points, sign * way, outline) for sign in (1, -1)))

    pieces = shapely.STRtree(shapely.linestrings(steel.ends))
    path, piece = pieces.query(shapely.linestrings(paths), predicate="intersects")
    way = (steel.ends[piece, 1] - steel.ends[piece, 0]) / steel.length[piece, None]
    skew = cross(run[path], way)
    position = cross(steel.ends[piece, 0] - paths[path, 0], way) / np.where(skew, skew, np.inf)
    reach = embedment(paths[path, 0] + position[:, None] * run[path], way)
    stresses = [(holding_stress(bar), bar.steel.E, bar.prestress) for bar in model.bars]
    forces = np.reshape(stresses, (-1, 3)).T * [bar.area for bar in model.bars]
    entries = [(path, position, steel.angle[piece], reach, *forces[:, steel.bar[piece]])]

    for web, ratio in zip(model.web_steel, layout.web_ratio, strict=True):
        way = np.array([np.cos(web.angle), np.sin(web.angle)])
        sine = np.abs(cross(run, way)) / np.linalg.norm(run, axis=1)
        area = (ratio * layout.thickness)[cut.cell] * cut.length * sine[cut.path]
        reach = embedment(centres(layout.nodes, layout.cells), way)[cut.cell]
        forces = np.outer((web.steel.fy, web.steel.E, 0.0), area)
        entries.append((cut.path, cut.position, np.full(len(area), web.angle), reach, *forces))
    return CrossingSteel(*map(np.concatenate, zip(*entries, strict=True)))
