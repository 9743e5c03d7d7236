"""What a sweep shows: its table and its charts."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from deepbeam.modelfile.quantities import as_numbers
from deepbeam.report.ratio_map import Layer, RatioMap
from deepbeam.report.study import Grid, Picture
from deepbeam.studies.sweep.members import Members
from deepbeam.units import Units, as_text, rounded
from validation.cases.case import Outcome
from validation.criteria import Criterion
from validation.statistics import Rows, ratios

MEASURES = "measures"  # the chart of the user's columns


def overview(keys: list[str], columns: list[str], rows: Rows, units: Units) -> Grid:
    def shown(value: float | None, size: float, kind: str) -> str:
        return "" if value is None else rounded(units.value(size * value, kind))

    def line(row: Mapping[str, Any]) -> list[str]:
        at_limit = row["status"] == "limit" or "time_of_failure_s" in row
        load = row["largest_load_kN" if at_limit else "peak_load_kN"]
        deflection = row["largest_deflection_mm" if at_limit else "deflection_at_peak_mm"]
        numbers = [shown(load, 1000, "force"), shown(deflection, 1, "length")]
        return [
            *(as_text(row[key]) for key in keys),
            row["status"],
            *numbers,
            *(_measured(row[name]) for name in columns),
            row["failure_mode"] or "",
        ]

    load, deflection = f"load ({units.label('force')})", f"deflection ({units.label('length')})"
    headings = [*keys, "status", load, deflection, *columns, "failure mode"]
    dynamic = any("time_of_failure_s" in row for row in rows)
    return Grid(
        "The largest resistance and deflection; a status of peak is a collapse:"
        if dynamic
        else "The total load at the peak; or, for a run to a limit, the largest values:",
        headings,
        [*map(line, rows)],
    )


def _measured(value: Any) -> str:
    return "" if value is None else rounded(value) if isinstance(value, float) else str(value)


def _numbers(values: list[Any]) -> bool:
    given = [value for value in values if value is not None]
    return bool(given) and not any(isinstance(value, str) for value in given)


def ratio_map(
    members: Members, rows: Rows, outcomes: list[Outcome], own: list[str]
) -> list[Picture]:
    """Of the user's formulas, if the sweep is a grid of two numbers."""
    cases = members.cases
    if not own or len(cases[0]) != 2 or not any(row["peak_load_kN"] for row in rows):
        return []
    numbers, labels = [], []
    for key in cases[0]:
        values, unit = as_numbers([case[key] for case in cases])
        if len(set(values)) < 2:
            return []
        unit = unit or members.bare_unit(key)
        numbers.append(values)
        labels.append(f"{key} ({unit})" if unit else key)
    xs, ys = (sorted(set(values)) for values in numbers)
    places = {place: index for index, place in enumerate(zip(*numbers, strict=True))}
    order = [places[x, y] for y in ys for x in xs]
    fe = [rows[index]["peak_load_kN"] for index in order]
    layers = [Layer(key, ratios([rows[i][f"P_{key}_kN"] for i in order], fe)) for key in own]
    flexural = [outcomes[index].get("failure_family") == "flexure" for index in order]
    return [RatioMap((labels[0], labels[1]), (xs, ys), layers, flexural).picture()]


def pictures(
    members: Members,
    every_row: Rows,
    every_outcome: list[Outcome],
    together: bool,
    criteria: list[Criterion],
    columns: list[str],
) -> tuple[list[Picture], dict[str, Picture]]:
    """Those of the report; and one for each of the user's `columns` that has numbers."""
    runs = zip(members.cases, every_row, every_outcome, strict=True)
    if not (valid := [run for run in runs if run[1]["status"] != "invalid"]):
        return [], {}
    cases, rows, outcomes = zip(*valid, strict=True)
    numeric = [name for name in columns if _numbers([row[name] for row in rows])]

    def draw(chart: str, *arguments: Any) -> Any:
        from deepbeam.views.charts.sweep import SweepCharts

        bare = members.bare_unit(next(iter(cases[0])))
        return getattr(SweepCharts(cases, together, rows, members.units, bare), chart)(*arguments)

    each = "Each criterion (colour) beside the FE model (black), where it gives a number."
    found = [
        Picture("capacity", "Capacity, as the total load.", partial(draw, "capacity", criteria)),
        Picture(MEASURES, "Your own measures.", partial(draw, "measures", numeric)),
        Picture("criteria", each, partial(draw, "criteria", criteria)),
        Picture("deflection", "Of the runs to a limit.", partial(draw, "largest_deflection")),
        Picture("curves", "Load against deflection.", partial(draw, "curves", outcomes)),
    ]
    statuses = {row["status"] for row in rows}
    useful = {
        "capacity": "limit" not in statuses or any(row["peak_load_kN"] for row in rows),
        MEASURES: bool(numeric),
        "criteria": any(row[f"P_{c.key}_kN"] for row in rows for c in criteria),
        "deflection": "limit" in statuses,
    }
    single = {name: Picture(name, "", partial(draw, "measures", [name])) for name in numeric}
    return [picture for picture in found if useful.get(picture.name, True)], single
