"""What model files of earlier releases may hold, and today's do not."""

from __future__ import annotations

from typing import Any

# Constants of earlier concrete laws.
RETIRED = (
    *("weakest", "harmful_width", "weakening_onset", "base_restraint"),
    *("critical_opening", "critical_slope", "critical_interlock", "strut_slope", "crack_reach"),
    *("hinge_strain", "hinge_share", "idle_stress", "most_interlock", "harmful_steel"),
    *("hoop_share", "widest_crack", "bond_length"),
)


def migrate(data: dict[str, Any]) -> tuple[dict[str, Any], tuple[str, ...]]:
    """Tidy data without the constants that have gone, and their names."""
    constants = data.get("law", {}).get("constants", {})
    dropped = tuple(name for name in constants if name in RETIRED)
    if not dropped:
        return data, ()
    kept = {name: value for name, value in constants.items() if name not in RETIRED}
    return data | {"law": data["law"] | {"constants": kept}}, dropped
