"""`result.model`, and entries by name in `with_values`."""

import shutil
from pathlib import Path

import h5py
import pytest

import deepbeam
from fem.storage import result_file

TESTS = Path(__file__).parents[1]
LINEAR = {"analysis.type": "linear", "loads.*.force": 5}


@pytest.fixture(autouse=True)
def without_a_child(monkeypatch):
    monkeypatch.setattr(result_file, "read_in_child", lambda read, path, seconds: read(path))


def reopened(result, folder):
    folder.mkdir(parents=True, exist_ok=True)
    result_file.write_result(result.raw, folder / "result.h5")
    return deepbeam.load(folder)


def test_a_saved_run_gives_its_model_with_the_defaults_still_free(model, linear, tmp_path):
    assert linear.model == model.with_values(LINEAR)
    linear.save(tmp_path, pictures=False)
    back = reopened(deepbeam.load(tmp_path), tmp_path / "saved again").model
    assert (back, back.name) == (linear.model, linear.model.name)
    stronger = {"concrete.fc": 6000}
    assert back.with_values(stronger).resolve() == linear.model.with_values(stronger).resolve()
    doubled = back.with_values({"loads.*.force": 10}).run()
    assert doubled.curve.deflection[-1] == pytest.approx(2 * linear.curve.deflection[-1])


@pytest.mark.slow
def test_a_mesh_is_found_after_a_move_and_refused_after_an_edit(tmp_path):
    shutil.copytree(TESTS / "mesh/files/cases/xz-plane", tmp_path / "job")
    model = deepbeam.Model.from_file(tmp_path / "job/clean.toml").with_values(LINEAR)
    assert reopened(model.run(), tmp_path / "job/out/run").model == model
    moved = (tmp_path / "job").rename(tmp_path / "moved")
    back = deepbeam.load(moved / "out/run").model
    assert (back.name, Path(back.to_dict()["mesh"]["file"])) == ("clean", moved / "clean.inp")
    with open(moved / "clean.inp", "a") as file:
        file.write("** edited\n")
    result = deepbeam.load(moved / "out/run")
    with pytest.raises(deepbeam.InputError, match=r"clean\.inp', which is missing or has changed"):
        _ = result.model


def test_a_law_that_is_a_function_is_not_guessed_for_another_concrete(model, tmp_path):
    own = {"law.compression_softening": lambda strain, fc: 1 / (1 + fc * strain)}
    result = model.with_values(LINEAR | own).run()
    back = reopened(result, tmp_path).model
    assert back.with_values({"bars.1.area": 1}).resolve().law == result.raw.model.law
    with pytest.raises(deepbeam.InputError, match="give the function again"):
        back.with_values({"concrete.fc": 5000})
    assert back.with_values({"concrete.fc": 5000} | own).resolve().law.own_softening


@pytest.mark.parametrize(
    ("source", "words"),
    [(None, "saved without its model"), ("{", "damaged"), ('{"model": 1}', "must be a table")],
)
def test_a_result_without_a_sound_model_still_opens(tmp_path, source, words):
    copy = shutil.copy(TESTS / "formats/2/static/result.h5", tmp_path)
    if source:
        with h5py.File(copy, "a") as file:
            file.attrs["source"] = source
    result = deepbeam.load(copy)
    with pytest.raises(deepbeam.InputError, match=rf"result\.h5: .*{words}"):
        _ = result.model


@pytest.fixture(scope="module")
def named(si_beam):
    names = ("tie", "No. 8", "tie", "A", "a", "1", "25")
    bars = [dict(name=name, y=60 * row, area=100, fy=500) for row, name in enumerate(names, 1)]
    return si_beam.with_values({"bars": bars, "loads.1.name": "column"})


@pytest.mark.parametrize(
    ("entry", "changed"),
    [
        (".tie", [1, 3]),
        ("[TIE]", [1, 3]),
        (".No. 8", [2]),
        (".a", [5]),
        (".1", [1]),
        (".25", [7]),
    ],
)
def test_an_entry_goes_by_its_name(named, entry, changed):
    bars = named.with_values({f"bars{entry}.area": 200}).resolve().bars
    assert [number for number, bar in enumerate(bars, 1) if bar.area == 200] == changed


def test_a_load_has_a_name_too_and_a_wrong_name_gets_the_right_ones(named):
    assert named.with_values({"loads.column.x": 900}) == named.with_values({"loads.1.x": 900})
    with pytest.raises(deepbeam.InputError, match=r"bars\.top: .* its name \(tie, No\. 8, A"):
        named.with_values({"bars.top.area": 200})
