"""A ring round the place of failure, with what gave way there in the legend."""

from __future__ import annotations

import numpy as np

from deepbeam.views import style
from deepbeam.views.layers.pose import Pose
from deepbeam.views.marks import Key, Layer, Strokes
from fem.recovery import Recovery

RADIUS = 0.09  # of the depth
SMALLEST, LARGEST = 9, 24  # pixels
DASHES = 12  # along a critical shear crack


def failure_mark(pose: Pose, recovery: Recovery, zoom: float) -> Layer:
    """From the peak on."""
    solution = recovery.solution
    if solution.status != "peak" or pose.step < recovery.default_step or not recovery.failure:
        return Layer()
    failure = recovery.failure
    depth = min(member.extent.min() for member in pose.member.company)
    radius = np.clip(RADIUS * depth * zoom, SMALLEST, LARGEST) / zoom
    turn = np.linspace(0, 2 * np.pi, 40, endpoint=False)[[*range(40), 0]]
    ring = pose.moved(np.array([failure.place])) + radius * np.c_[np.cos(turn), np.sin(turn)]
    lines, words = [ring], ["ring: place of failure"]
    if crack := solution.ending.crack:
        foot, head = pose.moved(np.array([crack.foot, crack.head]))
        lines += list(np.linspace(foot, head, 2 * DASHES).reshape(DASHES, 2, 2))
        words.append("dashes: critical crack")
    return Layer(
        [Strokes(lines, "#ffffff", 5.0), Strokes(lines, style.MAGENTA, 2.4)],
        [Key(text, style.MAGENTA, 2.4) for text in words],
        findings=[f"At failure {failure.gave_way}."],
    )
