"""verify.json, in mm, MPa and kN."""

from __future__ import annotations

from typing import Any

from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Check, Findings, Gain, Service, Strength, Widths
from deepbeam.design.verdict import wording
from deepbeam.design.verdict.cautions import cautions_of
from deepbeam.units import Units
from deepbeam.version import __version__
from fem.member.parts import Part

FORMAT = 1
_SI = Units("SI")


def summarise(findings: Findings) -> dict[str, Any]:
    rules = findings.basis.rules
    return {
        "format": FORMAT,
        "deepbeam": __version__,
        "name": findings.basis.model.name,
        "code": rules.code,
        "safety_format": rules.safety_format,
        "member": wording.kinds(findings.basis),
        "parts": [_part(findings.basis, part) for part in findings.basis.member.parts],
        "adequate": findings.adequate,
        "verdict": wording.headline(findings),
        "utilisation": findings.utilisation,
        "crack_width_mm": findings.crack_width,
        "tested": findings.weakest.trust.family is not None,
        "trust": wording.trust(findings),
        "governing": _check(findings.governing),
        "checks": [_check(check) for check in findings.checks],
        "strength": [_strength(found) for found in findings.strength],
        "service": [_service(found) for found in findings.service],
        "add_steel": [_gain(gain) for gain in findings.gains],
        "factors": {
            key: {"value": own.value, "clause": own.clause} for key, own in rules.provisions.items()
        },
        "warnings": cautions_of(findings),
        "notes": wording.notes(findings),
    }


def _value(internal: float | None, kind: str) -> float | None:
    return None if internal is None else float(_SI.value(internal, kind))


def _part(basis: Basis, part: Part) -> dict[str, Any]:
    return {
        "name": part.name,
        "kind": str(basis.kind_of(part)),
        "along": "xy"[part.along],
        "from_mm": float(part.start),
        "to_mm": float(part.end),
    }


def _check(check: Check) -> dict[str, Any]:
    return {
        "kind": check.kind,
        "name": check.name,
        "passed": check.passed,
        "utilisation": check.utilisation,
        "demand": _value(check.demand, check.quantity),
        "limit": _value(check.limit, check.quantity),
        "unit": _SI.label(check.quantity),
        "combination": check.combination,
        "place_mm": check.place and [float(along) for along in check.place],
        "clause": check.clause,
        "note": check.note,
    }


def _strength(found: Strength) -> dict[str, Any]:
    resistance, error = found.resistance, found.error
    return {
        "combination": found.combination.name,
        "factors": dict(found.combination.factors),
        "design_load_kN": _value(found.check.demand, "force"),
        "capacities_kN": {name: _value(load, "force") for name, load in found.capacities.items()},
        "reactions_kN": found.field and (found.field.reactions / 1000).tolist(),
        "gamma_R": resistance and resistance.gamma_R,
        "gamma_Rd": resistance and resistance.gamma_Rd,
        "model_error": {key: error and getattr(error, key) for key in ("mean", "cov", "source")},
        "design_resistance_kN": _value(found.check.limit, "force"),
        "utilisation": found.check.utilisation,
    }


def _service(found: Service) -> dict[str, Any]:
    return {
        "combination": found.combination.name,
        "factors": dict(found.combination.factors),
        "sustained": dict(found.combination.sustained or {}),
        "short_term": [_along(widths) for widths in found.short_term],
        "long_term": [_along(widths) for widths in found.long_term],
    }


def _along(widths: Widths) -> dict[str, Any]:
    return {
        "name": widths.name,
        "places_mm": widths.xy.round(1).tolist(),
        "crack_width_mm": widths.width.round(4).tolist(),
        "stress_MPa": widths.stress.round(1).tolist(),
    }


def _gain(gain: Gain) -> dict[str, Any]:
    force = _value(gain.force, "force")
    return {
        "name": gain.name,
        "added_kg": gain.mass,
        "gain_kN": force,
        "gain_kN_per_kg": None if force is None else force / gain.mass,
        "beyond_scatter": gain.is_clear,
    }
