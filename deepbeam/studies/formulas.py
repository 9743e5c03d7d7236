"""The user's own shear formulas, made into criteria that cannot spoil a study."""

from __future__ import annotations

import importlib.util
import math
import re
import sys
import traceback
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from importlib.machinery import SourceFileLoader
from pathlib import Path
from typing import Any

from deepbeam.tables.row_columns import NoColumn
from deepbeam_base.errors import InputError, NotApplicable
from validation.criteria import CRITERIA, Beam, Criterion

Function = Callable[..., Any]  # of a Beam, and perhaps of coefficients
# A function, "file.py:name", several of either, or a dictionary of them by the names to show.
Formulas = Function | str | Iterable[Function | str] | Mapping[str, Function | str]

_TAKEN = ("fe", "test")  # V_fe_kN and V_test_kN


class OwnFormula:
    """Gives no number for a beam on which the function fails, and remembers why."""

    def __init__(self, key: str, function: Function) -> None:
        self.criterion = Criterion(key, self.shear, key)
        self.function = function
        self._failures: Counter[str] = Counter()

    def shear(self, beam: Beam, /, **coefficients: float) -> float:
        try:
            answer = self.function(beam, **coefficients)
            if answer is None:
                raise NotApplicable("the formula returned None")
            if not isinstance(answer, str | bool) and 0 < float(answer) < math.inf:
                return float(answer)
            failure = f"it returned {str(answer)[:40]!r}, not a positive shear in N"
        except NotApplicable:
            raise
        except (Exception, SystemExit) as error:
            failure = describe_error(error)
        self._failures[failure] += 1
        raise NotApplicable(failure)

    @property
    def failure(self) -> str:
        """The commonest, if any."""
        return max(self._failures, key=self._failures.__getitem__, default="")

    def complaints(self) -> list[str]:
        text = (
            f"Your formula {self.criterion.key} failed, and those beams are blank: {self.failure}."
        )
        return [text] if self.failure else []


def own_formulas(given: Formulas) -> list[OwnFormula]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        given = [given]
    named = given.items() if isinstance(given, Mapping) else ((None, item) for item in given)
    formulas: dict[str, OwnFormula] = {}
    for name, item in named:
        function = load_function(item) if isinstance(item, str) else item
        if not callable(function):
            raise InputError(f"formulas: {str(item)[:40]} is not a function of a beam.")
        usual = item.rpartition(":")[2] if isinstance(item, str) else getattr(item, "__name__", "")
        key = re.sub(r"\W+", "_", str(name or usual)).strip("_")[:60] or "formula"
        while key in formulas or key in CRITERIA or key in _TAKEN:
            key = f"my_{key}"
        formulas[key] = OwnFormula(key, function)
    return list(formulas.values())


def load_function(reference: str) -> Function:
    """From "file.py:name". The file is run, as by `import`."""
    file, _, name = reference.rpartition(":")
    if not file or not name.isidentifier():
        raise InputError(f"--formula {reference}: give a file and a function, as in mine.py:shear.")
    path = Path(file)
    if not path.is_file():
        raise InputError(f"--formula {file}: there is no such file. Check the name and folder.")
    loader = SourceFileLoader(f"deepbeam_formula_{path.stem}", file)
    spec = importlib.util.spec_from_loader(loader.name, loader)
    assert spec is not None
    module = sys.modules[loader.name] = importlib.util.module_from_spec(spec)
    sys.path.append(str(path.absolute().parent))  # last, so that its neighbours hide nothing
    try:
        # Compiled here: cached bytecode can outlive a quick edit that keeps the file's size.
        exec(loader.source_to_code(path.read_bytes(), file), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(f"--formula {file}: it cannot be run: {describe_error(error)}.") from None
    if not callable(getattr(module, name, None)):
        own = [key for key, value in vars(module).items() if callable(value)]
        raise InputError(
            f"--formula {file}: it has no function {name}. It has: {', '.join(own) or 'none'}."
        )
    return getattr(module, name)


def describe_error(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)[1:]
    place = f" on line {frames[0].lineno}" if frames and not isinstance(error, SyntaxError) else ""
    if isinstance(error, NoColumn):
        return f"{place.strip()}, {str(error)[:400]}"
    return f"{type(error).__name__}{place} ({str(error)[:200]})"
