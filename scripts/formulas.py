"""Score the formulas of README's table: `python -m scripts.formulas DATA_DIR`. Nothing is solved.

Beams are scored by every criterion. deepbeam has none for corbels and walls, so theirs are here,
in N, mm and MPa, with no strength reduction factor.
"""

from __future__ import annotations

import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

from deepbeam import criteria
from scripts.families import CORBELS, CREDITS, ORDINARY, WALLS, Run, tests_in


def aci_corbel(row: dict[str, float]) -> float:
    """ACI 318-19, 16.5: the least of shear friction, its upper limit, and bending."""
    fc, b, d, pull = row["fc"], row["width"], row["effective_depth"], row.get("H", 0.0)
    tie = row["rho"] * b * d * row["fy"] - pull
    links = row.get("rho_h", 0.0) * b * d * row.get("fyh", 0.0)
    moment = tie * (d - tie / (1.7 * fc * b)) - pull * (row["depth"] - d)
    limit = min(0.2 * fc, 3.3 + 0.08 * fc, 11) * b * d
    return min(1.4 * (tie + links), limit, moment / row["shear_span"])


def aci_wall(row: dict[str, float]) -> float:
    """ACI 318-19, 18.10.4.1 and 18.10.4.4, or the strength in bending if that is less."""
    fc, length, b = row["fc"], row["length"], row["width"]
    concrete = float(np.interp(row["load_height"] / length, [1.5, 2], [0.25, 0.17])) * fc**0.5
    shear = min(concrete + row.get("rho_h", 0.0) * row.get("fyh", 0.0), 0.83 * fc**0.5) * length * b
    # Both ends' bars yield, and so do the web's, in tension beyond the stress block.
    end = row.get("end_length", 0.0)
    pull = row.get("rho_v", 0.0) * b * (length - 2 * end) * row.get("fyv", 0.0) + row.get("N", 0.0)
    moment = row.get("As_end", 0.0) * row.get("fy_end", 0.0) * (length - end)
    moment += pull * (length - pull / (0.85 * fc * b)) / 2
    return min(shear, moment / row["load_height"])


def loads_of(run: Run) -> dict[str, float]:
    if run.source == CORBELS:
        return {"ACI 318-19": 2 * aci_corbel(run.values)}  # the model has two
    if run.source == WALLS:
        return {"ACI 318-19": aci_wall(run.values)}
    quantity = "flexure" if run.source == ORDINARY and "flexure" in run.cells else "shear"
    estimates = criteria.evaluate(run.model)
    return {one.key: one.load for one in estimates if one.load and one.quantity == quantity}


def main(data: Path) -> None:
    families = defaultdict(list)
    for run in tests_in(data):
        if run.source in CREDITS:
            families[run.source, run.source == ORDINARY and "flexure" in run.cells].append(run)
    for (table, in_bending), runs in families.items():
        ratios = defaultdict(list)
        for run in runs:
            for key, load in loads_of(run).items():
                ratios[key].append(run.test_load / load)
        whole = {key: found for key, found in ratios.items() if len(found) == len(runs)}
        scatter = {key: np.std(found, ddof=1) / np.mean(found) for key, found in whole.items()}
        print(f"{table}{', bending' * in_bending}: {len(runs)} tests")
        for key in sorted(scatter, key=scatter.__getitem__)[:6]:
            print(f"  {key}: mean {np.mean(whole[key]):.2f}, COV {scatter[key]:.1%}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
