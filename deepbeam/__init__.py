"""Nonlinear finite-element analysis of reinforced-concrete deep beams."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from deepbeam.shadowing import refuse_shadowed_packages
from deepbeam.version import __version__ as __version__

refuse_shadowed_packages()

if TYPE_CHECKING:
    from deepbeam.designed import Design  # noqa: F401
    from deepbeam.model import Model  # noqa: F401
    from deepbeam.result import Result  # noqa: F401
    from deepbeam.result.side_by_side import plot_curves, plot_side_by_side  # noqa: F401
    from deepbeam.saved import load  # noqa: F401
    from deepbeam.specimens import specimen  # noqa: F401
    from deepbeam.studies.compare import compare  # noqa: F401
    from deepbeam.studies.fit import fit  # noqa: F401
    from deepbeam.studies.formula_map import formula_map  # noqa: F401
    from deepbeam.studies.scatter import scatter  # noqa: F401
    from deepbeam.studies.sweep import sweep  # noqa: F401
    from deepbeam.studies.validate import validate  # noqa: F401
    from deepbeam.verification import Verification  # noqa: F401
    from deepbeam_base.errors import InputError, NoDesign, NotApplicable  # noqa: F401


# Each is imported on first use, so that `deepbeam --help` does not wait for numpy.
_HOMES = {
    "Design": "deepbeam.designed",
    "InputError": "deepbeam_base.errors",
    "Model": "deepbeam.model",
    "NoDesign": "deepbeam_base.errors",
    "NotApplicable": "deepbeam_base.errors",
    "Result": "deepbeam.result",
    "Verification": "deepbeam.verification",
    "plot_curves": "deepbeam.result.side_by_side",
    "plot_side_by_side": "deepbeam.result.side_by_side",
    "load": "deepbeam.saved",
    "specimen": "deepbeam.specimens",
    "compare": "deepbeam.studies.compare",
    "fit": "deepbeam.studies.fit",
    "formula_map": "deepbeam.studies.formula_map",
    "scatter": "deepbeam.studies.scatter",
    "sweep": "deepbeam.studies.sweep",
    "validate": "deepbeam.studies.validate",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name == "criteria":
        return importlib.import_module("deepbeam.criteria")
    if name not in _HOMES:
        raise AttributeError(f"module 'deepbeam' has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
