"""Two members, each figure of whose verification is worked out here by hand."""

from math import exp, hypot, log, pi, sqrt

import pytest
from pytest import approx

KIP, INCH = 4.4482216, 25.4
AREA, D, SPAN = 4 * pi * 10**2, 450, 5.0  # of the slender beam, in mm2, mm and m
WEIGHT = 25 * 0.3 * 0.5  # kN/m
DESIGN_LOAD = 1.35 * (45 + 5.6 * WEIGHT) + 1.5 * 30


def moment(column, weight):
    """At midspan, in kN m, with the column's pad and the overhangs."""
    return column * (SPAN / 4 - 0.2 / 8) + weight * (SPAN**2 / 8 - 0.3**2 / 2)


def plastic_load(fc, fy):
    """By the rectangular stress block, as a total of the design load's shape."""
    strength = AREA * fy * (D - AREA * fy / (2 * 300 * fc)) / 1e6
    return DESIGN_LOAD * strength / moment(1.35 * 45 + 1.5 * 30, 1.35 * WEIGHT)


@pytest.fixture(scope="module")
def beam(verified):
    return verified().summary


@pytest.fixture(scope="module")
def girder(deep):
    return deep.verify(jobs=1).summary


def test_the_stress_field_of_a_slender_beam_is_its_stress_block(beam, check):
    (found,) = beam["strength"]
    assert found["design_load_kN"] == approx(DESIGN_LOAD, rel=1e-4)
    assert found["design_resistance_kN"] == approx(plastic_load(30 / 1.5, 500 / 1.15), rel=0.03)
    assert beam["utilisation"] == approx(DESIGN_LOAD / found["design_resistance_kN"], rel=1e-4)
    assert sum(lift for _, lift in found["reactions_kN"]) == approx(DESIGN_LOAD, rel=0.005)
    tie = check(beam, "tie")
    assert (tie["utilisation"], tie["limit"]) == approx((beam["utilisation"], 500 / 1.15))
    assert tie["place_mm"] == approx([2800, 50], abs=150)
    assert "the yielding of tie" in check(beam, "strength")["note"]
    assert beam["adequate"] and beam["member"] == "a slender beam"


def test_its_shear_and_its_nodes(beam, check):
    shear = check(beam, "shear")
    assert shear["limit"] == approx(50 * pi / 200 * 0.9 * D * 500 / 1.15 * 2.5 / 1000)
    assert shear["demand"] == approx(DESIGN_LOAD / 2 - 1.35 * WEIGHT * 0.85, rel=0.01)
    node = check(beam, "node", "supports[1]")
    assert node["demand"] == approx(DESIGN_LOAD / 2 / 60, rel=0.005)
    assert node["limit"] == approx(1.1 * 0.85 * (1 - 30 / 250) * 20)
    assert check(beam, "bearing")["limit"] == approx(20)


@pytest.mark.slow
def test_its_strength_by_the_ecov_method(verified):
    beam = verified("ecov").summary
    (found,) = beam["strength"]
    assert found["design_load_kN"] == approx(DESIGN_LOAD, rel=1e-4)
    mean, characteristic = found["capacities_kN"].values()
    # Hardening may add 8%.
    assert 0.98 < mean / plastic_load(38, 550) < 1.10
    assert 0.98 < characteristic / plastic_load(30, 500) < 1.10
    scatter, error = log(max(mean / characteristic, 1.1)) / 1.65, found["model_error"]
    resistance = mean * error["mean"] / exp(0.8 * 3.8 * hypot(scatter, error["cov"]))
    assert found["gamma_R"] == approx(exp(0.8 * 3.8 * scatter))
    assert found["design_resistance_kN"] == approx(resistance)
    assert beam["utilisation"] == approx(DESIGN_LOAD / resistance, rel=1e-4)
    assert resistance < plastic_load(30 / 1.5, 500 / 1.15)
    assert beam["adequate"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "fc", "fy", "gamma_R"), [("partial", 20, 500 / 1.15, 1), ("global", 25.5, 550, 1.2)]
)
def test_its_other_safety_formats(slender, without_service, name, fc, fy, gamma_R):
    (found,) = without_service(slender.with_values({"design.safety_format": name})).strength
    (capacity,) = found.capacities.values()
    assert 0.98 < capacity / 1000 / plastic_load(fc, fy) < 1.10
    assert found.check.limit == approx(capacity / gamma_R / found.resistance.gamma_Rd)


def cracked(modulus):
    """The depth of the neutral axis, and EI in kN m2."""
    steel = 200_000 / modulus * AREA
    x = (sqrt(steel**2 + 600 * steel * D) - steel) / 300
    return x, modulus * (100 * x**3 + steel * (D - x) ** 2) / 1e9


def test_it_in_service(beam, check):
    x, stiffness = cracked(33_000 / (1 + 2.5))
    stress = 1e6 * moment(75, WEIGHT) / (AREA * (D - x / 3))
    assert check(beam, "steel_stress", "tie")["demand"] == approx(stress, rel=0.08)
    assert check(beam, "steel_stress", "tie")["limit"] == approx(400)
    sag = 1000 * ((45 + 0.3 * 30) * SPAN**3 / 48 + 5 * WEIGHT * SPAN**4 / 384) / stiffness
    assert check(beam, "deflection")["demand"] == approx(sag, rel=0.15)
    assert check(beam, "deflection")["limit"] == approx(20)


def test_the_strength_of_a_deep_beam(girder):
    weight = 0.150 * 208 * 60 * 16 / 1728
    alone, both = girder["strength"]
    assert alone["design_load_kN"] / KIP == approx(1.4 * (90 + weight), rel=1e-3)
    load = 1.2 * (90 + weight) + 1.6 * 60
    assert both["design_load_kN"] / KIP == approx(load, rel=1e-3)
    # The tie and five of the six skin bars yield, about the middle of the stress block.
    pulls = [(5 * 0.79 * 60, 57), *((0.4 * 60, 60 - y) for y in (12, 21, 30, 39, 48))]
    block = sum(pull for pull, _ in pulls) / (0.85 * 5 * 16)
    strength = sum(pull * (depth - block / 2) for pull, depth in pulls)
    applied = (1.2 * 90 + 1.6 * 60) * (160 / 4 - 20 / 8) + 1.2 * weight * (160 / 4 - 208 / 8)
    assert both["design_resistance_kN"] / KIP == approx(0.75 * load * strength / applied, rel=0.05)


def test_its_limits_and_hooks(girder, check):
    shear = check(girder, "shear_limit")
    assert shear["limit"] / KIP == approx(0.75 * 10 * sqrt(5000) * 16 * 57 / 1000)
    assert shear["demand"] / KIP == approx(102 + 1.2 * 0.150 * 72 * 60 * 16 / 1728, rel=0.01)
    hook = 60_000 * 1.6 * 1.25 * (5000 / 15_000 + 0.6) / (55 * sqrt(5000))
    anchorage = check(girder, "anchorage")
    assert (anchorage["demand"], anchorage["limit"]) == approx((hook * INCH, 30 * INCH), rel=0.01)
