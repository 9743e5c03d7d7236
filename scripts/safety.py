"""How many tests fall below the design resistance: `python -m scripts.safety DATA_DIR`.

DATA_DIR holds the tables of scripts/families.py. Measured strengths are taken as means, and each
member is loaded as it was at failure, so that its utilisation is its margin: the test load over
the design resistance.
"""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from deepbeam import Model
from deepbeam.design.codes.materials import fck_of, fyk_of, least_stirrups
from deepbeam.design.codes.rules import ACI, EUROCODE, STRESS_FIELD
from deepbeam.design.loading.combinations import Combination
from deepbeam.design.member.basis import Basis
from deepbeam.design.member.reading import basis_of
from deepbeam.design.strength.checks import judge_strength
from deepbeam.modelfile.grades import STEEL_MARGIN, characteristic_fc
from deepbeam.parallel import run_all
from deepbeam.tables.entries import entries_of
from deepbeam.tables.table import read_table
from deepbeam_base.arrays import Floats
from scripts.families import CREDITS, DEEP
from validation.criteria import describe
from validation.criteria.codes.strut_and_tie import aci318_19, eurocode2

FORMATS = {
    name: {"code": EUROCODE, "safety_format": name}
    for name in (STRESS_FIELD, "ecov", "partial", "global")
} | {"aci": {"code": ACI}}
AS_TESTED = Combination("as tested", {"dead": 1.0})


@dataclass(frozen=True)
class Tested:
    table: str
    key: str
    basis: Basis  # under the loads at which it failed
    load: float  # of those, the ones that were pushed


def tests_in(data: Path, design: dict[str, str], every: int = 1) -> list[Tested]:
    found = []
    for table in CREDITS:
        rows = read_table(data / table)
        for entry in entries_of(rows)[::every]:
            assert entry.model and entry.measured, entry.problem
            cells = zip(rows.headings, entry.row.cells, strict=True)
            names = (cell for heading, cell in cells if heading in ("series", "name"))
            key = f"{table}, line {entry.row.line}: {' '.join(map(str, names))}"
            load = entry.measured / entry.share
            model = _at_failure(entry.model, load).with_values({"design": design})
            found.append(Tested(table, key, basis_of(model._whole), load))
    return found


def _at_failure(model: Model, load: float) -> Model:
    """In one stage, as a combination is: a wall's axial load rises with its shear."""
    loads, pushed = model.resolve().loads, model.resolve().stages[-1].loads
    scale = load / sum(loads[index].force for index in pushed)
    forces = {
        f"loads.{index + 1}.force": f"{own.force * (scale if index in pushed else 1)} N"
        for index, own in enumerate(loads)
    }
    return model.with_values(forces | {"loads.*.case": "dead", "stages": []})


def margin(basis: Basis) -> float:
    """NaN if a run stalled, for then there is no design resistance."""
    return judge_strength(basis, AS_TESTED).check.utilisation or np.nan


def margins_of(tests: Sequence[Tested], jobs: int | None = None) -> Floats:
    return np.array(run_all([(margin, (test.basis,)) for test in tests], jobs))


def truss_margin(test: Tested) -> float:
    """By the code's strut-and-tie with its own factors. NaN outside that model's range."""
    beam, rules = describe(test.basis.model), test.basis.rules
    if rules.code == ACI:
        truss, factor, steel = aci318_19, rules["phi"], 1.0
    else:  # all that the concrete carries is over gamma_c, so the steel is given that back
        truss, factor, steel = eurocode2, 1 / rules["gamma_c"], rules["gamma_c"] / rules["gamma_s"]
    beam = replace(beam, fc=characteristic_fc(beam.fc), fy=steel * beam.fy / STEEL_MARGIN, fu=0.0)
    load = truss(beam).load
    if load is None or any(limit.breach(beam) for limit in truss.limits):
        return np.nan
    return test.load / (factor * load)


def has_least_stirrups(test: Tested) -> bool:
    model, rules = test.basis.model, test.basis.rules
    return any(
        web.angle and web.ratio >= least_stirrups(rules, fck_of(model.concrete), fyk_of(web.steel))
        for web in model.web_steel
    )


def _line(name: str, margins: Floats) -> str:
    found = margins[np.isfinite(margins)]
    return (
        f"  {name:<44}{len(found):4} tests, {np.sum(found < 1)} below; mean margin "
        f"{found.mean():.2f}, COV {found.std(ddof=1) / found.mean():.0%}, least {found.min():.2f}"
    )


def report(tests: Sequence[Tested], margins: Floats) -> None:
    tables = np.array([test.table for test in tests])
    print(_line("all", margins))
    for table in CREDITS:
        print(_line(table, margins[tables == table]))
    linked = np.array([test.table == DEEP and has_least_stirrups(test) for test in tests])
    truss = np.array([truss_margin(test) if test.table == DEEP else np.nan for test in tests])
    both = linked & np.isfinite(truss + margins)
    print(_line("deep beams with the least stirrups or more", margins[linked]))
    print(_line("those in the range of strut-and-tie", margins[both]))
    print(_line("the same, by the code's strut-and-tie", truss[both]))
    for test, own in zip(tests, margins, strict=True):
        if not own >= 1:
            print(f"  {'stalled' if np.isnan(own) else f'below, at {own:.2f}'}: {test.key}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA_DIR")
    parser.add_argument("--format", choices=FORMATS, action="append", help="by default the first")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth row")
    parser.add_argument("--jobs", type=int, help="processes; by default one for each core")
    arguments = parser.parse_args()
    for name in arguments.format or [STRESS_FIELD]:
        print(name, flush=True)
        tests = tests_in(arguments.data, FORMATS[name], arguments.every)
        report(tests, margins_of(tests, arguments.jobs))


if __name__ == "__main__":
    main()
