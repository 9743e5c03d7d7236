"""The least steel of a column of 400 by 400 mm, with fck = 30 MPa and fyk = 500 MPa, by hand."""

import pytest

from deepbeam.design.codes.columns import least_column_bars, widest_column_links
from deepbeam.design.codes.rules import ACI, EUROCODE, rules_of
from deepbeam.modelfile.schema import Design


@pytest.mark.parametrize(
    "code, force, area",
    [
        (EUROCODE, 500e3, 320),  # 0.2%
        (EUROCODE, 3000e3, 690),  # a tenth of the force, at 435 MPa
        (ACI, 500e3, 800),  # 1% of half the section
        (ACI, 3000e3, 1600),  # and of all of it
    ],
)
def test_the_least_bars(code, force, area):
    rules = rules_of(Design(code=code))
    assert least_column_bars(rules, 160_000, force, 30, 500) == pytest.approx(area)


@pytest.mark.parametrize(
    "code, bar, spacing", [(EUROCODE, 12, 240), (EUROCODE, 25, 400), (ACI, 12, 192), (ACI, 32, 400)]
)
def test_the_widest_links(code, bar, spacing):
    assert widest_column_links(rules_of(Design(code=code)), bar, 400) == spacing
