"""What a test measured on the member and its gauges, from lists or from the columns of a file."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from deepbeam.modelfile import schema
from deepbeam.units import Units
from deepbeam_base.errors import InputError, naming
from fem.model import Gauge, Readings

QUANTITIES = ("load", "time", "deflection", "strain", "microstrain")


def resolve_measured(
    spec: schema.ModelFile, gauges: Sequence[Gauge], folder: Path
) -> tuple[Readings, ...]:
    against = "time" if spec.analysis.type == "dynamic" else "load"
    tables: dict[int | None, schema.Measured | None] = {None: spec.measured}
    tables |= {index: table.measured for index, table in enumerate(spec.gauges)}
    found = []
    for index, table in tables.items():
        if table is None:
            continue
        is_strain = index is not None and gauges[index].is_strain
        kinds = ("strain", "microstrain") if is_strain else ("deflection",)
        given = table.given(*QUANTITIES)
        kind = next((kind for kind in kinds if kind in given), kinds[0])
        with naming("measured" if index is None else f"gauges[{index + 1}].measured"):
            lists = [key for key in given if isinstance(getattr(table, key), list)]
            if not set(given) <= {against, kind} or (lists and len(given) < 2):
                raise InputError(
                    f"give two lists or columns and no more, {against} and {' or '.join(kinds)}"
                    f"{', since the analysis is dynamic' * (against == 'time')}."
                )
            if lists and (lists != given or table.given("file", "sheet")):
                raise InputError("give lists of readings, or a file and its columns, but not both.")
            if lists:
                found.append(_from_lists(table, against, kind, index))
            else:
                found += _from_file(spec, table, against, kind, index, folder)
    return tuple(found)


def _from_lists(table: schema.Measured, against: str, kind: str, gauge: int | None) -> Readings:
    at, values = getattr(table, against), getattr(table, kind)
    if len(at) != len(values):
        raise InputError(
            f"{against} has {len(at)} values and {kind} has {len(values)}. Give as many of each."
        )
    scale = 1e-6 if kind == "microstrain" else 1.0
    return Readings(gauge, tuple(at), tuple(scale * value for value in values))


def _from_file(
    spec: schema.ModelFile,
    table: schema.Measured,
    against: str,
    kind: str,
    gauge: int | None,
    folder: Path,
) -> tuple[Readings, ...]:
    """A gauge that names no file shares that of [measured], with its sheet and its load."""
    from deepbeam.modelfile.sheets.curves import read_curve, wanted

    home = table if table.file else spec.measured
    if home is None or home.file is None:
        raise InputError(
            f"{against} and {kind} must each be a list of readings, such as [0, 10, 20]. "
            "To name the columns of a file, give file too."
        )
    at, read = getattr(table, against) or getattr(home, against), getattr(table, kind)
    if read is None and gauge is not None:
        read = spec.gauges[gauge].name
    is_shared = any(one.measured and not one.measured.file for one in spec.gauges)
    only_gauges = gauge is None and read is None and is_shared  # may be all that the file has
    pair = wanted(against, at), wanted(kind, read, optional=only_gauges)
    return read_curve(folder / home.file, table.sheet or home.sheet, pair, gauge, Units(spec.units))
