"""Whatever is on a named layer is read or refused."""

import ezdxf
import pytest
from ezdxf.render.forms import cube

from mesh.geometry import Circle

BOX = [(500, 300), (900, 300), (900, 600), (500, 600)]
HOLES = dict(openings=[dict(layer="HOLES")])


@pytest.mark.parametrize("kind", ["add_polyline2d", "add_polyline3d"])
def test_a_spline_frame_is_not_steel(sheet, kind):
    curve = ((100, 300), (1200, 400), (2300, 300))
    line = getattr(sheet.space, kind)([], dxfattribs=dict(layer="TIE"))
    line.dxf.flags |= 4
    line.append_vertices([(100, 300), (1200, 500), (2300, 300)], dict(flags=16))
    sheet.refuses("the POLYLINE .* is not a plane curve")
    line.append_vertices(curve, dict(flags=8))
    assert sheet.others() == [curve]


def test_a_wide_polyline_is_a_bar_along_its_centre_but_no_opening(sheet):
    sheet.path([(40, 140), (2360, 140)], const_width=16)
    assert sheet.others() == [((40, 140), (2360, 140))]
    sheet.path([(650, 500, 1), (750, 500, 1)], "HOLES", close=True, const_width=100)
    sheet.refuses(r"at \(650, 500\) in the drawing is so wide", **HOLES)


UNREAD = {
    "MLINE": lambda space: space.add_mline(BOX),
    "3DFACE": lambda space: space.add_3dface(BOX),
    "XLINE": lambda space: space.add_xline((700, 450), (1, 0)),
    "MESH": lambda space: cube().translate(700, 450).render_mesh(space),
    "POLYLINE": lambda space: cube().translate(700, 450).render_polyface(space),
    "SOLID": lambda space: space.add_solid(BOX),
    "TRACE": lambda space: space.add_trace(BOX),
    "HATCH": lambda space: space.add_hatch().paths.add_polyline_path(BOX),
    "IMAGE": lambda space: space.add_image(space.doc.add_image_def("a", (9, 9)), BOX[0], (9, 9)),
    "PDFUNDERLAY": lambda space: space.add_underlay(space.doc.add_underlay_def("a.pdf"), BOX[0]),
}


@pytest.mark.parametrize("layer", ["CONCRETE", "HOLES", "TIE"])
@pytest.mark.parametrize("kind", UNREAD)
def test_what_cannot_be_read_is_refused_with_its_place(sheet, kind, layer):
    sheet.space.add_circle((2000, 600), 50, dxfattribs=dict(layer="HOLES"))
    UNREAD[kind](sheet.block("A"))
    insert = sheet.insert("A", (1000, 0), layer)
    sheet.refuses(rf'"{layer}", the {kind} .*block "A".* at \(1[5-9]\d\d', **HOLES)
    insert.dxf.layer = "UNUSED"
    assert sheet.holes() == (Circle((2000, 600), 100),)


@pytest.mark.parametrize("kind", ["ACAD_PROXY_ENTITY", "REBAR", "REGION"])
def test_an_entity_of_another_program_is_refused(sheet, kind):
    sheet.block("A").add_point((0, 0))
    sheet.insert("A")
    model, file = sheet.model(), sheet.folder / "beam.dxf"
    file.write_text(file.read_text().replace("\nPOINT\n", f"\n{kind}\n"))
    with pytest.raises(ValueError, match=f"the {kind} .* cannot be read"):
        model.with_values({"beam.width": 300})


def test_notes_and_fills_whose_boundaries_are_drawn_change_nothing(sheet):
    sheet.space.add_circle((2000, 600), 50, dxfattribs=dict(layer="HOLES"))
    sheet.path(BOX, "HOLES", close=True)
    hatch = sheet.space.add_hatch(dxfattribs=dict(layer="CONCRETE"))
    hatch.paths.add_polyline_path(sheet.outline.get_points("xy"))
    hatch.paths.add_polyline_path(BOX)
    hatch.paths.add_edge_path().add_arc((2000, 600), 50)
    hatch.paths.add_polyline_path([(1000, 700), (1200, 700), (1200, 800)], flags=8)  # round a text
    sheet.space.add_solid(BOX[:3], dxfattribs=dict(layer="HOLES"))
    sheet.space.add_mtext("2 bars", dxfattribs=dict(layer="TIE"))
    sheet.space.add_linear_dim((0, -99), (0, 0), (2400, 0), dxfattribs=dict(layer="TIE")).render()
    assert sheet.holes() == (Circle((2000, 600), 100), tuple(BOX))
    assert sheet.others(**HOLES) == []
    sheet.refuses(r"the HATCH .* has an edge at \(500, 300\)")  # an opening that is not named


def referred(sheet, layer, path="bars.dxf"):
    sheet.document.add_xref_def(path, "bars")
    return sheet.insert("bars", layer=layer)


def test_an_external_reference_on_a_named_layer_is_refused(sheet):
    referred(sheet, "TIE")
    sheet.refuses('external reference "bars" .* is not read. Bind it')


def test_a_reference_elsewhere_is_refused_if_the_drawing_lists_such_a_layer_in_it(sheet):
    referred(sheet, "XREF")
    sheet.document.layers.add("FRAME").dxf.unprotected_set("name", "bars|FRAME")
    assert any("bars" in own.key for own in sheet.model().resolve().assumed)
    sheet.document.layers.add("OWN").dxf.unprotected_set("name", "bars|TIE")
    sheet.refuses('"bars" is not read, and may have lines on a layer "TIE"')
    sheet.document.layers.add("XREF").freeze()
    assert sheet.others() == []


@pytest.mark.parametrize("path", [r".\bars.dxf", r"C:\jobs\bars.dxf"])
def test_a_reference_whose_layers_are_not_listed_is_judged_by_its_file(sheet, path):
    referred(sheet, "0", path)
    other = ezdxf.new()
    line = other.modelspace().add_line((0, 0), (9, 9), dxfattribs=dict(layer="FRAME"))
    other.saveas(sheet.folder / "bars.dxf")
    assert sheet.others() == []
    line.dxf.layer = "Tie"
    other.saveas(sheet.folder / "bars.dxf")
    sheet.refuses("may have lines")
    (sheet.folder / "bars.dxf").write_bytes(b"AC1032")
    sheet.refuses("may have lines")
