"""The cache of compiled code only ever saves time. Each call here is in a new process."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from deepbeam_base.kernel_cache import ROOT, is_kept, sources_of
from fem.assembly import kernel
from fem.linalg import cholesky as factoriser

LANES, COMPILED = "deepbeam_base/simd/lanes.py", "deepbeam_base/simd/compiled.py"
TOY = {
    "fem/toy.py": """
import numpy as np
from constitutive import law
from deepbeam_base.kernel_cache import cached

@cached()
def kernel(x):
    return len(np.empty(law.stress(x)))  # it allocates, and so needs numba's runtime
""",
    "constitutive/law.py": """
from numba.extending import register_jitable
from .constants import MODULUS

@register_jitable
def stress(x):
    return MODULUS * x
""",
    "constitutive/constants.py": "MODULUS = 2\n",
    "constitutive/__init__.py": "",
    "fem/__init__.py": "",
    "deepbeam_base/__init__.py": "",
}
CALL = """
from deepbeam_base.kernel_cache import is_ready
from fem.toy import kernel
print(is_ready(kernel), kernel(10), sum(kernel.stats.cache_hits.values()))
"""
FULL_DISK = """
import numba.core.caching
def refuse(*_):
    raise OSError(28, "No space left on device")
numba.core.caching.IndexDataCacheFile._save_data = refuse
"""


@pytest.fixture
def call(tmp_path):
    """Returns whether the toy kernel was ready, its answer, and how often the cache served."""
    for name, text in TOY.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    shutil.copy(ROOT / "deepbeam_base/kernel_cache.py", tmp_path / "deepbeam_base")

    def call_(first="", **settings):
        kept = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
        command = [sys.executable, "-B", "-c", first + CALL]
        done = subprocess.run(
            command, cwd=tmp_path, env=kept | settings, capture_output=True, text=True
        )
        assert done.stderr == ""
        return done.stdout.strip()

    return call_


def test_an_edit_to_any_imported_file_compiles_afresh(call, tmp_path):
    assert [call(), call()] == ["False 20 0", "True 20 1"]
    (tmp_path / "constitutive/constants.py").write_text("MODULUS = 3\n")
    assert call() == "False 30 0"
    assert len(list(tmp_path.glob("fem/__pycache__/*.nbc"))) == 1


@pytest.mark.slow
def test_a_full_disk_never_leaves_the_old_code_in_use(call, tmp_path):
    call()
    (tmp_path / "constitutive/constants.py").write_text("MODULUS = 3\n")
    assert call(FULL_DISK) == "False 30 0"
    assert call().endswith("30 0")


@pytest.mark.slow
def test_a_damaged_cache_is_made_again(call, tmp_path):
    call()
    for file in tmp_path.glob("fem/__pycache__/*.nb?"):
        file.write_bytes(file.read_bytes()[:40])
    assert [call(), call()] == ["False 20 0", "True 20 1"]


@pytest.mark.skipif(os.name == "nt", reason="the user's cache folder cannot be moved there")
def test_with_nowhere_to_write_it_compiles_without_a_cache(call, tmp_path):
    blocked = tmp_path / "fem/__pycache__"
    blocked.write_text("a file, which stops even root from making the folder")
    assert call(HOME=str(blocked), XDG_CACHE_HOME=str(blocked)) == "False 20 0"


@pytest.mark.parametrize(
    ("module", "inlined"),
    [
        (
            kernel,
            ["constitutive/concrete/response.py", LANES, "fem/assembly/link_kernel.py", COMPILED],
        ),
        (factoriser, ["fem/linalg/tiles.py", LANES]),
    ],
)
def test_our_kernels_watch_what_they_inline(module, inlined):
    assert sources_of(Path(module.__file__)) >= {ROOT / name for name in inlined}


def test_an_import_after_a_definition_is_watched(tmp_path):
    file = tmp_path / "late.py"
    define = "\n\n\ndef f():\n    pass\n\n\n"
    file.write_text(f"x = 1{define}if x:\n    from deepbeam_base import (\n  arrays,\n){define}")
    assert ROOT / "deepbeam_base/arrays.py" in sources_of(file)


def test_our_kernels_use_this_cache():
    assert all(map(is_kept, (kernel._kernel, factoriser.factorise_tiles, factoriser.solve_tiles)))
