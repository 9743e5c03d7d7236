"""The scenes of a series as SVG, joined from pieces that they share."""

import re
from xml.etree import ElementTree

import numpy as np

from deepbeam.views.marks import Label, Scene, Strokes
from deepbeam.views.paper.frames import to_frames


def scene(words, origin=(10, 20)):
    line = Strokes([np.array([[0.0, 0], [30, 5]])], "#ff0000")
    page = [Label(words, (100, 50), "#000000")]
    return Scene((200, 100), np.array(origin, float), 2.0, 0, [line], page)


def test_a_mark_is_kept_once_and_each_frame_has_its_own():
    names = ["first", "</text><script>&", "first"]
    series = to_frames([scene(names[0]), scene(names[1]), scene(names[2], origin=(0, 0))])
    roots = [ElementTree.fromstring(series.svg(index)) for index in range(3)]
    assert [[text.text for text in root.iterfind(".//{*}text")] for root in roots] == [
        [name] for name in names
    ]
    whole = "".join(series.pieces)
    assert whole.count("first") == 1 and whole.count("#ff0000") == 2

    # A pixel is 0.6 points, and y runs down from the top of the page.
    paths = (root.findall(".//{*}path")[-1].get("d") for root in roots)
    ends = [[float(number) for number in re.findall(r"[\d.]+", path)] for path in paths]
    assert ends == [[6, 48, 42, 42], [6, 48, 42, 42], [0, 60, 36, 54]]
