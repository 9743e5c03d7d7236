"""The groups of a user's mesh, in place of coordinates."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from deepbeam.units import Units
from deepbeam_base.errors import InputError
from mesh.files.groups import find_group, group_contact, group_lines, label, separate_parts
from mesh.files.reading import load
from mesh.files.unused_lines import unused_lines
from mesh.geometry import Contact, MeshFile, Polyline


@dataclass(frozen=True)
class Groups:
    """`key` is the entry that asks, for messages."""

    file: MeshFile

    def surface(self, key: str, group: str) -> str:
        find_group(self.file, group, (2,), key)
        return group

    def lines(self, key: str, group: str) -> list[Polyline]:
        find_group(self.file, group, (1,), key)
        return list(group_lines(self.file, group))

    def length(self, key: str, group: str) -> float:
        return sum(math.dist(*ends) for line in self.lines(key, group) for ends in pairwise(line))

    def contact(self, key: str, group: str, plate: bool) -> Contact:
        return group_contact(self.file, group, key, plate)

    def parts(self, key: str, group: str) -> list[str]:
        """A name for each of the group's separate parts, from the left."""
        count = len(separate_parts(load(self.file), find_group(self.file, group, (0, 1, 2), key)))
        return [group] if count == 1 else [f"{group}#{number + 1}" for number in range(count)]

    def is_one_point(self, key: str, group: str) -> bool:
        found = find_group(self.file, group, (0, 1, 2), key)
        return found.dimension == 0 and len(found.elements) == 1

    def refuse_unused_lines(
        self, named: Sequence[str], ignored: Sequence[str], drawn: Sequence[Polyline], units: Units
    ) -> None:
        """`named` are the groups of bars, loads and supports, and `drawn` the other bars."""
        used = [find_group(self.file, group, (1,), "mesh.ignore") for group in ignored]
        for name in named:
            with suppress(InputError):  # it is points or a surface
                used.append(find_group(self.file, name, (1,), ""))
        if (found := unused_lines(load(self.file), used, drawn)) is None:
            return
        groups, (x, y) = found
        cure = (
            "They are in no group. Put them in a set or a physical group and name that in "
            "[[bars]], or remove them from the file."
        )
        if groups:
            name = groups[0].name or str(groups[0].number)
            cure = (
                f"See {', '.join(map(label, groups[:8]))}. Add a [[bars]] entry with "
                f'group = "{name}". If they are no bars, or [[stirrups]] stands for them, '
                f'add ignore = ["{name}"] to [mesh].'
            )
        raise InputError(
            f"mesh.file: {Path(self.file.path).name} has line elements inside the concrete, as at "
            f"{units.point((x, y))}, that no [[bars]] entry uses. {cure}"
        )
