"""Read a mesh through meshio.

It also takes version 2 .msh files: those tag each element, and Gmsh would spread a tag over the
element's whole entity.
"""

from __future__ import annotations

import io
from contextlib import redirect_stderr
from pathlib import Path
from typing import Any

import numpy as np

from deepbeam_base.arrays import Ints
from deepbeam_base.errors import InputError
from mesh.files.raw import Group, RawMesh, corners_only, line_ends, physical_only, stacked

Blocks = dict[int, tuple[int, Ints]]  # dimension and elements, by meshio's block

_CORNERS = {"vertex": 1, "line": 2, "triangle": 3, "quad": 4}
_PHYSICAL_TAGS = "gmsh:physical", "CellEntityIds"  # Gmsh's groups, in .msh and VTK files
_OTHER_TAGS = "medit:ref", "cell_tags"
_SAVE_ALL = (
    "Gmsh empties every group when it writes format 2.2 with SaveAll: save as 4.1, or without "
    "SaveAll."
)


def read_with_meshio(path: Path, file_format: str | None = None) -> RawMesh:
    source = _read_whole(path, file_format)
    blocks: Blocks = {}
    solids = []
    for index, block in enumerate(source.cells):
        corners = _CORNERS.get(block.type.rstrip("0123456789"))
        if block.type == "polygon" and block.data.shape[1] <= 4:
            corners = block.data.shape[1]
        if block.type == "line3":
            blocks[index] = 1, line_ends(source.points, block.data)
        elif corners is not None:
            blocks[index] = block.dim, corners_only(block.data, corners)
        elif block.dim == 3:
            solids.append(corners_only(block.data, 1))
        else:
            raise InputError(f"it has {block.type} elements. Use triangles and quadrilaterals.")
    cells = stacked([elements for dimension, elements in blocks.values() if dimension == 2], 2)
    key = next((key for key in (*_PHYSICAL_TAGS, *_OTHER_TAGS) if key in source.cell_data), None)
    groups = _groups(source, blocks, key)
    _check_concrete_is_known(source, blocks, groups)
    lines = stacked([elements for dimension, elements in blocks.values() if dimension == 1], 1)
    groups += (Group("", None, 1, lines),)
    raw = RawMesh(np.asarray(source.points, dtype=float), cells, stacked(solids, 0), groups)
    return physical_only(raw, groups) if key in _PHYSICAL_TAGS else raw


def _read_whole(path: Path, file_format: str | None) -> Any:
    """meshio keeps only the last piece of a .vtu file, and skips cells with only a warning."""
    import meshio

    if path.suffix.lower() == ".vtu" and path.read_bytes().count(b"<Piece") > 1:
        raise InputError("it has several pieces. Save it as one (in ParaView: Merge Blocks).")
    with redirect_stderr(io.StringIO()) as printed:
        source = meshio.read(path, file_format)
    warning = " ".join(printed.getvalue().split())
    if "cannot handle" in warning or "doesn't know" in warning:
        raise InputError(
            f"it has elements of an unknown type ({warning[:200]}). "
            "Use triangles, quadrilaterals and two-noded lines."
        )
    return source


def _groups(source: Any, blocks: Blocks, key: str | None) -> tuple[Group, ...]:
    names = {
        (int(value[1]), int(value[0])): name
        for name, value in source.field_data.items()
        if np.shape(value) == (2,) and value[1] in (0, 1, 2)
    }
    parts: dict[tuple[int, int], list[Ints]] = {key: [] for key in names}
    for index, (dimension, elements) in blocks.items():
        numbers = np.ravel(source.cell_data[key][index] if key else 0)
        if key == "CellEntityIds":  # -1 is no group; other signs say which way an entity runs
            numbers = np.where(numbers == -1, 0, np.abs(numbers))
        for number in np.unique(numbers[numbers != 0]):
            parts.setdefault((dimension, int(number)), []).append(elements[numbers == number])
    return tuple(
        Group(
            names.get((dimension, number), ""),
            number,
            dimension,
            stacked(found, dimension),
            fault="" if found else f"has no elements. {_SAVE_ALL}",
        )
        for (dimension, number), found in parts.items()
    )


def _check_concrete_is_known(source: Any, blocks: Blocks, groups: tuple[Group, ...]) -> None:
    """With its groups emptied, a file of several surfaces no longer says which are openings."""
    surfaces = [group for group in groups if group.dimension == 2]
    entities = source.cell_data.get("gmsh:geometrical")
    if entities and surfaces and all(group.fault for group in surfaces):
        drawn = {tag for k, (dim, _) in blocks.items() if dim == 2 for tag in entities[k].tolist()}
        if len(drawn) > 1:
            raise InputError(f"it does not say which of its surfaces are concrete. {_SAVE_ALL}")
