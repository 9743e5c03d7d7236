import signal
import sys
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest

import deepbeam
from deepbeam.cli import main

ROOT = Path(__file__).resolve().parents[1]
EXAMPLES = ROOT / "examples"
LONGEST = ("test_realistic_members", "test_database", "test_static", "test_objectivity")
LONGEST += ("test_labels", "test_random_members", "test_manual", "test_members")


def pytest_collection_modifyitems(items):
    """The longest files start first, so that no core is idle at the end."""
    items.sort(key=lambda item: item.path.stem not in LONGEST)


@pytest.fixture(scope="session")
def shared():
    """The folder of outside data beside the checkout; tests that need it skip without it."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("../shared is absent")
    return folder


@pytest.fixture(scope="session")
def examples():
    return EXAMPLES


@pytest.fixture(scope="session")
def example():
    """The result of a model in examples/, solved once."""
    return cache(lambda name: deepbeam.Model.from_file(EXAMPLES / f"{name}.toml").run())


@pytest.fixture(scope="session")
def us_text():
    return (EXAMPLES / "g33s31.toml").read_text()


@pytest.fixture(scope="session")
def us_beam():
    return deepbeam.Model.from_file(EXAMPLES / "g33s31.toml")


@pytest.fixture(scope="session")
def si_beam():
    return deepbeam.Model(
        units="SI",
        beam=dict(length=3000, depth=1000, width=200),
        concrete=dict(fc=30),
        bars=[dict(y=60, area=1200, fy=500)],
        supports=[dict(x=150, plate=200), dict(x=2850, plate=200)],
        loads=[dict(x=1500, plate=300)],
    )


@pytest.fixture(scope="session")
def blast_beam():
    """A doubly reinforced beam under uniform load. `yield_load` is by the lever-arm rule, in kN."""
    tables = dict(
        units="SI",
        beam=dict(length=2600, depth=300, width=200),
        concrete=dict(fc=40),
        bars=[dict(y=50, area=500, fy=450), dict(y=250, area=500, fy=450)],
        stirrups=[dict(ratio=0.006, fy=450)],
        supports=[dict(x=100, plate=200), dict(x=2500, plate=200)],
        loads=[dict(from_=100, to=2500)],
        mesh=dict(size=50),
    )

    def model(*pulses, **analysis):
        return deepbeam.Model(
            **tables, pulses=list(pulses), analysis=dict(type="dynamic", **analysis)
        )

    return SimpleNamespace(
        tables=tables, model=model, yield_load=8 * 500 * 450 * 0.9 * 250 / 2400e3
    )


@pytest.fixture(scope="session")
def pushover(blast_beam):
    return deepbeam.Model(**blast_beam.tables).run()


@pytest.fixture(scope="session")
def two_shots(blast_beam):
    """The same pulse twice; it yields the beam."""
    pulse = dict(shape="triangular", load=1.2 * blast_beam.yield_load, duration="20 ms")
    return blast_beam.model(pulse, pulse).run()


@pytest.fixture(scope="session")
def collapse(blast_beam):
    return blast_beam.model(
        dict(shape="step", load=3 * blast_beam.yield_load, rise_time="5 ms")
    ).run()


@pytest.fixture
def in_process(monkeypatch):
    """Solve for real, but without the wait for a worker to start. test_batch.py has the workers."""
    monkeypatch.setattr("joblib.cpu_count", lambda: 1)


@pytest.fixture
def command(monkeypatch, capsys):
    """Run `deepbeam` with these arguments, for its exit code and all that it printed."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["deepbeam", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code, "".join(capsys.readouterr())

    return run


@pytest.fixture
def ctrl_c_heard():
    """A shell's background job, and any process that it starts, would ignore Ctrl-C."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)
