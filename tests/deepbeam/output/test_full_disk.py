"""A disk that fills up gives a message, and costs no earlier result."""

import errno
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import deepbeam
from deepbeam.files import all_or_nothing, write_text

SAVE = """
import resource, sys, deepbeam
from deepbeam.tables.writing import write_xlsx
result = deepbeam.load(sys.argv[1])
for size in (0, 1000, 10_000):
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))
    for save in (
        lambda: result.save(sys.argv[1], pictures=False),
        lambda: write_xlsx(sys.argv[1] + "/t.xlsx", [{"n": n} for n in range(size + 1)]),
    ):
        try:
            save()
        except deepbeam.InputError as error:
            print(error)
"""


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.skipif(sys.platform == "win32", reason="it has no limit on a file's size")
def test_no_library_crashes_or_prints_on_a_full_disk(linear, tmp_path, headless):
    linear.save(tmp_path / "out", pictures=False)
    before = contents(tmp_path)
    command = [sys.executable, "-c", SAVE, tmp_path / "out"]
    done = subprocess.run(command, capture_output=True, text=True, env=headless)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.count("the file cannot be written") == 6
    assert contents(tmp_path) == before


@pytest.fixture
def no_room_for(monkeypatch):
    def fill(name):
        write = Path.write_text

        def guarded(path, *arguments, **options):
            if name in path.name:
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            return write(path, *arguments, **options)

        monkeypatch.setattr(Path, "write_text", guarded)

    return fill


@pytest.mark.parametrize("name", ["summary", "concrete"])
def test_a_run_that_fits_in_part_is_kept_elsewhere(
    model, linear, tmp_path, tmp_path_factory, no_room_for, monkeypatch, name
):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path_factory.mktemp("elsewhere")))
    new = model.with_values({"analysis.type": "linear", "loads.*.force": "50 kN"}).run()
    linear.save(tmp_path, pictures=False)
    before = contents(tmp_path)
    no_room_for(name)
    with pytest.raises(deepbeam.InputError, match="earlier results are as they were") as caught:
        new.save(tmp_path, pictures=False)
    kept = re.search(r"kept in (.*\.h5)", str(caught.value))[1]
    assert contents(tmp_path) == before
    assert deepbeam.load(kept).summary["last_load_kN"] == pytest.approx(100)


def test_the_files_of_a_study_are_never_part_old_and_part_new(tmp_path, no_room_for):
    (tmp_path / "results.csv").write_text("old")
    no_room_for("report")
    with pytest.raises(deepbeam.InputError, match=r"report\.html: .*has room"), all_or_nothing():
        for name in ("results.csv", "pairs.csv", "report.html"):
            write_text(tmp_path / name, "new")
    assert contents(tmp_path) == {tmp_path / "results.csv": b"old"}
