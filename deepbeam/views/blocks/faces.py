"""The parts that are elements of the mesh: the concrete and the bearing plates."""

from __future__ import annotations

import numpy as np

from deepbeam.views.blocks.block import Block, Data, in_space, rows_of, words
from deepbeam.views.layers.contours import FIELDS
from deepbeam_base.arrays import Floats
from fem.recovery import Recovery
from fem.solution import Solution
from mesh.cells import centres, project, without_unused_nodes
from mesh.mesh import PLATE


def real_widths(solution: Solution) -> Floats:
    """Of each cell. Under a narrow bearing, the solver's is only the width that carries it."""
    model, layout = solution.model, solution.layout
    by_region = np.array([model.thickness, *(zone.thickness for zone in model.zones)])
    return np.where(layout.region == PLATE, layout.thickness, by_region[layout.region.clip(0)])


def concrete(recovery: Recovery, step: int) -> Block:
    """Each zone has its own points, because the stress jumps between zones."""
    solution, fields = recovery.solution, recovery.fields(step)
    layout = solution.layout
    of_points = {
        name: Data(each.read(fields), "ratio" if each.kind == "strain" else each.kind)
        for name, each in FIELDS.items()
    }
    of_points["displacement"] = Data(in_space(fields.displacement), "length")  # to warp by
    of_cells = {"width": Data(real_widths(solution), "length"), "zone": Data(layout.region)}
    for index, stress in enumerate(solution.frame(step).web_stress):
        means = np.where(layout.web_ratio[index] > 0, layout.cell_means(stress), np.nan)
        of_cells[f"web_steel_{index + 1}_stress"] = Data(means, "stress")
    own = np.flatnonzero(layout.region != PLATE)
    return Block(in_space(fields.xy), fields.cells, of_points, rows_of(of_cells, own))


def plates(recovery: Recovery, step: int) -> Block:
    """A plate that several loads share has the name of the first, and the force of them all."""
    solution = recovery.solution
    model, layout, curve = solution.model, solution.layout, solution.curve
    if not len(own := np.flatnonzero(layout.region == PLATE)):
        return Block()
    pushes = curve.forces[step, :, None] * [load.direction for load in model.loads]
    plated = [contact.plate for contact in model.contacts]
    forces = np.vstack([curve.reactions[step], pushes])[plated]
    contacts = [contact for contact in model.contacts if contact.plate]
    ends = np.array([(contact.start, contact.end) for contact in contacts], float)
    middles = ends.mean(axis=1)
    shared = np.linalg.norm(middles[:, None] - middles, axis=2) < 1e-3 * solution.element_size
    distance = project(centres(layout.nodes, layout.cells[own])[:, None], ends[:, 0], ends[:, 1])[1]
    of_plates = {
        "force": Data(in_space(shared @ forces), "force"),
        "name": words([contacts[first].name for first in shared.argmax(axis=1)]),
    }
    nodes, cells = without_unused_nodes(layout.nodes, layout.cells[own])
    moved = without_unused_nodes(solution.frame(step).displacement, layout.cells[own])[0]
    return Block(
        in_space(nodes),
        cells,
        {"displacement": Data(in_space(moved), "length")},
        {"width": Data(layout.thickness[own], "length")}
        | rows_of(of_plates, distance.argmin(axis=1)),
    )
