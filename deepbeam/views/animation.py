"""A whole run as a GIF."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np
from PIL import Image

from deepbeam.files import atomic
from deepbeam.summary import captions
from deepbeam.views.colours import Colours
from deepbeam.views.export import check_deformed
from deepbeam.views.page import inset_curve
from deepbeam.views.page.layout import WIDTH
from deepbeam.views.page.scenes import SceneBuilder
from deepbeam.views.paper.scene import to_image
from deepbeam_base.errors import InputError
from fem.recovery import Recovery
from fem.solution import Solution

FRAMES = 36
FRAME_MS, PAUSE_MS = 160, 1600


def write_gif(
    solution: Solution,
    recovery: Recovery,
    path: Path,
    view: str,
    deformed: bool | float,
    colours: Colours,
) -> Path:
    check_deformed(deformed)
    if path.suffix.lower() != ".gif":
        raise InputError(f"{path}: end the animation's name with .gif.")
    steps = captions.representative_steps(solution, FRAMES, [recovery.default_step])
    builder = SceneBuilder(solution, recovery, steps, deformed, tallest=360, colours=colours)
    curve = inset_curve.InsetCurve(solution, recovery, 200, WIDTH - 200)
    scenes = builder.series([view, "deformed"], foot=inset_curve.HEIGHT)
    frames = [
        to_image(replace(scene, page=scene.page + curve.marks(step)))
        for step, scene in zip(steps, scenes, strict=True)
    ]
    # One palette for all frames: colours do not flicker, and only what changes is stored.
    samples = np.vstack([np.asarray(frame) for frame in frames[:: -max(len(frames) // 4, 1)]])
    palette = Image.fromarray(samples).quantize(128, Image.Quantize.MAXCOVERAGE, kmeans=1)
    inks = np.reshape(palette.getpalette() or [], (-1, 3))
    inks[inks.min(axis=1) > 245] = 255  # Pillow would settle for an off-white page
    palette.putpalette(inks.ravel().tolist())
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    held = (recovery.default_step, steps[-1])
    durations = [PAUSE_MS if step in held else FRAME_MS for step in steps]
    with atomic(path) as scratch:
        first.save(scratch, save_all=True, append_images=rest, duration=durations, loop=0)
    return path
