from functools import cache

import pytest

import deepbeam

ACI = {"design.code": "ACI 318-19", "design.steel": "Grade 60"}


@pytest.fixture(scope="session")
def brief(examples):
    """A member of examples/design, to the Eurocode or to ACI."""

    def read(name, is_aci=False):
        model = deepbeam.Model.from_file(examples / "design" / f"{name}.toml")
        return model.with_values(ACI if is_aci else {})

    return read


@pytest.fixture(scope="session")
def designed(brief):
    return cache(lambda name, is_aci=False: brief(name, is_aci).design(jobs=1))


@pytest.fixture(scope="session")
def lintel():
    """Small, and on a coarse mesh, so that it is quick to design."""
    return deepbeam.Model(
        units="SI",
        design=dict(code="EN 1992-1-1", steel="B500B", cover=30),
        beam=dict(length=2000, depth=800, width=250),
        concrete=dict(fck=30),
        supports=[dict(x=250, pad=200), dict(x=1750, pad=200)],
        loads=[dict(case="dead", x=1000, pad=300, force=300)],
        mesh=dict(size=125),
    )
