"""A 2400 x 900 beam with a tie at y = 80, to which each test adds what it is about."""

import ezdxf
import pytest
import tomli_w

import deepbeam


class Sheet:
    def __init__(self, folder):
        self.folder, self.document = folder, ezdxf.new("R2010", units=4)
        self.space = self.document.modelspace()
        self.outline = self.path([(0, 0), (2400, 0), (2400, 900), (0, 900)], "CONCRETE", close=True)
        self.tie = self.line((40, 80), (2360, 80))

    def line(self, start, end, layer="TIE", block=None, **more):
        where = self.space if block is None else self.block(block)
        return where.add_line(start, end, dxfattribs=dict(layer=layer, **more))

    def path(self, points, layer="TIE", close=False, **more):
        """A third number is the bulge of the next side."""
        attributes = dict(layer=layer, **more)
        return self.space.add_lwpolyline(points, "xyb", close=close, dxfattribs=attributes)

    def block(self, name):
        blocks = self.document.blocks
        return blocks.get(name) if name in blocks else blocks.new(name)

    def insert(self, name, at=(0, 0), layer="TIE", block=None, **more):
        self.block(name)
        where = self.space if block is None else self.block(block)
        return where.add_blockref(name, at, dxfattribs=dict(layer=layer, **more))

    def model(self, **tables):
        self.document.saveas(self.folder / "beam.dxf")
        usual = dict(
            units="SI",
            drawing=dict(file="beam.dxf"),
            beam=dict(layer="CONCRETE", width=250),
            concrete=dict(fc=35),
            bars=[dict(layer="TIE", count=2, diameter=16, fy=500)],
            supports=[dict(x=200, plate=200), dict(x=2200, plate=200)],
            loads=[dict(x=1200, plate=300)],
        )
        (self.folder / "beam.toml").write_text(tomli_w.dumps(usual | tables))
        return deepbeam.Model.from_file(self.folder / "beam.toml")

    def others(self, **tables):
        """The bars but the tie."""
        paths = [bar.points for bar in self.model(**tables).resolve().bars]
        paths.remove(((40, 80), (2360, 80)))
        return paths

    def holes(self):
        return self.model(openings=[dict(layer="HOLES")]).resolve().geometry.holes

    def refuses(self, message, **tables):
        with pytest.raises(deepbeam.InputError, match=message):
            self.model(**tables)


@pytest.fixture
def sheet(tmp_path):
    return Sheet(tmp_path)
