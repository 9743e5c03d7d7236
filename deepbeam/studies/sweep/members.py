"""The members of a sweep: from a model's keys, from a function, or from several models."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from deepbeam.model import Model
from deepbeam.modelfile.keys import with_value
from deepbeam.modelfile.resolve.law import name_of
from deepbeam.specimens import open_model
from deepbeam.studies.formulas import describe_error
from deepbeam.studies.variation import cases_of, in_words, labelled, several
from deepbeam.units import Units
from deepbeam_base.errors import InputError, NotApplicable, naming

Given = Model | str | Path
Source = Given | Callable[..., Model] | Iterable[Given] | Mapping[Any, Given]
Case = dict[str, Any]

MODEL = "model"  # the column that tells several models apart
_KINDS = ("length", "area", "stress", "force", "fracture_energy", "density", "angle", "time")


@dataclass(frozen=True)
class Members:
    name: str
    cases: list[Case]  # as the table shows them
    variants: list[Model | str]  # or why there is none
    keys: tuple[str, ...]  # those of the cases' keys that are a model file's

    @property
    def models(self) -> list[Model]:
        return [variant for variant in self.variants if isinstance(variant, Model)]

    @property
    def units(self) -> Units:
        return Units(self.models[0].resolve().units)

    @property
    def mixed_units(self) -> bool:
        return len({model.units for model in self.models}) > 1

    def bare_unit(self, key: str) -> str:
        """That of the key's bare numbers: the one unit that it accepts; "" for a ratio."""
        first = next(i for i, variant in enumerate(self.variants) if isinstance(variant, Model))
        for unit in map(self.units.label, _KINDS if key in self.keys else ()):
            with suppress(InputError):
                self.models[0].with_values({key: f"{self.cases[first][key]} {unit}"})
                return "" if self.mixed_units else unit
        return ""


def members_of(source: Source, vary: Mapping[str, Iterable[Any]] | None, together: bool) -> Members:
    """Raises InputError if there is not one that can be solved."""
    vary = {} if vary is None else vary
    if not isinstance(vary, Mapping) or not all(isinstance(key, str) for key in vary):
        raise InputError(
            'vary: give a dictionary such as {"concrete.fc": [20, 30]}. For a folder, write out=.'
        )
    make: Callable[[Case], Model]
    if isinstance(source, Given):
        base = open_model(source)
        for key in vary:
            with_value(base.to_dict(), key, None)  # a misspelt key is no fault of one value
        name, keys, make = base.name, tuple(vary), base.with_values
    elif callable(source):
        name, keys, make = name_of(source).replace("<lambda>", "Sweep"), (), _calling(source)
    else:
        models = _by_name(source)
        name, keys, vary = "Sweep", tuple(vary), {**vary, MODEL: list(models)}

        def make(case: Case) -> Model:
            model = models[case[MODEL]]
            return model.with_values({key: case[key] for key in keys}) if keys else model

    cases = cases_of(vary, together)
    members = Members(name, [*map(labelled, cases)], [_variant(make, c) for c in cases], keys)
    if not members.models:
        raise InputError(f"none of these values can be used. {members.variants[0]}")
    return members


class _Broken(InputError):
    """The fault is in the user's function, not in one of its values."""


def _variant(make: Callable[[Case], Model], case: Case) -> Model | str:
    try:
        return make(case)
    except _Broken as error:
        raise InputError(str(error)) from error.__cause__
    except (InputError, NotApplicable) as error:
        return str(error)


def _calling(function: Callable[..., Model]) -> Callable[[Case], Model]:
    def make(case: Case) -> Model:
        call = f"{name_of(function)}({in_words(labelled(case))})"
        try:
            model = function(**case)
        except (InputError, NotApplicable):
            raise
        except Exception as error:
            raise _Broken(
                f"{call} raised {describe_error(error)}. Correct the function or the keys of vary. "
                "To leave one member out, raise deepbeam.NotApplicable."
            ) from error
        if not isinstance(model, Model):
            raise _Broken(f"{call} returned {str(model)[:40]}. Make it return a deepbeam.Model.")
        return model

    return make


def _by_name(source: Any) -> dict[Any, Model]:
    """Models of a list that share a name get their places in it too, counting from 1."""
    named = isinstance(source, Mapping)
    given = dict(source) if named else dict(enumerate(several(source), 1))
    models = {}
    for label, one in given.items():
        with naming(f"model {label}"):
            if not isinstance(one, Given):
                raise InputError(
                    f"give a Model, a model file or a specimen's name, not {str(one)[:40]}."
                )
            models[label] = open_model(one)
    if not models:
        raise InputError("there are no models to sweep. Give at least one.")
    if named:
        return models
    counts = Counter(model.name for model in models.values())
    repeated = len(counts) < len(models)
    return {f"{place}: " * repeated + model.name: model for place, model in models.items()}
