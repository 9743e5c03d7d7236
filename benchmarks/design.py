"""`design` on the examples under both codes: its steel, its reserve, and its time over a verify's.

python benchmarks/design.py [MODEL ...]
"""

import sys
import time
from pathlib import Path

import deepbeam

EXAMPLES = Path(__file__).resolve().parents[1] / "examples/design"
CODES = {
    "EN 1992-1-1": ("B500B", {"dead": 1.35, "live": 1.5}),
    "ACI 318-19": ("Grade 60", {"dead": 1.2, "live": 1.6}),
}


def main(files: list[Path]) -> None:
    deepbeam.Model.from_file(EXAMPLES / "pile_cap.toml").design()  # starts the workers
    for file in files:
        for code, (steel, factors) in CODES.items():
            model = deepbeam.Model.from_file(file)
            start = time.perf_counter()
            design = model.with_values({"design.code": code, "design.steel": steel}).design()
            designed = time.perf_counter()
            is_adequate = design.model.verify().adequate
            times = (designed - start) / (time.perf_counter() - designed)
            loads = zip(model.to_dict()["loads"], model.resolve().loads, strict=True)
            factored = sum(factors[entry["case"]] * load.force for entry, load in loads)
            print(
                f"{file.stem}, {code}: {design.mass:.0f} kg, adequate {is_adequate}, "
                f"capacity / factored loads {design.model.run().raw.capacity / factored:.2f}, "
                f"{designed - start:.1f} s = {times:.1f} verifies",
                flush=True,
            )


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]] or sorted(EXAMPLES.glob("*.toml")))
