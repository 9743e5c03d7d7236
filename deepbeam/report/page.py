"""The frame that every report shares: one offline file, in which whatever a user named is text."""

from __future__ import annotations

import base64
import io
import re
from functools import cache
from typing import TYPE_CHECKING, Any

import jinja2

from deepbeam.version import __version__

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from deepbeam.views.marks import Scene

# Matplotlib gives a path to a millionth of a point. A hundredth, with no spare blanks,
# makes the report much smaller.
PATH = re.compile(r'<path d="[^"]*')
SURPLUS = re.compile(r"(?<=\.\d\d)\d+| \n|(?<=[ML]) ")


@cache
def _templates() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.PackageLoader("deepbeam.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def render(template: str, title: str, **context: Any) -> str:
    """Fill a file of templates/, which extends base.html."""
    page = _templates().get_template(template)
    return page.render(title=title, version=__version__, **context)


def figure_source(figure: Figure) -> str:
    """A figure as the `src` of an <img>, where nothing in it can run or clash with the page."""
    from deepbeam.views.paper.figure import settled

    buffer = io.StringIO()
    settled(figure).savefig(buffer, format="svg", metadata={"Date": None})
    return svg_source(PATH.sub(lambda path: SURPLUS.sub("", path[0]), buffer.getvalue()))


def scene_source(scene: Scene) -> str:
    from deepbeam.views.paper.frames import to_frames

    return svg_source(to_frames([scene]).svg(0))


def svg_source(svg: str) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
