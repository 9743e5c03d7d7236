"""Line elements that could be bars are found unless a model uses them; edges are harmless."""

import pytest

from deepbeam.modelfile.resolve.groups import Groups
from deepbeam.units import Units
from deepbeam_base.errors import InputError
from tests.mesh.files.test_abaqus import STRIP, assembly, inp  # noqa: F401

SEAM = "*Element, type=T2D2\n9, 2, 12\n"


def check(file, named=(), ignored=(), drawn=()):
    Groups(file).refuse_unused_lines(named, ignored, drawn, Units("SI"))


@pytest.mark.parametrize(
    ("text", "uses", "words"),
    [
        (assembly(), {}, r'a\.inp has line elements .* group = "(steel|Set-1|Main bar)"'),
        (assembly(), {"named": ["Bar-1"]}, r'\(30, 80\) mm.* ignore = \["Bar-2'),
        (assembly().replace("0., 80.", "0., 20."), {"named": ["Bar-1"]}, "Bar-2"),
        (assembly(), {"named": ["Bar-1"], "drawn": [((150, 0), (150, 100))]}, "Bar-2"),
        (assembly(), {"ignored": ["Bar-3"]}, 'mesh.ignore: group "Bar-3" is not in the mesh'),
        (STRIP + SEAM + "*Elset, elset=left\n1\n", {}, "They are in no group"),
        (STRIP + SEAM.replace("T2D2", "B21, elset=rib"), {}, '"rib"'),
    ],
)
def test_an_unused_truss_is_refused(inp, text, uses, words):  # noqa: F811
    with pytest.raises(InputError, match=words):
        check(inp(text), **uses)


@pytest.mark.parametrize(
    ("text", "uses"),
    [
        (assembly(), {"named": ["Main bar"]}),
        (assembly(), {"named": ["Bar-1.steel", "Beam"], "ignored": ["Bar-2"]}),
        (assembly(), {"named": ["Bar-1"], "drawn": [((0, 80), (300, 80))]}),
        (assembly().replace("0., 80.", "0., 180."), {"named": ["Bar-1"]}),
        (STRIP + "*Element, type=T2D2, elset=soffit\n8, 1, 2\n9, 2, 4\n", {}),
        (STRIP + "*Surface, name=cut\n1, S2\n*Nset, nset=middle\n2, 12\n", {}),
    ],
    ids=["part", "ignored", "by coordinates", "outside", "boundary", "faces and nodes"],
)
def test_lines_that_are_used_or_no_bars_are_harmless(inp, text, uses):  # noqa: F811
    check(inp(text), **uses)
