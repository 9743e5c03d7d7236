"""A result.h5 from someone else is data: it opens nothing, and damage to it gets one message."""

import json
import shutil
from dataclasses import asdict
from pathlib import Path

import h5py
import numpy as np
import pytest

import deepbeam
from constitutive.concrete.law import ConcreteLaw
from fem.storage import result_file

STORED = Path(__file__).parent / "1"
LOAD = "curve/load"


@pytest.fixture
def copy(tmp_path):
    return Path(shutil.copy(STORED / "static/result.h5", tmp_path))


def in_raw_file(file, shape, private):
    file.create_dataset(LOAD, shape, "f8", external=[(str(private), 0, 8 * shape[0])])


def virtual(file, shape, private):
    layout = h5py.VirtualLayout(shape, "f8")
    layout[:] = h5py.VirtualSource(str(private), "secret", shape)
    file.create_virtual_dataset(LOAD, layout)


def linked(file, shape, private):
    file[LOAD] = h5py.ExternalLink(str(private), "secret")


def softly_linked(file, shape, private):
    file[LOAD] = h5py.SoftLink("/curve/time")


def filtered(file, shape, private):
    file.create_dataset(LOAD, shape, "f8", compression=32015, allow_unknown_filter=True)


def vast(file, shape, private):
    file.create_dataset(LOAD, (10**12,), "f8", chunks=(1000,))


def circular(file, shape, private):
    file[LOAD] = file["curve"]


@pytest.mark.parametrize(
    ("store", "message"),
    [
        (in_raw_file, "kept in another file"),
        (virtual, "kept in another file"),
        (linked, "is a link"),
        (softly_linked, "is a link"),
        (filtered, "needs a plugin"),
        (vast, "claims more data than the file holds"),
        (circular, "have no end"),
    ],
)
def test_data_that_is_not_in_the_file_is_not_read(copy, tmp_path, store, message):
    with h5py.File(copy, "a") as file, h5py.File(tmp_path / "private.h5", "w") as private:
        private["secret"] = file.pop(LOAD)[()]
        store(file, private["secret"].shape, tmp_path / "private.h5")
    with pytest.raises(deepbeam.InputError, match=rf"result\.h5: .*{message}"):
        deepbeam.load(copy)


def change_model(path, change):
    with h5py.File(path, "a") as file:
        model = json.loads(file.pop("model")[()])
        change(model)
        file["model"] = json.dumps(model)


def test_the_mesh_file_that_a_result_names_is_not_opened(copy, tmp_path, monkeypatch):
    (tmp_path / "a.geo").write_text("Point(1) = {0, 0, 0};")

    def name_a_script(model):
        model["geometry"]["file"] = {"path": str(tmp_path / "a.geo"), "scale": 1}
        model["mesh"]["size"] = None
        model["law"] = asdict(ConcreteLaw())  # or it would not be solved again at all

    change_model(copy, name_a_script)
    result = deepbeam.load(copy)
    monkeypatch.setattr("mesh.files.reading.read_in_child", lambda *_: pytest.fail("it was read"))
    *_, check = result.convergence()
    assert check.status == "skipped" and "Run the model file again" in check.note
    result.save(tmp_path / "again", pictures=False)
    assert deepbeam.load(tmp_path / "again").raw.model == result.raw.model


@pytest.fixture
def quickly(monkeypatch):
    monkeypatch.setattr(result_file, "read_in_child", lambda read, path, seconds: read(path))


def refused(path):
    with pytest.raises(deepbeam.InputError, match=r"^\S*result\.h5: [^\n]*$"):
        deepbeam.load(path)


@pytest.mark.parametrize("example", ["static", "dynamic"])
@pytest.mark.parametrize(
    "damage",
    [lambda values: values[1:], lambda values: values[..., None], lambda values: "text"],
    ids=["short", "deep", "text"],
)
@pytest.mark.slow
def test_any_misshapen_array_is_refused(tmp_path, quickly, example, damage):
    source, names = STORED / example / "result.h5", []
    with h5py.File(source) as file:
        file.visit(names.append)
        names = [name for name in names if getattr(file[name], "size", 0) > 1]
    assert len(names) > 30
    for name in sorted(set(names) - {"modes/cells"}):  # nothing else counts those
        with h5py.File(shutil.copy(source, tmp_path), "a") as file:
            file[name] = damage(file.pop(name)[()])
        refused(tmp_path / "result.h5")


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        ("layout/cells", lambda values: values + 1000),
        ("layout/cells", lambda values: values.astype(float)),
        ("layout/nodes", lambda values: values * np.nan),
        ("layout/point_cell", lambda values: values[::-1]),
        ("layout/point_volume", lambda values: values.astype(complex)),
        ("mirror/piece_source", lambda values: -values),
        ("curve/stage", lambda values: values + 5),
        ("steps", lambda values: values + 1),
        ("model", lambda text: text[:100]),
    ],
)
def test_values_out_of_range_are_refused(copy, quickly, name, damage):
    with h5py.File(copy, "a") as file:
        file[name] = damage(file.pop(name)[()])
    refused(copy)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("format", "one"),
        ("kind", [1, 2]),
        ("status", "=1+1"),
        ("reason", "\x1b[2J"),
        ("element_size", 1e-9),
        ("unknowns", "many"),
        ("failure_step", 10_000),
    ],
)
def test_a_wrong_attribute_is_refused(copy, quickly, name, value):
    with h5py.File(copy, "a") as file:
        file.attrs[name] = value
    refused(copy)


@pytest.mark.parametrize(
    "ending",
    [
        "not JSON",
        '{"cause": "=1+1"}',
        '{"cause": "load_fell", "stored_words": "\\u001b[2J"}',
        '{"cause": "load_fell", "share": 1e300}',
    ],
)
def test_a_wrong_ending_is_refused(tmp_path, quickly, ending):
    copy = Path(shutil.copy(STORED.parent / "2/static/result.h5", tmp_path))
    with h5py.File(copy, "a") as file:
        file.attrs["ending"] = ending
    refused(copy)


@pytest.mark.parametrize(
    "change",
    [
        lambda model: model.update(bars=[]),
        lambda model: model.update(thickness=0),
        lambda model: model["geometry"].update(outline=[]),
        lambda model: model["analysis"].update(stages=[{"loads": [7]}]),
    ],
)
def test_a_model_that_does_not_fit_its_fields_is_refused(copy, quickly, change):
    change_model(copy, change)
    refused(copy)


def test_a_file_that_sends_the_library_round_a_loop_is_refused(copy, monkeypatch):
    """An object of no size in the heap of strings."""
    content = bytearray(copy.read_bytes())
    first = content.index(b"GCOL") + 16
    content[first : first + 16] = bytes(16)
    copy.write_bytes(content)
    monkeypatch.setattr(result_file, "_SECONDS_TO_OPEN", 2.0)
    refused(copy)


def test_a_compressed_copy_opens(copy):
    with h5py.File(copy, "a") as file:
        file.create_dataset(LOAD, data=file.pop(LOAD)[()], compression="gzip", shuffle=True)
    assert deepbeam.load(copy).capacity == deepbeam.load(STORED / "static").capacity
