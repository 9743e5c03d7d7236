"""Least squares on the log of test / predicted, with each series left out in turn."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares
from scipy.special import stdtrit

from validation.resampling import CONFIDENCE, ENOUGH_SERIES

Numbers = NDArray[np.float64]
Places = NDArray[np.intp]
Predict = Callable[[Numbers, Places], Numbers]  # of coefficients and rows; NaN for no answer

FOLDS = 10  # where there are no series
NO_ANSWER = 1e3  # as a log ratio: so bad that no step is taken to where a row is lost
RESCALINGS = 6
FLAT = 1e-6  # of the best-determined direction: finite differences cannot see less
# A full search for every series would take rows times series. So many rows are searched in all,
# but never fewer than so many series, nor any that has this share in fixing the values.
SEARCHED_ROWS = 50_000
FEWEST_SEARCHES = 20
HIGH_LEVERAGE = 0.1


@dataclass(frozen=True)
class Regression:
    values: Numbers
    margins: Numbers  # half the confidence interval; infinite where the rows do not fix the value
    fitted: Numbers  # for every row, with a reference value or not
    left_out: Numbers  # by a fit that did not see the row's group
    groups: list[Places]
    by_series: bool  # whether the groups are series, or mere folds
    settled: bool


def usable(predict: Predict, reference: Numbers, values: Numbers) -> Places:
    return np.flatnonzero(np.isfinite(reference * predict(values, np.arange(len(reference)))))


def regress(
    predict: Predict,
    reference: Numbers,
    start: Numbers,
    series: Sequence[str] = (),
    track: Callable[[list[int]], Iterable[int]] = iter,
) -> Regression:
    """`reference` is NaN where there is none. More rows must be usable than there are values.

    The searches are run through `track`, which may show their progress.
    """
    rows = usable(predict, reference, start)
    first = rows
    best = _solve(predict, reference, start, rows)
    # A poor start may give some rows no strength, which better values do give.
    while len(more := usable(predict, reference, best.x)) > len(rows):
        rows, best = more, _solve(predict, reference, best.x, more)

    # Each refit starts afresh, or it would remember the series that it must not see.
    restart = start if len(first) == len(rows) else best.x
    groups, by_series = _groups(rows, series)
    refits, leverages = _steps_without(best, [np.searchsorted(rows, group) for group in groups])
    count = max(FEWEST_SEARCHES, SEARCHED_ROWS // len(rows), np.sum(leverages > HIGH_LEVERAGE))
    settled = best.success
    for index in track(np.argsort(-leverages)[:count].tolist()):
        found = _solve(predict, reference, restart, np.setdiff1d(rows, groups[index]))
        refits[index], settled = found.x, settled and found.success
    left_out = np.full(len(reference), np.nan)
    for group, values in zip(groups, refits, strict=True):
        left_out[group] = predict(values, group)

    margins = _margins(best)
    if by_series and len(groups) >= ENOUGH_SERIES:
        margins = np.maximum(margins, _jackknife(refits))
    fitted = predict(best.x, np.arange(len(reference)))
    return Regression(best.x, margins, fitted, left_out, groups, by_series, settled)


def _solve(predict: Predict, reference: Numbers, start: Numbers, rows: Places) -> Any:
    """Each value has its own scale, since one may be 0.001 and the next 1000.

    Steps and tolerances follow the scales, so a search that shows them wrong is run on from there.
    """

    def residuals(scaled: Numbers, scale: Numbers) -> Numbers:
        logs = np.log(reference[rows]) - np.log(predict(scale * scaled, rows))
        return np.nan_to_num(logs, nan=NO_ANSWER)

    scale = np.where(start == 0, 1.0, np.abs(start))
    for _ in range(RESCALINGS):
        found = least_squares(residuals, start / scale, ftol=1e-10, args=(scale,))
        effect = np.sqrt(np.mean(found.jac**2, axis=0))
        change = 1 / np.maximum(effect, 1 / np.maximum(np.abs(found.x), 1))
        found.x, found.jac = found.x * scale, found.jac / scale
        if np.abs(np.log10(change)).max() < 1.5:
            break
        start, scale = found.x, change * scale
    return found


def _groups(rows: Places, series: Sequence[str]) -> tuple[list[Places], bool]:
    named: dict[str, list[int]] = {}
    for row in rows.tolist() if len(series) else ():
        named.setdefault(series[row], []).append(row)
    if len(named) > 1:
        return [np.array(group) for group in named.values()], True
    return [rows[fold::FOLDS] for fold in range(min(FOLDS, len(rows)))], False


def _steps_without(found: Any, groups: list[Places]) -> tuple[Numbers, Numbers]:
    """The values one Gauss-Newton step on with each group left out, and each group's leverage.

    The step is exact for a formula whose log is linear in its values, and close for any other if
    the leverage is low.
    """
    lengths, basis, sizes, directions, seen = _decomposed(found.jac)
    to_values = directions[seen].T / sizes[seen] / lengths[:, None]
    values, leverages = [], []
    for group in groups:
        own = basis[group][:, seen]
        rest = np.eye(seen.sum()) - own.T @ own
        values.append(found.x + to_values @ np.linalg.pinv(rest) @ own.T @ found.fun[group])
        leverages.append(np.sum(own**2))
    return np.array(values), np.array(leverages)


def _decomposed(jacobian: Numbers) -> tuple[Numbers, Numbers, Numbers, Numbers, Any]:
    """Its columns' lengths, the SVD with those scaled out, and which directions the rows fix."""
    lengths = np.linalg.norm(jacobian, axis=0)
    lengths[lengths == 0] = 1.0
    basis, sizes, directions = np.linalg.svd(jacobian / lengths, full_matrices=False)
    return lengths, basis, sizes, directions, sizes > FLAT * sizes[0]


def _margins(found: Any) -> Numbers:
    """By the usual linearisation, which takes the rows to be independent."""
    lengths, _, sizes, directions, seen = _decomposed(found.jac)
    freedom = len(found.fun) - seen.sum()
    variances = ((directions[seen] / sizes[seen, None]) ** 2).sum(axis=0) * 2 * found.cost / freedom
    margins = _student(freedom) * np.sqrt(variances) / lengths
    return np.where((np.abs(directions[~seen]) > 1e-3).any(axis=0), np.inf, margins)


def _jackknife(refits: Numbers) -> Numbers:
    """From how far the values move as each series is left out."""
    freedom = len(refits) - 1
    return _student(freedom) * np.sqrt(freedom * refits.var(axis=0))


def _student(freedom: int) -> float:
    return float(stdtrit(freedom, (1 + CONFIDENCE) / 2))
