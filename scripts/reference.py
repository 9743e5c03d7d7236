"""Remake docs/reference/python.md from the docstrings: `python -m scripts.reference`.

A field of a record has its docstring on the line below it. Its unit comes from its `Annotated`
kind; a field without a kind names its unit in the docstring.
"""

from __future__ import annotations

import ast
import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any, get_type_hints

import deepbeam
from deepbeam import criteria
from deepbeam.measurements.cracks import CrackComparison
from deepbeam.measurements.displacements import DisplacementComparison
from deepbeam.report.study import Study
from deepbeam.result.outcome import Curve
from deepbeam.studies.fit import Fit
from deepbeam.summary.convergence import Check
from deepbeam.summary.trust import Trust
from deepbeam.units import Units
from fem.recovery import records
from fem.recovery.steel.profile import BarProfile
from fem.recovery.truss.records import StrutAndTie, TrussMember, TrussNode
from fem.solution import Modes
from validation.sdof.response import PressureImpulse, Sdof

PAGE = Path(__file__).parents[1] / "docs/reference/python.md"
HEAD = """<!-- Made by `python -m scripts.reference`. Edit the docstrings, and run it again. -->
# The Python interface

Where two units are given, such as "mm or in", the first is that of an SI model and the second that
of a US model. [Results](results.md#conventions) explains the signs and the numbering."""

RECORDS = [one for one in vars(records).values() if inspect.getmodule(one) is records]
EQUATIONS = {
    criteria.de_paiva: """cracking_stress shear_moment web_steel_factor shear_proper_stress
        dynamic_flexure_factor dynamic_shear_factor yield_moment""",
    criteria.bresler: "concrete_stress concrete_stress_from_steel",
    criteria.rashid_service: "uncracked_deflection cracked_deflection",
    criteria.keenan: """reinforcing_index yield_deflection minimum_yield_load_factor damping_factor
        cracking_load yield_load ultimate_load ultimate_deflection ultimate_quarter_deflection
        pulse_response dynamic_load_factor dynamic_deflection""",
    criteria.keenan_ductility: """index_at_strain balanced_index mean_stress_factor crushing_strain
        allowable_index steel_strain_at_crushing top_depth_ratio_for_yield allowable_steel_ratio
        top_stress_ratio""",
    criteria.seabold: "concrete_modulus regime yield_strength ultimate_strength concrete_stress",
}
# Each has a heading, an introduction, and its classes and functions.
SECTIONS: list[tuple[str, str, list[Any]]] = [
    (
        "Models and runs",
        "Import these from `deepbeam`.",
        [
            deepbeam.specimen,
            deepbeam.load,
            deepbeam.Model,
            deepbeam.Result,
            deepbeam.Verification,
            deepbeam.Design,
        ],
    ),
    (
        "Figures that compare",
        "Import these from `deepbeam`.",
        [deepbeam.plot_side_by_side, deepbeam.plot_curves],
    ),
    (
        "Errors",
        "The first two are kinds of `ValueError`.",
        [deepbeam.InputError, deepbeam.NotApplicable, deepbeam.NoDesign],
    ),
    (
        "Records",
        "The methods above return these. They hold plain numbers, text and numpy arrays.",
        [
            *(Curve, Trust, Check, *RECORDS, BarProfile, StrutAndTie, TrussNode, TrussMember),
            *(Modes, Sdof, PressureImpulse),
        ],
    ),
    (
        "Comparisons",
        "These lay [a test's measurements](../how-to/measurements.md) beside a result.",
        [DisplacementComparison, CrackComparison],
    ),
    (
        "Studies",
        """Import these functions from `deepbeam`. They share five arguments. Files are written only
if you give a folder as `out`, and members that were already solved there are not solved again.
`jobs` is the number of runs at once; by default every core is used. `scheduler` is the address of a
Dask cluster. `pictures=False` leaves the charts out of the folder, and `progress=False` hides the
progress bar.""",
        [
            *(deepbeam.compare, deepbeam.fit, deepbeam.formula_map),
            *(deepbeam.sweep, deepbeam.scatter, deepbeam.validate, Study, Fit),
        ],
    ),
    (
        "Criteria",
        """Import these from `deepbeam.criteria`. They work in **N, mm, MPa and s**, whatever the
model's units. `CRITERIA` is a dictionary of [the published criteria](criteria.md), by key.""",
        [
            *(criteria.evaluate, criteria.describe, criteria.Beam),
            *(criteria.LoadPlate, criteria.Criterion, criteria.Estimate),
        ],
    ),
    (
        "Single equations",
        """Import these modules from `deepbeam.criteria`. Each function is one equation of
[its source](criteria.md), in N, mm, MPa and s, and gives no warning outside its range. `seabold`
follows ACI SP 42-15. It also has the constants `STEEL_MODULUS` (Eq. 1), and the concrete's
`YIELD_STRAIN` (Eq. 3) and `ULTIMATE_STRAIN` (Eq. 4).""",
        [getattr(module, name) for module, names in EQUATIONS.items() for name in names.split()],
    ),
]
LISTED = [item for _, _, items in SECTIONS for item in items]
# Other parts of deepbeam use these, but they are not promised to users.
INTERNAL = {
    "Model": "resolve",
    "Trust": "summary",
    "Study": "headline overview",
    "Criterion": "limits fitted_to ignores_prestress refusal weakest",
    "Beam": "uniform load_plates load_bearing shear_ratio support_shear moment_ratio",
}


def page() -> str:
    """Raises ValueError if anything public has no docstring."""
    parts = [HEAD]
    for heading, introduction, items in SECTIONS:
        parts += [f"## {heading}", introduction]
        for item in items:
            module = inspect.getmodule(item)
            prefix = f"{item.__module__.rpartition('.')[2]}." if module in EQUATIONS else ""
            parts += of_class(item) if inspect.isclass(item) else [of_function(item, prefix)]
    return "\n\n".join(parts) + "\n"


def of_class(cls: type) -> Iterator[str]:
    """Its docstring, a table of its fields and properties, and then its methods."""
    bases = [cls.__mro__[-2], *cls.__bases__] if cls is deepbeam.Result else []
    sources = [ast.parse(inspect.getsource(one)).body[0] for one in (*bases, cls)]
    yield f"### {cls.__name__}"
    yield required(ast.get_docstring(sources[-1]), cls.__name__)
    hints, rows, methods = get_type_hints(cls, include_extras=True), [], []
    for node, below in pairwise([*(node for one in sources for node in one.body), None]):
        if isinstance(node, ast.AnnAssign) and is_public(cls, name := ast.unparse(node.target)):
            text = ast.literal_eval(below.value) if isinstance(below, ast.Expr) else None
            rows.append((name, unit_of(hints[name]), required(text, f"{cls.__name__}.{name}")))
        elif isinstance(node, ast.FunctionDef) and is_public(cls, node.name):
            member = getattr(cls, node.name)
            if isinstance(member, property | cached_property):
                text = required(member.__doc__, f"{cls.__name__}.{node.name}")
                rows.append((node.name, "", text + links(ast.unparse(node.returns))))
            else:
                methods.append(of_function(member, f"{cls.__name__}."))
    if rows:
        yield table(rows)
    yield from methods


def of_function(function: Any, prefix: str) -> str:
    signature = inspect.signature(function)
    plain = inspect.Signature(
        [p.replace(annotation=p.empty) for p in signature.parameters.values() if p.name != "self"]
    )
    text = required(function.__doc__, function.__qualname__)
    returns = links(signature.return_annotation)
    return f"**`{prefix}{function.__name__}{plain}`**\\\n{text}{returns}"


def table(rows: list[tuple[str, str, str]]) -> str:
    cells = [("Attribute", "Unit", "Meaning"), ("---", "---", "---")]
    cells += [(f"`{name}`", unit, " ".join(text.split())) for name, unit, text in rows]
    if not any(unit for _, unit, _ in rows):
        return "\n".join(f"| {name} | {text} |" for name, _, text in cells)
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)


def is_public(cls: type, name: str) -> bool:
    return not name.startswith("_") and name not in INTERNAL.get(cls.__name__, "").split()


def required(docstring: str | None, name: str) -> str:
    if not docstring:
        raise ValueError(f"{name} is public, so it needs a docstring.")
    return inspect.cleandoc(docstring)


def unit_of(hint: Any) -> str:
    """Such as "mm or in", for an annotated type or a tuple of them."""
    for one in (hint, *getattr(hint, "__args__", ())):
        for kind in getattr(one, "__metadata__", ()):
            labels = dict.fromkeys([Units("SI").label(kind), Units("US").label(kind)])
            return " or ".join(labels).replace("2", "²")
    return ""


def links(annotation: str) -> str:
    """To the class on this page that a return annotation names, if there is one."""
    known = {item.__name__ for item in LISTED if inspect.isclass(item)} - {"Model"}
    names = [name for name in re.findall(r"\w+", annotation) if name in known]
    return "".join(f" See [`{name}`](#{name.lower()})." for name in names)


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
