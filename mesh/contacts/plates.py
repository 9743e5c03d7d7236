"""A bearing plate: a steel block on a face, which acts through a pin at its back."""

from __future__ import annotations

import numpy as np

from deepbeam_base.arrays import Floats, Ints

LAYERS = 2
THICKNESS = 1 / 3  # of the plate's length


def extrude_plate(
    nodes: Floats, base: Ints, centre: Floats, length: float
) -> tuple[Floats, Ints, int]:
    """The new nodes, the cells and the pin of a plate on `base`, a row of boundary nodes.

    The concrete is on the left of the row. The plate shares no node with it: its first nodes lie
    on those of `base`. The pin stands exactly over `centre`.
    """
    row = nodes[base]
    along = (row[-1] - row[0]) / np.linalg.norm(row[-1] - row[0])
    outward = np.array([along[1], -along[0]])
    middle = int(np.linalg.norm(row - centre, axis=1).argmin())
    back = row + THICKNESS * length * outward
    back[middle] += ((centre - row[middle]) @ along) * along
    added = np.vstack([row + (back - row) * layer / LAYERS for layer in range(LAYERS + 1)])
    rows = len(nodes) + np.arange(len(added)).reshape(LAYERS + 1, -1)
    cells = np.stack([rows[:-1, :-1], rows[1:, :-1], rows[1:, 1:], rows[:-1, 1:]], axis=2)
    return added, cells.reshape(-1, 4), int(rows[-1, middle])
