"""The least steel of a column. A design has it, though verify does not check it."""

from __future__ import annotations

from deepbeam.design.codes.rules import Rules

ACI_SQUASH = 0.80 * 0.65 * 0.85  # of f'c: the design strength of a tied column's concrete


def least_column_bars(rules: Rules, area: float, force: float, fck: float, fyk: float) -> float:
    """EN 1992-1-1, 9.5.2(2); or ACI 318-19, 10.6.1.1, on the area that 10.3.1.2 lets one count."""
    if rules.is_aci:
        return 0.01 * min(max(force / (ACI_SQUASH * fck), area / 2), area)
    return max(0.1 * force * rules["gamma_s"] / fyk, 0.002 * area)


def widest_column_links(rules: Rules, bar: float, side: float) -> float:
    """For the diameter of its bars and its shorter side: 9.5.3(3), or ACI's 25.7.2.1."""
    return min(16 * bar, side) if rules.is_aci else min(20 * bar, side, 400.0)
