"""docs/reference/python.md is up to date, and covers all that is public."""

from dataclasses import dataclass, is_dataclass

import pytest

import deepbeam
from deepbeam_base.records import Record
from scripts import reference


def test_the_page_is_up_to_date_and_everything_on_it_has_a_docstring():
    assert reference.PAGE.read_text("utf-8") == reference.page(), "python -m scripts.reference"


@pytest.mark.parametrize("package", [deepbeam, deepbeam.criteria])
def test_every_exported_name_is_on_the_page(package):
    listed = [*reference.LISTED, *reference.EQUATIONS, deepbeam.criteria.CRITERIA]
    assert [name for name in package.__all__ if getattr(package, name) not in listed] == []


def test_every_record_prints_briefly():
    records = [one for one in reference.LISTED if is_dataclass(one)]
    assert [r for r in records if not issubclass(r, Record | reference.Study)] == []


@dataclass
class Bare:
    """A record."""

    depth: float


def test_a_field_without_a_docstring_is_refused():
    with pytest.raises(ValueError, match=r"Bare\.depth"):
        list(reference.of_class(Bare))
