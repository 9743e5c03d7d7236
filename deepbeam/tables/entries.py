"""A row of a table made into a model, or refused in the table's own words."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from deepbeam.model import Model
from deepbeam.tables.member_kinds import CORBEL, WALL
from deepbeam.tables.members.default_beam import default_beam, shear_share
from deepbeam.tables.members.default_corbel import default_corbel
from deepbeam.tables.members.default_wall import default_wall
from deepbeam.tables.table import Row, Table
from deepbeam_base.errors import InputError

Names = dict[str, str]

MOST_STEEL = 0.1  # as a ratio; more is a percentage in the wrong column
# The least and most that each may be, over the depth. Beyond them, its unit is wrong.
PROPORTIONS = {"effective_depth": (0.3, 1.5), "shear_span": (0.05, 30), "span": (0.2, 60)}
WALL_PROPORTIONS = {"load_height": (0.1, 30), "end_length": (0.005, 1)}  # over its length
# The keys of the default beam and wall, and the column behind each.
_COMMON_KEYS = {
    r"beam\.width": "width",
    r"concrete\.fc": "fc",
    r"concrete\.ft": "ft",
    r"concrete\.E": "Ec",
    r"concrete\.aggregate": "aggregate",
}
_BEAM_KEYS = _COMMON_KEYS | {
    r"beam\.depth": "depth",
    r"bars\[1\]\.fy": "fy",
    r"bars\[1\]\.fu": "fu",
    r"bars\[1\]\.E": "Es",
    r"bars\[1\](\.area)?": "As",
    r"bars\[2\]\.fy": "fy_top",
    r"bars\[2\]\.y": "top_depth",
    r"bars\[2\](\.area)?": "As_top",
    r"supports\[\d\]\.plate": "support_plate",
    r"loads\[\d\]\.plate": "load_plate",
}
_CORBEL_KEYS = {key: name for key, name in _BEAM_KEYS.items() if "top" not in name}
_WALL_KEYS = _COMMON_KEYS | {
    r"beam\.length": "length",
    r"beam\.depth": "load_height",
    r"zones\[1\]\.width": "width",
    r"bars\[1\]\.fy": "fy_end",
    r"bars\[1\](\.area)?": "As_end",
    r"loads\[1\]\.force": "N",
}


@dataclass(frozen=True)
class Entry:
    row: Row
    model: Model | None = None
    share: float = 0.0  # the shear in the row's shear span (or at a wall's base) / the load
    problem: str = ""

    @property
    def measured(self) -> float | None:
        """The shear at failure, in N."""
        values = self.row.values
        return (values.get("V_test") or self.shear(values.get("P_test"))) if self.model else None

    def shear(self, load: float | None) -> float | None:
        return None if load is None else load * self.share


def entries_of(table: Table, track: Callable[[list[Row]], Iterable[Row]] = iter) -> list[Entry]:
    """The rows are run through `track`, which may show their progress."""
    headings = {column.name: table.headings[index] for index, column in table.columns.items()}
    if table.member is WALL:
        return [_entry(row, headings, _wall, _WALL_KEYS) for row in track(table.rows)]
    if table.member is CORBEL:
        return [_entry(row, headings, _corbel, _CORBEL_KEYS) for row in track(table.rows)]
    return [_entry(row, headings, _beam, _BEAM_KEYS) for row in track(table.rows)]


def under_law(entries: list[Entry], law: Mapping[str, Any] | None) -> list[Entry]:
    """With a model file's [law] table for every row. A fault in it is no row's, so it raises."""
    if law is None:
        return entries
    return [replace(e, model=e.model and e.model.with_values({"law": law})) for e in entries]


def _entry(row: Row, headings: Names, build: Callable[[Row, Names], Entry], keys: Names) -> Entry:
    if row.problem:
        return Entry(row, problem=row.problem)
    try:
        return build(row, headings)
    except InputError as error:
        return Entry(row, problem=_in_table_words(str(error), row, headings, keys))


def _beam(row: Row, headings: Names) -> Entry:
    _check(row.values, headings, PROPORTIONS, "depth" if "depth" in headings else "effective_depth")
    return Entry(row, Model.from_dict(default_beam(row.values)), shear_share(row.values))


def _corbel(row: Row, headings: Names) -> Entry:
    _check(row.values, headings, PROPORTIONS | {"column": (0.1, 10)}, "depth")
    return Entry(row, Model.from_dict(default_corbel(row.values)), 0.5)


def _wall(row: Row, headings: Names) -> Entry:
    _check(row.values, headings, WALL_PROPORTIONS, "length")
    return Entry(row, Model.from_dict(default_wall(row.values)), 1.0)


def _check(
    values: Mapping[str, float],
    headings: Names,
    proportions: Mapping[str, tuple[float, float]],
    whole: str,
) -> None:
    for name in ("rho", "rho_top", "rho_v", "rho_h"):
        if values.get(name, 0) > MOST_STEEL:
            raise InputError(
                f"{headings.get(name, name)}: {values[name]:.0%} of steel is too much. "
                f"For 2% write 0.02, or call the column {name}_percent."
            )
    for name, (low, high) in proportions.items():
        if name in values and not low <= values[name] / values[whole] <= high:
            raise InputError(
                f"{headings.get(name, name)} is {values[name] / values[whole]:.3g} times "
                f"{headings[whole]}. Are both in the units that their headings name?"
            )
    if {"rho_v", "fyv", "rho_v_fy"} <= values.keys():
        product = values["rho_v"] * values["fyv"]
        if abs(product / values["rho_v_fy"] - 1) > 0.1:
            raise InputError(
                f"{headings['rho_v_fy']} is not {headings['rho_v']} times {headings['fyv']}. "
                "Correct one, or leave it blank."
            )
    if "As" in values and "rho" in values:
        implied = values["As"] / (values["width"] * values["effective_depth"])
        if abs(implied / values["rho"] - 1) > 0.1:
            raise InputError(
                f"{headings['As']} makes a ratio of {implied:.3g}, which is not {headings['rho']}. "
                "Correct one, or leave it blank."
            )


def _in_table_words(message: str, row: Row, headings: Names, keys: Names) -> str:
    key, _, rest = message.partition(": ")
    name = next((name for pattern, name in keys.items() if re.fullmatch(pattern, key)), "")
    if web := re.fullmatch(r"stirrups\[(\d)\]\.(ratio|fy)", key):
        side = "v" if web[1] == "1" and row.values.keys() & {"rho_v", "rho_v_fy"} else "h"
        name = f"rho_{side}" if web[2] == "ratio" else f"fy{side}"
    heading = headings.get(name) or headings.get(name.replace("As", "rho"))
    heading = heading or headings.get(f"{name}_fy")
    # The model's cure ends in a bare number, which is in its units and not the column's.
    rest = re.sub(r"write that, or .*", "write that, or change the unit in the heading.", rest)
    return f"{heading}: {rest}" if heading else message
