"""The kinds of member that a table may list, and the columns that each reads and needs."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace

KINDS = {
    **dict.fromkeys(("depth", "effective_depth", "width", "shear_span", "span"), "length"),
    **dict.fromkeys(("load_plate", "support_plate", "overhang", "top_depth"), "length"),
    **dict.fromkeys(("aggregate", "length", "load_height", "end_length", "column"), "length"),
    **dict.fromkeys(("fc", "ft", "Ec", "fy", "fu", "Es", "fy_top", "fyv", "fyh"), "stress"),
    **dict.fromkeys(("fy_end", "rho_v_fy"), "stress"),
    **dict.fromkeys(("rho", "rho_top", "rho_v", "rho_h", "loads"), "ratio"),
    **dict.fromkeys(("As", "As_top", "As_end"), "area"),
    **dict.fromkeys(("V_test", "P_test", "N", "H"), "force"),
}
_MARKS_OF_A_WALL = ("load_height", "end_length", "As_end", "fy_end")
_WALL_ONLY = (*_MARKS_OF_A_WALL, "length", "N")
_CORBEL_ONLY = ("column", "H")
_MARKS_OF_A_BEAM = ("span", "loads", "support_plate", "overhang")
_COMMON = ("width", "fc", "ft", "Ec", "aggregate", "rho_v", "fyv", "rho_h", "fyh", "V_test")


@dataclass(frozen=True)
class MemberKind:
    noun: str
    columns: tuple[str, ...]  # any other is the user's own
    required: tuple[tuple[str, ...], ...]  # of each group, a row needs one


_SECTION = (("effective_depth",), ("width",), ("shear_span",), ("fc",), ("rho", "As"))
BEAM = MemberKind(
    "beam",
    tuple(name for name in KINDS if name not in _WALL_ONLY + _CORBEL_ONLY),
    (("depth",), *_SECTION, ("fy",)),
)
SLENDER_BEAM = replace(BEAM, required=_SECTION)
CORBEL = MemberKind(
    "corbel",
    (
        *(*_COMMON, *_CORBEL_ONLY, "depth", "effective_depth", "shear_span", "load_plate"),
        *("rho", "As", "fy", "fu", "Es"),
    ),
    (*BEAM.required, ("column",)),
)
WALL = MemberKind(
    "wall", _COMMON + _WALL_ONLY, (("length",), ("width",), ("load_height",), ("fc",))
)


def member_of(names: Collection[str]) -> MemberKind:
    """What a table with these of our columns lists."""
    if "effective_depth" not in names and any(name in names for name in _MARKS_OF_A_WALL):
        return WALL
    if "column" in names and not any(name in names for name in _MARKS_OF_A_BEAM):
        return CORBEL
    return BEAM if "depth" in names else SLENDER_BEAM
