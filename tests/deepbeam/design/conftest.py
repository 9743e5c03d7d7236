from functools import cache

import pytest

import deepbeam
from deepbeam.design.detailing.checks import detailing_checks
from deepbeam.design.loading.combinations import combinations_of
from deepbeam.design.member.reading import basis_of
from deepbeam.design.records import Findings
from deepbeam.design.strength.checks import judge_strength


@pytest.fixture(scope="session")
def slender():
    """A span of 5 m with a central load, which fails in bending. d = 450 mm."""
    steel = dict(fyk="B500B", from_=30, to=5570)
    return deepbeam.Model(
        units="SI",
        design=dict(code="EN 1992-1-1"),
        beam=dict(length=5600, depth=500, width=300),
        concrete=dict(fck="C30/37"),
        bars=[dict(name="tie", y=50, count=4, diameter=20, **steel)],
        stirrups=[dict(name="links", legs=2, diameter=10, spacing=200, cover=30, **steel)],
        supports=[dict(x=300, pad=200), dict(x=5300, pad=200)],
        loads=[
            dict(case="dead", x=2800, pad=200, force=45),
            dict(case="live", x=2800, pad=200, force=30),
        ],
        mesh=dict(size=62.5),
    )


@pytest.fixture(scope="session")
def deep():
    """A clear span of 144 in with a central column, whose tie yields. d = 57 in."""
    steel = dict(fyk="Grade 60")
    web = dict(legs=2, size="#4", spacing=9, cover=1.5, **steel)
    return deepbeam.Model(
        units="US",
        design=dict(code="ACI 318-19"),
        beam=dict(length=208, depth=60, width=16),
        concrete=dict(fck=5000),
        bars=[dict(name="tie", y=3, count=5, size="#8", from_=2, to=206, ends="hooked", **steel)],
        stirrups=[dict(name="ties", **web), dict(name="skin", angle=0, bottom=12, top=57, **web)],
        supports=[dict(x=24, pad=16), dict(x=184, pad=16)],
        loads=[
            dict(case="dead", x=104, pad=20, force=90),
            dict(case="live", x=104, pad=20, force=60),
        ],
        mesh=dict(size=5),
    )


@pytest.fixture(scope="session")
def check():
    """The worst check of a kind, and perhaps of a name, in a summary."""

    def worst(summary, kind, name=None):
        found = [c for c in summary["checks"] if c["kind"] == kind and name in (None, c["name"])]
        return max(found, key=lambda c: (not c["passed"], c["utilisation"] or 0))

    return worst


@pytest.fixture(scope="session")
def verified(slender):
    """The slender beam's verification in a safety format, made once."""
    return cache(
        lambda name="stress field": slender.with_values({"design.safety_format": name}).verify(
            jobs=1
        )
    )


@pytest.fixture(scope="session")
def without_service():
    """The findings on a model's strength and detailing. Its runs in service would take longer."""

    def findings(model):
        basis = basis_of(model._whole)
        strength = [judge_strength(basis, own) for own in combinations_of(basis)[0]]
        checks = [check for own in strength for check in (own.check, *own.checks)]
        return Findings(basis, strength, [], checks + detailing_checks(basis, strength))

    return findings
