"""Every measurement in these tests is synthetic."""

import pytest

import deepbeam


@pytest.fixture(scope="session", params=["SI", "US"])
def prism(request):
    """1000 by 400 units, pulled so that u = x / 10,000 and v = 0 at a load of 100."""
    modulus, width = {"SI": (25_000, 100), "US": (2.5e6, 1)}[request.param]
    return deepbeam.Model(
        units=request.param,
        beam=dict(length=1000, depth=400, width=width),
        concrete=dict(fc="30 MPa", E=modulus, nu=0),
        supports=[dict(face="left", fix="xy")],
        loads=[dict(face="right", force=100, direction="right")],
        gauges=[dict(name="base", points=[[100, 200], [900, 200]]), dict(name="tip", x=990, y=9)],
        analysis=dict(type="linear"),
        mesh=dict(size=100),
    ).run()
