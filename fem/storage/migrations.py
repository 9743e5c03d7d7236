"""What earlier releases stored in a result, made into what today's code reads."""

from __future__ import annotations

import re
from typing import Any

from constitutive.concrete.law import CONSTANTS, REVISION
from fem.ending import Cause, Ending

# Format 1 kept a status and a sentence. For each status, the first phrase found gives the cause.
_CAUSES = {
    "limit": {
        "not yet stopped": Cause.STILL_MOVING,
        "was standing": Cause.STANDING,
        "deflection": Cause.DEFLECTION_REACHED,
        "": Cause.LOAD_REACHED,
    },
    "peak": {
        "critical shear crack": Cause.SHEAR_CRACK,
        "held loads": Cause.COLLAPSED_UNDER_HELD_LOADS,
        "resistance fell": Cause.RESISTANCE_FELL,
        "had not stopped": Cause.KEPT_MOVING,
        "": Cause.LOAD_FELL,
    },
    "stalled": {"Interrupted": Cause.INTERRUPTED, "": Cause.NO_EQUILIBRIUM},
}


def migrate_ending(status: str, words: str) -> Ending:
    cause = next(cause for phrase, cause in _CAUSES[status].items() if phrase in words)
    left = re.search(r"had fallen to (\d+)%", words)
    return Ending(cause, share=int(left[1]) / 100 if left else None, stored_words=words)


def migrate_law(law: dict[str, Any] | None) -> dict[str, Any]:
    """The fields of a ConcreteLaw. Another revision's constants are all kept, under `stored`."""
    if law is None:  # the first law recorded nothing
        return {"revision": 1, "stored": []}
    if law.get("stored") is not None:  # marked already, and saved again
        return law
    constants = {k: v for k, v in law.items() if type(v) in (int, float) and k != "revision"}
    # The second and third laws had no number at first. Only the second had a floor, `weakest`.
    revision = law.get("revision", 2 if "weakest" in law else 3)
    if revision == REVISION and constants.keys() == set(CONSTANTS):
        return law
    return law | {"revision": revision, "stored": list(constants.items())}
