"""Whether a moving member is giving way. Its load cannot tell: only its resistance can."""

from __future__ import annotations

from bisect import bisect_right

from fem.ending import Cause, Ending

WINDOW = 0.15  # of the travel so far: resistance is averaged over it, which removes the ringing
INTACT = 0.9  # of the best resistance: the time of failure is the last at which it had this
FAILED = 0.7  # of the best resistance
LASTING = 0.5  # periods: a shorter fall may be only the vibration of a higher mode
LARGEST_DRIFT = 0.1  # of the member's size: the supports of a beam have turned by about 12 degrees
LEAST_DRIFT = 1e-4  # of its size: less may be left from an earlier shot, and is not failure


class CollapseWatch:
    """Follows resistance against travel, wherever the member goes further than it has before.

    Both belong to the fundamental mode, so that waves passing through the member do not count.
    """

    def __init__(self, size: float) -> None:
        self._size, self._travels, self._works = size, [0.0], [0.0]
        self._travel, self._resistance = 0.0, 0.0
        self.best, self._travel_at_best = 0.0, 0.0
        self._onward, self._failing_for = False, 0.0
        self.remaining = 1.0  # of the best resistance, at the furthest point

    def see(self, travel: float, resistance: float) -> bool:
        """True if this step went further, and found the resistance intact."""
        last_travel, last_resistance = self._travel, self._resistance
        self._travel, self._resistance = travel, resistance
        new = travel - self._travels[-1]
        self._onward = new > 0
        if not self._onward:
            return False
        entering = resistance - (resistance - last_resistance) * new / (travel - last_travel)
        self._works.append(self._works[-1] + new * (entering + resistance) / 2)
        self._travels.append(travel)
        first = bisect_right(self._travels, (1 - WINDOW) * travel) - 1
        mean = (self._works[-1] - self._works[first]) / (travel - self._travels[first])
        if mean > self.best:
            self.best, self._travel_at_best = mean, travel
        if self.best > 0 and travel > LEAST_DRIFT * self._size:
            self.remaining = max(mean, resistance, 0.0) / self.best
        return min(mean, resistance) >= INTACT * self.best

    def is_failing(self, crushed: bool) -> bool:
        """Members dip as they crack and then carry more, so without crushing a dip must be long."""
        beyond = self._travel / max(self._travel_at_best, 1e-300)
        return self.remaining < FAILED and beyond > (1.3 if crushed else 10) and self._onward

    def verdict(self, crushed: bool, drift: float, periods: float) -> Ending | None:
        """After a step of so many periods. `drift` is how far the loads have moved, either way."""
        self._failing_for = self._failing_for + periods if self.is_failing(crushed) else 0.0
        too_far = drift > LARGEST_DRIFT * self._size
        if self._failing_for > (0.0 if too_far else LASTING):
            return Ending(Cause.RESISTANCE_FELL, share=self.remaining)
        return Ending(Cause.KEPT_MOVING) if too_far else None
