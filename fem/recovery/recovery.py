"""All the recoveries of one result, sharing what they have worked out."""

from __future__ import annotations

from copy import copy
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import shapely
from numpy.typing import ArrayLike

from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError, NotApplicable
from fem.recovery import records
from fem.recovery.damage import zones
from fem.recovery.events.events import find_events
from fem.recovery.failure.mode import find_failure
from fem.recovery.solved_member import SolvedMember
from fem.recovery.steel.profile import BarProfile, bar_named, bar_profile
from fem.recovery.steel.table import steel_table
from fem.recovery.truss.records import StrutAndTie
from fem.solution import Solution

if TYPE_CHECKING:  # these need scipy, which a table of beams need not wait for
    from fem.recovery.damage.crack_map import CrackMap
    from fem.recovery.free_body.forces import CrackCut
    from fem.recovery.load_path.arch import Forming
    from fem.recovery.load_path.trajectories import Tracer
    from fem.recovery.sections.lever_arm import Sections
    from fem.recovery.smoothing import Smoother


class Recovery:
    """In N, mm, MPa and radians. A step of None is `default_step`, and -1 is the last."""

    def __init__(self, solution: Solution) -> None:
        self.solution, self._member = solution, SolvedMember(solution)
        self._latest: tuple[int, records.Fields] | None = None
        self._arches: dict[int, records.Arch] = {}
        self._trusses: dict[int, StrutAndTie | str] = {}  # or why a step has none
        self._line: int | Floats | None = None  # for the critical crack
        self._cuts: dict[int, CrackCut] = {}

    @property
    def default_step(self) -> int:
        """That of the largest load; in a dynamic run, of failure or the largest deflection."""
        return self._member.default_step

    def stored_step(self, step: int | None) -> int:
        if step is None:
            return self.default_step
        steps, count = self._member.steps, len(self.solution.curve.load)
        if not isinstance(step, int | np.integer) or not -count <= step < count:
            raise InputError(f"step: there is no step {step!r}; give one from 0 to {count - 1}.")
        step = int(step) % count
        if step not in self.solution.stored:
            nearest = min(steps, key=lambda stored: abs(stored - step))
            raise InputError(f"step: this large run did not keep step {step}; take {nearest}.")
        return step

    @cached_property
    def events(self) -> dict[str, records.Event | None]:
        return find_events(self._member)

    @cached_property
    def failure(self) -> records.Failure | None:
        """None unless the load passed its peak."""
        return find_failure(self._member, self.events)

    def fields(self, step: int | None = None) -> records.Fields:
        step = self.stored_step(step)
        if self._latest is None or self._latest[0] != step:
            self._latest = step, self._smoother.fields(step)
        return self._latest[1]

    def probe(self, points: ArrayLike, step: int | None = None) -> records.Values:
        """A row for each point; NaN outside the concrete."""
        return self._smoother.probe(self.fields(step), np.array(points, float).reshape(-1, 2))

    def section(self, axis: int, at: float) -> Floats:
        """The ends of a cut from face to face, where x (axis 0) or y (axis 1) has a value."""
        member = self._member
        line = np.array([member.low, member.high])
        line[:, axis] = at
        through = member.shape & shapely.LineString(line)
        return line if through.is_empty else np.reshape(through.bounds, (2, 2))

    def cut(self, start: ArrayLike, end: ArrayLike, step: int | None = None) -> records.Cut:
        from fem.recovery.sections.cuts import cut

        ends = np.array(start, float), np.array(end, float)
        return cut(self._smoother, self.fields(step), self.stored_step(step), *ends)

    def cut_along(self, line: int | Floats | None) -> Recovery:
        """The same, but its free body is cut along the crack with this number, or these points."""
        if line is None:
            return self
        self.cracks()  # so that the copy shares the crack map
        other = copy(self)
        other._line, other._cuts = line, {}
        return other

    def free_body(self, step: int | None = None) -> records.FreeBody:
        """A crack is taken at its length at the peak, so that all earlier steps share one cut."""
        from fem.recovery.free_body.choice import chosen_path
        from fem.recovery.free_body.forces import CrackCut

        step, member = self.stored_step(step), self._member
        shown = max(step, self.default_step)
        if shown not in self._cuts:
            cracks = self.cracks(shown)
            path = chosen_path(member, cracks, self._line, self.failure)
            self._cuts[shown] = CrackCut(member, path, cracks, self.default_step)
        return self._cuts[shown].at(step)

    def lever_arm(self, step: int | None = None) -> records.LeverArm:
        """Raises NotApplicable for a member that does not span horizontally."""
        return self._sections.lever_arm(self.fields(step), self.stored_step(step))

    def arch(self, step: int | None = None) -> records.Arch:
        """Raises NotApplicable for a member without a loaded span, a tie and clear struts."""
        from fem.recovery.load_path.arch import find_arch

        step = self.stored_step(step)
        if step not in self._arches:
            lever, formed = self.lever_arm(step), self._arch_forming
            self._arches[step] = find_arch(self._smoother, self.fields(step), step, lever, formed)
        return self._arches[step]

    def strut_and_tie(self, step: int | None = None) -> StrutAndTie:
        """Raises NotApplicable where no small truss is a fair picture of the member."""
        from fem.recovery.truss.reading import find_strut_and_tie

        step = self.stored_step(step)
        if step not in self._trusses:
            try:
                self._trusses[step] = find_strut_and_tie(self._smoother, self.fields(step), step)
            except NotApplicable as reason:
                self._trusses[step] = str(reason)
        if isinstance(found := self._trusses[step], str):
            raise NotApplicable(found)
        return found

    def trajectories(
        self, step: int | None = None, spacing: float | None = None
    ) -> list[records.Trajectory]:
        return self._tracer.trajectories(self.fields(step), spacing)

    def cracks(self, step: int | None = None) -> list[records.Crack]:
        return self._crack_map.cracks(self.stored_step(step))

    def crushed_zones(self, step: int | None = None) -> list[records.CrushedZone]:
        return zones.crushed_zones(self._member, self.stored_step(step))

    def yielded_bars(self, step: int | None = None) -> list[records.YieldedBar]:
        return zones.yielded_bars(self._member, self.stored_step(step))

    def bar_named(self, name: str, near: Floats | None = None) -> int:
        """An index into model.bars."""
        return bar_named(self._member, name, near)

    def bar(self, index: int, step: int | None = None) -> BarProfile:
        return bar_profile(self._member, index, self.stored_step(step))

    def steel(self, step: int | None = None) -> list[records.SteelUse]:
        """Up to a step: by default the peak, or the last of a run that has none."""
        whole = step is None and self.solution.status != "peak"
        return steel_table(
            self._member, self._member.steps[-1] if whole else self.stored_step(step)
        )

    @cached_property
    def _smoother(self) -> Smoother:
        from fem.recovery.smoothing import Smoother

        return Smoother(self._member)

    @cached_property
    def _sections(self) -> Sections:
        from fem.recovery.sections.lever_arm import Sections

        return Sections(self._smoother)

    @cached_property
    def _arch_forming(self) -> Forming:
        from fem.recovery.load_path.arch import forming

        return forming(self._smoother, self._sections, self.events["arch"])

    @cached_property
    def _tracer(self) -> Tracer:
        from fem.recovery.load_path.trajectories import Tracer

        return Tracer(self._smoother)

    @cached_property
    def _crack_map(self) -> CrackMap:
        from fem.recovery.damage.crack_map import CrackMap

        return CrackMap(self._member)
