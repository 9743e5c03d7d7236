"""Plates, supports and loads, with the forces that act through them at one step."""

from __future__ import annotations

import numpy as np

from deepbeam.units import Units
from deepbeam.views import style
from deepbeam.views.layers.pose import Pose
from deepbeam.views.layers.symbols import Symbols, shared_arrows
from deepbeam.views.marks import Layer
from deepbeam_base.arrays import Floats
from fem.recovery.solved_member import SolvedMember
from mesh.mesh import PLATE


def loads_and_supports(pose: Pose, zoom: float) -> Layer:
    """`zoom` is in pixels per mm."""
    member, model, units = pose.member, pose.member.model, pose.member.units
    curve, symbols = member.solution.curve, Symbols(member.shape, 1 / zoom, pose.moved)
    negligible = 1e-4 * max(np.abs(curve.forces).max(), np.abs(curve.reactions).max())
    for loads in shared_arrows(model):
        force = curve.forces[pose.step, loads].sum()
        text = units.text(abs(force), "force") if abs(force) > negligible else ""
        symbols.load(model.loads[loads[0]], text, force < -negligible)
    for support, reaction in zip(model.supports, curve.reactions[pose.step], strict=True):
        text = reaction_text(units, reaction, negligible)
        symbols.support(support, text + " in all" * (support.contact.is_scattered and bool(text)))
    plates = pose.patch(np.flatnonzero(member.layout.region == PLATE), style.PLATE)
    layer = Layer([plates, *symbols.marks])
    if model.analysis.self_weight:
        weight = units.text(SolvedMember(member.solution).self_weight, "force")
        layer.findings.append(f"Self-weight adds ↓ {weight} to the loads drawn.")
    if member.solution.is_dynamic:
        layer.findings.append("Inertia makes up the difference between loads and reactions.")
    return layer


def reaction_text(units: Units, reaction: Floats, negligible: float = 0.0) -> str:
    acting = np.flatnonzero(np.abs(reaction) > max(negligible, 0.005 * np.abs(reaction).max()))
    arrows = ("←→"[int(reaction[0] > 0)], "↓↑"[int(reaction[1] > 0)])
    return "  ".join(f"{arrows[k]} {units.text(abs(reaction[k]), 'force')}" for k in acting)
