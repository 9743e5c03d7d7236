"""No message advises dropping a sign, which would describe another member."""

import pytest

from deepbeam import InputError
from deepbeam.tables.table import from_records

DESIGN = {"code": "EN 1992-1-1", "combinations": [{"factors": {"dead": 1, "wind": -1.5}}]}


@pytest.mark.parametrize(
    ("key", "value", "cure"),
    [
        ("design", DESIGN, "To reverse a load, give the load itself the opposite `direction`"),
        ("loads.1.force", -5, "To reverse one, give its size and the opposite `direction`"),
        ("loads.1.intensity", "-5 kN/m", "To reverse one"),
        ("bars.1.prestress", "-500 MPa", "It is the tension in the steel"),
        ("measured", {"time": [-0.001, 0]}, "It must be from"),
    ],
)
def test_in_a_model(model, key, value, cure):
    with pytest.raises(InputError, match=f"is negative.*{cure}"):
        model.with_values({key: value})


@pytest.mark.parametrize(("heading", "cure"), [("H_kN", "inward force"), ("fu_MPa", "blank")])
def test_in_a_table(heading, cure):
    corbel = dict(h_mm=400, d_mm=360, b_mm=200, column_mm=300, a_mm=180, fc_MPa=30, rho=0.01)
    (row,) = from_records([corbel | {"fy_MPa": 500, heading: -999}]).rows
    assert cure in row.problem
