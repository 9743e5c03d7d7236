"""Materials outside a code's range are refused by their key."""

import pytest

import deepbeam
from deepbeam.design.member.reading import basis_of
from deepbeam.design.member.scope import require_in_scope, weak_materials

ACI, ASSESSED = {"design.code": "ACI 318-19"}, {"design.safety_format": "ecov"}
FRP = dict(material="frp", fu=1000, E=60_000, diameter=10)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"concrete.fck": 100}, "concrete.fck is 100 MPa. That is above .* 90 MPa"),
        ({"concrete.fck": 100} | ASSESSED, "concrete.fck"),
        ({"concrete.fck": 10}, "concrete.fck .* give design.safety_format"),
        ({"concrete.fck": 16} | ACI, "concrete.fck .* 17 MPa"),
        ({"zones": [dict(to=900, concrete=dict(fc=110))]}, r"zones\[1\].concrete.fc is a mean"),
        ({"bars.1.fyk": 650}, r"bars\[1\].fyk"),
        ({"bars.1.fyk": 830} | ACI, r"bars\[1\].fyk"),
        ({"stirrups.1.fyk": 240}, r"stirrups\[1\].fyk"),
        ({"stirrups.1.fyk": 240} | ACI, r"stirrups\[1\].fyk"),
        ({"bars": [dict(y=50, count=4, **FRP)]} | ASSESSED, r"bars\[1\].material"),
        ({"stirrups": [dict(legs=2, spacing=200, **FRP)]} | ACI, r"stirrups\[1\].material"),
    ],
)
def test_it_is_refused_but_still_has_a_basis(slender, values, message):
    model = slender.with_values(values)
    assert basis_of(model._whole).member.parts
    with pytest.raises(deepbeam.InputError, match=message):
        model.verify()


@pytest.mark.parametrize(
    ("values", "cautions"),
    [
        ({"concrete.fck": "C90/105", "bars.1.fyk": 600, "stirrups.1.fyk": 400}, 0),
        ({"concrete.fck": 110, "bars.1.fyk": "Grade 690", "stirrups.1.fyk": 830} | ACI, 0),
        ({"concrete.fck": "2500 psi", "bars.1.fyk": "Grade 40"} | ACI, 0),
        ({"concrete.fck": 10, "stirrups.1.fyk": 240} | ASSESSED, 2),
    ],
)
def test_it_is_accepted(slender, values, cautions):
    basis = basis_of(slender.with_values(values)._whole)
    require_in_scope(basis)
    assert len(weak_materials(basis)) == cautions
