"""The published specimens as models, and finding a model by a file's or a specimen's name."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from deepbeam.model import Model
from deepbeam_base.errors import InputError
from fem.model import Assumption


def specimen(name: str) -> Model:
    """Return the model of a published test beam, such as "G33S-31".

    Its report lists the values that the publication leaves open as assumed.
    """
    from validation import specimens

    found = specimens.find(name)
    model = Model.from_dict(found.model | getattr(found, "instruments", {}))
    resolved = model.resolve()
    ours = [Assumption(key, "assumed", note) for key, note in found.assumed.items()]
    defaults = [default for default in resolved.assumed if default.key not in found.assumed]
    model._whole = replace(model._whole, model=replace(resolved, assumed=(*ours, *defaults)))
    return model


def open_model(model: Model | str | Path) -> Model:
    """The model itself, or its file; or, where there is no such file, the specimen of that name."""
    if isinstance(model, Model):
        return model
    file = Path(model)
    if file.is_file() or file.suffix or len(file.parts) != 1:
        return Model.from_file(file)
    try:
        return specimen(file.name)
    except InputError as error:
        raise InputError(f"{file}: there is no such file, and {error}") from None
