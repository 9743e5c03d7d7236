"""Steel whose grade or size is left to the [design] table."""

from __future__ import annotations

from typing import Any, TypeVar

from deepbeam.modelfile import schema

STAND_IN = 8.0  # mm: the diameter with which the place of an unsized bar is read
Entry = TypeVar("Entry", schema.Bar, schema.Stirrups)


def completed(spec: schema.ModelFile) -> tuple[schema.ModelFile, dict[str, schema.Reinforcement]]:
    """With design.steel and stand-ins for missing sizes; and by key, the entries that lack one."""
    if spec.design is None or spec.design.steel is None:
        return spec, {}
    grade, unsized = spec.design.steel, dict[str, schema.Reinforcement]()

    def complete(key: str, entry: Entry, count: str) -> Entry:
        more: dict[str, Any] = {}
        if not entry.given("area", "ratio"):
            more |= {} if entry.given(count) else {count: 2}
            more |= {} if entry.given("diameter", "size") else {"diameter": STAND_IN}
        if more:
            unsized[key] = entry
        if entry.material == "steel" and not entry.given("fy", "fyk"):
            more["fyk"] = grade
        return entry.model_copy(update=more)

    bars = [complete(f"bars[{n}]", own, "count") for n, own in enumerate(spec.bars, 1)]
    stirrups = [complete(f"stirrups[{n}]", own, "legs") for n, own in enumerate(spec.stirrups, 1)]
    return spec.model_copy(update={"bars": bars, "stirrups": stirrups}), unsized
