"""The combinations of each code, the user's own, and what is refused."""

from dataclasses import replace

import pytest
from pytest import approx

import deepbeam
from deepbeam.design import runs
from deepbeam.design.loading.combinations import combinations_of
from deepbeam.design.member.reading import basis_of
from fem.solve import solve

FLOOR = dict(case="live", uniform=True, intensity="10 kN/m")


def combinations(model, values):
    basis = basis_of(model.with_values(values)._whole)
    return basis, *combinations_of(basis)


def names(model, values):
    return [[one.name for one in kind] for kind in combinations(model, values)[1:]]


def test_each_code_brings_its_own_and_an_annex_changes_them(slender):
    assert names(slender, {}) == [["1.35 dead + 1.5 live"], ["dead + live"]]
    assert names(slender, {"design.code": "ACI 318-19"})[0] == ["1.4 dead", "1.2 dead + 1.6 live"]
    assert names(slender, {"design.gamma_G": 1.25})[0] == ["1.25 dead + 1.5 live"]


def test_wind_meets_the_least_dead_load_and_leads_the_live_load(slender):
    loads = [*slender.to_dict()["loads"], dict(case="Wind", uniform=True, direction="up", force=20)]
    found = names(slender, {"loads": loads})[0]
    assert {"1.35 dead + 1.05 live + 1.5 wind", "1.35 dead + 1.5 live"} <= set(found)
    loads[-1]["force"] = 90  # which now lifts the beam off its supports
    assert "dead + 1.5 wind" in names(slender, {"loads": loads})[0]


def test_a_lone_live_load_is_not_patterned(slender):
    loads = [dict(case="live", x=2000, pad=200, force=30), {**FLOOR, "case": "dead"}]
    assert names(slender, {"loads": loads}) == [["1.35 dead + 1.5 live"], ["dead + live"]]


@pytest.mark.parametrize(("case", "factor"), [("dead", 1.35), ("live", 1.5)])
@pytest.mark.parametrize("places", [(3600, 2000), (2000, 3600), (1000, 2000)])
def test_the_self_weight_is_factored_once_in_a_whole_or_a_half(slender, case, factor, places):
    loads = [dict(case=case, x=x, pad=200, force=10) for x in places]
    basis, (whole, *_), _ = combinations(slender, {"loads": loads})
    model = runs.loaded(basis, whole)[0]
    curve = solve(replace(model, analysis=replace(model.analysis, type="linear"))).curve
    assert curve.reactions[-1, :, 1].sum() == approx(factor * 20e3 + 1.35 * 25 * 840, rel=1e-4)


def test_the_users_own_replace_those_of_their_kind(slender):
    own = [dict(name="6.10b", factors=dict(dead=1.15, LIVE=1.5))]
    assert names(slender, {"design.combinations": own}) == [["6.10b"], ["dead + live"]]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"design": None}, r"Add a \[design\] table"),
        ({"design.code": "BS 8110"}, "EN 1992-1-1"),
        ({"design.phi": 0.7}, "design.phi is not used with EN 1992-1-1"),
        ({"design.gamma_R": 1.3}, "gamma_R is not used with safety_format"),
        ({"design.gamma_Q": 0.5}, "design.gamma_Q"),
        ({"loads.2.case": None}, r"loads\[2\].case is missing"),
        ({"loads.*.force": None}, r"loads\[1\].force is missing"),
        ({"bars.1.prestress": 300}, "no rules for prestress"),
        ({"analysis.cracks": "fixed"}, "analysis.cracks"),
        ({"analysis.type": "linear"}, "analysis.type"),
        ({"analysis.critical_crack": False}, "upper bound"),
        ({"design.combinations": [dict(factors=dict(dead=1.35))]}, '"live" is in none'),
        ({"design.combinations": [dict(factors=dict(live=1.5))]}, "dead is missing"),
        ({"design.combinations": [dict(factors=dict(dead=1, snow=1))]}, 'the case "snow"'),
        ({"design.combinations": [dict(factors=1.5)]}, "a factor for each case"),
        ({"design.combinations": [dict(type="service", factors=dict(dead=1))]}, "sustained"),
        (
            {"design.exclusive": [["live", "snow"]]},
            r'exclusive\[1\]: no load or case is called "snow"',
        ),
        ({"design.exclusive": ["live", "dead"]}, r"loads\[1\] is dead load"),
        ({"design.exclusive": [["live"]]}, "at least two names"),
        ({"design.exclusive": [["live", "loads[2]"]]}, "cannot exclude itself"),
        ({"design.moving": [dict(loads=[1])]}, r"moving\[1\].loads: loads\[1\] is dead load"),
        ({"design.moving": [dict(loads=[2]), dict(loads="live")]}, "in two groups"),
        ({"design.moving": [dict(loads=[2], from_=500, to=600)]}, "take up 200 mm"),
        ({"design.moving": [dict(loads=[2], from_=900, to=300)]}, "do not fit"),
        ({"design.moving": [dict(loads=[2], to=9000)]}, "to is off the face"),
        ({"design.moving": [dict(loads=[1, 2])], "loads.1.case": "snow"}, "one case"),
        (
            {
                "design.moving": [dict(loads="live")],
                "loads.*.case": "live",
                "loads.1.face": "bottom",
            },
            "one straight face",
        ),
    ],
)
def test_bad_input(slender, values, message):
    with pytest.raises(deepbeam.InputError, match=message):
        slender.with_values(values).verify()
