"""The one way a small numerical function is compiled into the assembly kernel."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])
Record = Any  # one row of a structured array; compiled code reads its fields by name

# All of fast-math but the licence to assume that nothing is NaN or infinite.
OPTIONS: dict[str, Any] = {
    "fastmath": {"contract", "arcp", "nsz", "reassoc", "afn"},
    "error_model": "numpy",
    "_nrt": False,  # nothing is allocated, so arrays need no reference counts
}

# Softening and flat tangents are raised to this part of the elastic modulus, so that the matrix
# is positive definite and Newton's method goes downhill. Stresses are never altered.
LEAST_TANGENT = 1e-5


def inlined(function: Function) -> Function:
    register = register_jitable(forceinline=True, no_cfunc_wrapper=True, **OPTIONS)
    return cast(Function, register(function))
