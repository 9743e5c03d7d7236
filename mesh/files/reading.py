"""Open a mesh file, once."""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path

from deepbeam_base.errors import InputError, naming
from mesh import limits
from mesh.child_process import read_in_child
from mesh.files.cleaning import CleanMesh, clean
from mesh.files.formats.dispatch import read_any
from mesh.geometry import Geometry, MeshFile, NamedOnly
from mesh.shapes import rings


def read_geometry(file: MeshFile) -> Geometry:
    """The outline and holes of the file's mesh."""
    outline, *holes = (tuple(map(tuple, ring.tolist())) for ring in rings(load(file).shape))
    return Geometry(outline, tuple(holes), file)


def load(file: MeshFile) -> CleanMesh:
    path = Path(file.path)
    with naming(f"Mesh file {path.name}"):
        if isinstance(file, NamedOnly):
            raise InputError("a stored result cannot have it opened. Run the model file again.")
        if not path.is_file():
            raise InputError("there is no such file. Check mesh.file.")
        status = path.stat()
        is_script = path.suffix.lower() == ".geo"
        largest = limits.LARGEST_GEO_FILE if is_script else limits.LARGEST_MESH_FILE
        if status.st_size > largest:
            raise InputError(f"it is over the limit of {largest / 1e6:g} MB. Make it smaller.")
        return _load(path.resolve(), status.st_mtime_ns, status.st_size, file.scale)


@lru_cache(maxsize=8)
def _load(path: Path, modified: int, size: int, scale: float) -> CleanMesh:
    """`modified` and `size` are there so that a changed file is read again."""
    try:
        return clean(read_in_child(read_any, path, limits.LONGEST_READ_SECONDS), scale)
    except TimeoutError:
        raise InputError(
            f"it was still not read after {limits.LONGEST_READ_SECONDS:g} s. Check that it is "
            "whole; if it is a script, mesh it in Gmsh and give the .msh file."
        ) from None
    except ChildProcessError:
        raise InputError("it is damaged, and its reader crashed. Export it again.") from None
