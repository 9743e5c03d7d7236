"""The concrete, bars, cracks and trajectories, step by step, as VTU files in mm, MPa and kN."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from deepbeam.files import atomic, prepare_folder, write_text
from deepbeam.units import Units
from deepbeam.views.blocks import lines
from deepbeam.views.blocks.block import Block, Data, in_space
from deepbeam_base.arrays import Floats
from fem.recovery import Recovery
from fem.solution import Frame, Layout, Solution
from mesh.cells import is_triangle

MOST_STEPS = 20
SI = Units("SI")


def write_series(recovery: Recovery, folder: Path, pictures: bool) -> None:
    """Write a .pvd file for each part that the member has, and the steps that it lists.

    Cracks and trajectories are drawn from the results, so they come only with `pictures`.
    """
    prepare_folder(folder)
    solution = recovery.solution
    steps = chosen_steps(solution)
    parts: dict[str, Callable[[int], meshio.Mesh]] = {
        "concrete": lambda step: _concrete(solution.layout, solution.frame(step))
    }
    if len(solution.layout.piece_bar):
        parts["bars"] = lambda step: _lines(lines.bars(recovery, step))
    if pictures:
        # To trace trajectories at every step would take about as long as the run. All but the
        # peak's are written empty, or ParaView would go on showing the curves of another load.
        parts["trajectories"] = lambda step: _lines(
            lines.trajectories(recovery, step if step == recovery.default_step else None)
        )
    if pictures and solution.model.analysis.type != "linear":
        parts["cracks"] = lambda step: _lines(lines.cracks(recovery, step))
    for step in steps:
        for name, build in parts.items():
            with atomic(folder / f"{name}_{step:04d}.vtu") as scratch:
                meshio.vtu.write(scratch, build(step), compression=None)
    for name in parts:
        write_text(folder / f"{name}.pvd", _collection(solution, name, steps))


def chosen_steps(solution: Solution) -> list[int]:
    """Evenly spread, with the first, the last and the peak."""
    stored = solution.steps
    spread = np.linspace(0, len(stored) - 1, MOST_STEPS - 1).round().astype(int)
    return sorted({stored[index] for index in spread} | ({solution.peak_step} & set(stored)))


def _collection(solution: Solution, name: str, steps: list[int]) -> str:
    times = solution.curve.time if solution.curve.time.any() else range(len(solution.curve.time))
    outcome = (
        "stalled: this run has no capacity" if solution.status == "stalled" else solution.status
    )
    rows = (f'    <DataSet timestep="{times[s]:.9g}" file="{name}_{s:04d}.vtu"/>\n' for s in steps)
    return (
        f'<?xml version="1.0"?>\n<!-- deepbeam status {outcome} -->\n'
        '<VTKFile type="Collection" version="0.1">\n'
        f"  <Collection>\n{''.join(rows)}  </Collection>\n</VTKFile>\n"
    )


def _concrete(layout: Layout, frame: Frame) -> meshio.Mesh:
    first = np.searchsorted(layout.point_cell, np.arange(len(layout.cells)))
    volume = layout.point_volume

    def mean(values: Floats) -> Floats:
        return np.add.reduceat(values * volume, first) / np.add.reduceat(volume, first)

    fields: dict[str, Any] = {"region": layout.region, "width_mm": layout.thickness}
    for column, name in enumerate(("xx", "yy", "xy")):
        fields[f"stress_{name}_MPa"] = mean(frame.stress[:, column])
        fields[f"strain_{name}"] = mean(frame.strain[:, column])
    xx, yy, xy = (fields[f"stress_{name}_MPa"] for name in ("xx", "yy", "xy"))
    centre, radius = (xx + yy) / 2, np.hypot((xx - yy) / 2, xy)
    fields |= {"stress_max_MPa": centre + radius, "stress_min_MPa": centre - radius}
    fields |= {"crack_width_mm": mean(frame.crack_width), "crushing": mean(frame.crushing)}
    for number, stress in enumerate(frame.web_stress, 1):
        fields[f"web_steel_{number}_stress_MPa"] = mean(stress)
    triangle = is_triangle(layout.cells)
    shapes = (("quad", 4, ~triangle), ("triangle", 3, triangle))
    blocks = [(shape, corners, chosen) for shape, corners, chosen in shapes if chosen.any()]
    return meshio.Mesh(
        in_space(layout.nodes),
        [(shape, layout.cells[chosen, :corners]) for shape, corners, chosen in blocks],
        point_data={"displacement_mm": in_space(frame.displacement)},
        cell_data={name: [field[block[2]] for block in blocks] for name, field in fields.items()},
    )


def _lines(block: Block) -> meshio.Mesh:
    """meshio cannot write text, so a bar has only its number, and a kind is its index."""

    def named(table: dict[str, Data]) -> dict[str, Any]:
        return {
            f"{name}_{SI.label(data.kind)}".rstrip("_"): data.in_units(SI)
            for name, data in table.items()
            if name != "name"
        }

    return meshio.Mesh(
        block.points,
        [("line", block.cells)],
        point_data=named(block.point_data),
        cell_data={name: [values] for name, values in named(block.cell_data).items()},
    )
