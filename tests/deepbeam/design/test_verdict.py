"""Each fault costs the verdict; and the command, its files and the ranking of steel."""

import json

import pytest
from pytest import approx

import deepbeam
from deepbeam.design.strength.ranking import with_ranking
from deepbeam.design.verdict.cautions import cautions_of
from deepbeam.design.verify import findings_of

slow = pytest.mark.slow


def failing(findings):
    assert not findings.adequate
    return {check.kind for check in findings.checks if not check.passed}


def test_the_command_writes_its_verdict(deep, command, tmp_path):
    deep.with_values({"mesh.size": 10}).save(tmp_path / "deep.toml")
    code, printed = command("verify", tmp_path / "deep.toml", "--out", tmp_path, "--jobs", 1)
    assert code == 0 and "adequate to ACI 318-19" in printed
    summary = json.loads((tmp_path / "verify.json").read_text())
    ratios = [c["utilisation"] for c in summary["checks"] if c["kind"] == "strength"]
    widths = [c["demand"] for c in summary["checks"] if c["kind"] == "crack_width"]
    assert summary["adequate"] is True
    assert summary["utilisation"] == max(ratios)
    assert summary["crack_width_mm"] == approx(max(widths))
    assert "Adequate to ACI 318-19" in (tmp_path / "verify.html").read_text("utf-8")
    assert (tmp_path / "utilisation.png").stat().st_size > 10_000


def test_a_stalled_run_is_never_a_pass(deep, command, tmp_path):
    values = {"analysis.max_iterations": 1, "mesh.size": 10}
    deep.with_values(values).save(tmp_path / "deep.toml")
    (tmp_path / "verify.html").write_text("adequate")
    code, printed = command(
        "verify", tmp_path / "deep.toml", "--out", tmp_path, "--jobs", 1, "--no-pictures"
    )
    summary = json.loads((tmp_path / "verify.json").read_text())
    assert (code, summary["adequate"], summary["utilisation"]) == (4, False, None)
    assert "NOT SHOWN" in printed and not (tmp_path / "verify.html").exists()


def test_bad_input_names_the_file(examples, command, tmp_path):
    code, printed = command("verify", examples / "corbel.toml", "--out", tmp_path)
    assert code == 2 and "corbel.toml: design is missing" in printed


@slow
@pytest.mark.parametrize(
    ("values", "kinds"),
    [
        ({"loads.2.force": 150}, {"strength"}),
        ({"bars.1.from": 14}, {"anchorage"}),
        ({"bars.1.ends": "free"}, {"anchorage"}),
        ({"stirrups.1.to": 150}, {"web_steel", "web_spacing"}),
        ({"stirrups.1.spacing": 14, "stirrups.1.legs": 4}, {"web_spacing"}),
    ],
)
def test_each_fault_fails_its_check(deep, without_service, values, kinds):
    assert failing(without_service(deep.with_values(values))) >= kinds


@slow
def test_each_limit_in_service_fails_its_check(deep):
    limits = dict(code="ACI 318-19", crack_width=0.004, steel_stress=0.3, span_over_deflection=5000)
    found = findings_of(deep.with_values({"design": limits})._whole)
    assert failing(found) == {"crack_width", "steel_stress", "deflection"}
    overloaded = findings_of(deep.with_values({"loads.1.force": 900})._whole)
    assert failing(overloaded) >= {"strength", "crack_width"}


@slow
def test_a_beam_does_not_pass_on_its_cracking_load(slender, without_service):
    """Nor on a hogging crack that no bar crosses."""
    light = {"loads.*.force": 1, "analysis.self_weight": False, "bars.1.diameter": 6}
    assert "tension_steel" in failing(without_service(slender.with_values(light)))
    supports = [dict(x=x, pad=200) for x in (300, 2800, 5300)]
    floor = [dict(case="dead", uniform=True, force=50)]
    continuous = slender.with_values({"supports": supports, "loads": floor})
    assert failing(findings_of(continuous._whole)) == {"tension_steel"}


@slow
def test_an_opening_is_untested_and_the_stirrups_that_it_cuts_are_no_gap(deep, check):
    found = deep.with_values({"openings": dict(x=60, y=36, width=20, height=12)}).verify(jobs=1)
    assert not found.summary["tested"]
    assert check(found.summary, "web_steel")["passed"]


@slow
def test_a_bearing_that_holds_the_member_down_is_named(deep, without_service):
    values = {"supports.2.x": 130, "loads": [dict(case="live", x=195, pad=16, force=30)]}
    warnings = cautions_of(without_service(deep.with_values(values)))
    assert [text[:11] for text in warnings if "holds the member down" in text] == ["supports[1]"]


@slow
def test_a_wall_has_the_model_factor_of_walls(tmp_path):
    steel = dict(fyk="B500B")
    found = deepbeam.Model(
        units="SI",
        design=dict(code="EN 1992-1-1", safety_format="ecov"),
        beam=dict(length=2500, depth=2500, width=200),
        concrete=dict(fck=30),
        bars=[dict(x=x, count=4, diameter=20, **steel) for x in (100, 2400)],
        stirrups=[dict(ratio=0.004, angle=angle, **steel) for angle in (0, 90)],
        supports=[dict(face="bottom", fix="xy")],
        loads=[
            dict(case="dead", uniform=True, force=600),
            dict(case="wind", face="left", y=2300, plate=400, force=300),
        ],
    ).verify(jobs=1)
    assert "squat walls" in found.summary["trust"]
    assert found.save(tmp_path) == []


@slow
def test_the_tie_gains_most_where_it_yields_and_workers_change_nothing(deep, without_service):
    found = deep.verify(rank_steel=True, jobs=2).summary
    assert found["utilisation"] == approx(without_service(deep).utilisation, rel=1e-3)
    first = found["add_steel"][0]
    assert first["name"] == "tie"
    assert first["added_kg"] == approx(0.25 * 5 * 2.67 * 17 * 0.4536, rel=0.02)  # 2.67 lb/ft
    # The tie carries about 80% of the moment.
    assert first["gain_kN"] / found["strength"][1]["design_resistance_kN"] == approx(0.2, abs=0.06)


@slow
def test_stirrups_gain_most_where_a_beam_fails_in_shear(slender, without_service):
    """By hand, its tie yields at 740 kN, and Eurocode 2's truss holds under 400."""
    values = {"bars.1.diameter": 32, "stirrups.1.diameter": 6, "stirrups.1.spacing": 150}
    values["loads.*.x"] = 1400
    found = with_ranking(without_service(slender.with_values(values)), jobs=1)
    assert found.gains[0].name == "links"


@slow
def test_the_example_is_adequate(examples):
    assert deepbeam.Model.from_file(examples / "verified_girder.toml").verify().adequate
