import pytest

import deepbeam


@pytest.fixture(scope="session")
def beam():
    """Runs a 2400 x 900 x 250 beam with a span of 2000 and a central load, or a variant of it."""

    def run(**changes):
        tables = dict(
            units="SI",
            beam=dict(length=2400, depth=900, width=250),
            concrete=dict(fc=30),
            bars=[dict(y=70, area=2000, fy=500)],
            supports=[dict(x=200, plate=200), dict(x=2200, plate=200)],
            loads=[dict(x=1200, plate=300, force=100)],
            analysis=dict(self_weight=False),
        )
        return deepbeam.Model(**(tables | changes)).run()

    return run
