"""A unit that does not fit is refused, and the advice gives the member that was meant."""

import re

import pytest
from ezdxf.math import Matrix44

import deepbeam

UNITS = {"in": (1, 25.4), "ft": (2, 304.8), "mm": (4, 1), "cm": (5, 10), "m": (6, 1000)}
WALL = dict(supports=[dict(face="bottom")], loads=[dict(uniform=True)])


def redrawn(sheet, unit, stated):
    for entity in sheet.space:
        entity.transform(Matrix44.scale(1 / UNITS[unit][1]))
    sheet.document.units = UNITS[stated][0]


@pytest.mark.parametrize("unit", UNITS)
@pytest.mark.parametrize("stated", UNITS)
def test_the_advice_names_the_unit_in_which_it_was_drawn(sheet, unit, stated):
    redrawn(sheet, unit, stated)
    if unit == stated:
        assert sheet.others() == []
        return
    with pytest.raises(deepbeam.InputError, match=f'drawing.unit: .* in "{stated}"') as refusal:
        sheet.model()
    assert re.findall(r'unit = "(\w+)"', str(refusal.value)) == [unit]
    assert sheet.others(drawing=dict(file="beam.dxf", unit=unit)) == []


@pytest.mark.parametrize(("unit", "stated"), [("mm", "cm"), ("cm", "mm"), ("in", "mm")])
def test_without_typed_places_the_cover_and_the_width_tell(sheet, unit, stated):
    redrawn(sheet, unit, stated)
    sheet.refuses(f'drawing.unit: .*unit = "{unit}"', **WALL)


def test_a_wrong_unit_in_the_model_file_is_refused(sheet):
    sheet.refuses('in "cm". .*unit = "mm"', drawing=dict(file="beam.dxf", unit="cm"))


def test_an_unusual_member_is_read_once_its_unit_is_confirmed(sheet):
    redrawn(sheet, "m", "m")
    cantilever = dict(supports=[dict(face="left")], loads=[dict(x=600, plate=100)])
    sheet.refuses("state the unit there to confirm it", **cantilever)
    assert sheet.others(drawing=dict(file="beam.dxf", unit="m"), **cantilever) == []


def test_a_mistyped_place_is_not_blamed_on_the_unit(sheet):
    sheet.refuses(r"loads\[1\].x: 12000 mm is off the member", loads=[dict(x=12_000)])
