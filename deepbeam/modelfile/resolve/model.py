"""From a validated model file to the solver's plain data."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from pathlib import Path

from deepbeam.modelfile import schema
from deepbeam.modelfile.resolve import loading
from deepbeam.modelfile.resolve.bars import resolve_bars
from deepbeam.modelfile.resolve.contacts import Boundary
from deepbeam.modelfile.resolve.draft import MemberDraft, exclude
from deepbeam.modelfile.resolve.dynamics import resolve_dynamics
from deepbeam.modelfile.resolve.gauges import resolve_gauges
from deepbeam.modelfile.resolve.law import resolve_law
from deepbeam.modelfile.resolve.materials import resolve_concrete
from deepbeam.modelfile.resolve.measured import resolve_measured
from deepbeam.modelfile.resolve.moments import with_couples
from deepbeam.modelfile.resolve.outline import resolve_member, resolve_zone
from deepbeam.modelfile.resolve.stirrups import resolve_stirrups
from deepbeam.modelfile.resolve.unsized import completed
from deepbeam_base.errors import InputError
from fem.member.spans import spans_of
from fem.model import MESH_NOTE, Analysis, AnalysisModel, Bar, Load, Scatter, Support
from mesh.geometry import MeshOptions, Point, Refinement
from mesh.limits import check_cell_count
from mesh.messages import messages_in


@dataclass(frozen=True)
class Resolved:
    """The solver's model, and the entry of the file that each of its parts came from."""

    spec: schema.ModelFile
    model: AnalysisModel
    bar_entries: tuple[schema.Reinforcement, ...]
    web_entries: tuple[schema.Reinforcement, ...]
    load_entries: tuple[schema.Load, ...]
    unsized: dict[str, schema.Reinforcement]  # as they were given; `model` has stand-ins for them

    def require_sizes(self) -> None:
        for key in self.unsized:
            raise InputError(
                f"{key} has no size. Give the number and the diameter of its bars, or let "
                "`deepbeam design` choose them."
            )


def resolve(spec: schema.ModelFile, name: str, folder: Path, dropped: tuple[str, ...]) -> Resolved:
    """`folder` is where a mesh file's relative path starts. `dropped` are the file's constants
    that the concrete law no longer has."""
    spec, unsized = completed(spec)
    with messages_in(spec.units):
        member = resolve_member(spec, folder)
    member.has_design = spec.design is not None
    mesh = _mesh_options(spec.mesh, member)
    concrete = resolve_concrete("concrete", spec.concrete, member)
    zones = tuple(
        resolve_zone(f"zones[{number}]", zone, member, concrete)
        for number, zone in enumerate(spec.zones, 1)
    )
    bars = [
        bar
        for number, table in enumerate(spec.bars, 1)
        for bar in resolve_bars(f"bars[{number}]", table, member)
    ]
    stirrups, web_steel = resolve_stirrups(spec.stirrups, member)
    bars, entries = [*bars, *stirrups], _steel_entries(spec)
    names = {key: entry.name or key for key, entry in entries.items()}
    gauges = resolve_gauges(spec.gauges, bars, names, member)
    boundary = Boundary(member)
    parts = loading.resolve_loads(spec.loads, boundary)
    # Each entry's first part keeps that entry's place, by which stages and pulses name it.
    loads = tuple(own[0] for own in parts)
    owners = [*range(len(parts)), *(index for index, own in enumerate(parts) for _ in own[1:])]
    rolls = spec.analysis.type == "dynamic" and not any(load.direction[0] for load in loads)
    supports = loading.resolve_supports(spec.supports, boundary, rolls and len(spec.supports) > 1)
    loading.check_pads(supports, spec.analysis.type == "dynamic")
    analysis = with_couples(_analysis(spec, supports, loads, member), owners)
    geometry = member.geometry
    if geometry.file is not None:  # only then are the mesh readers worth their time to import
        from deepbeam.modelfile.resolve.mesh_file import fit_to_solve

        contacts = [*(support.contact for support in supports), *(load.contact for load in loads)]
        file = fit_to_solve(geometry.file, member, contacts, concrete, zones)
        geometry = replace(geometry, file=file)
    model = AnalysisModel(
        geometry=geometry,
        thickness=member.width,
        concrete=concrete,
        supports=supports,
        loads=(*loads, *(part for own in parts for part in own[1:])),
        bars=tuple(replace(bar, name=names[bar.name]) for bar in bars),
        web_steel=tuple(replace(web, name=names[web.name]) for web in web_steel),
        zones=zones,
        mesh=mesh,
        analysis=analysis,
        law=resolve_law(spec.law, [concrete.fc, *(zone.concrete.fc for zone in zones)], dropped),
        scatter=Scatter(**spec.scatter.model_dump(exclude_none=True)),
        gauges=gauges,
        name=spec.name or name,
        units=spec.units,
        measured=resolve_measured(spec, gauges, folder),
    )
    pushed = [loads[index] for index in model.stages[-1].loads if index < len(loads)]
    analysis = replace(analysis, gauge=_gauge(spec.analysis.gauge, model, pushed, boundary))
    model = replace(model, analysis=analysis, assumed=tuple(member.assumed))
    loading.check_plates(model.contacts, member)
    _check_mesh_lines(spec, bars, member)
    return Resolved(
        spec,
        model,
        tuple(entries[bar.name] for bar in bars),
        tuple(entries[web.name] for web in web_steel),
        tuple(spec.loads[owner] for owner in owners),
        unsized,
    )


def _steel_entries(spec: schema.ModelFile) -> dict[str, schema.Reinforcement]:
    """By key."""
    return {
        f"{kind}[{number}]": table
        for kind in ("bars", "stirrups")
        for number, table in enumerate(getattr(spec, kind), 1)
    }


def _check_mesh_lines(spec: schema.ModelFile, bars: list[Bar], member: MemberDraft) -> None:
    if member.file_groups is None:
        exclude("mesh", spec.mesh, "a mesh that has no `file`", "ignore")
        return
    grouped = {f"bars[{number}]" for number, table in enumerate(spec.bars, 1) if table.group}
    tables: list[schema.Bar | schema.Contact] = [*spec.bars, *spec.supports, *spec.loads]
    named = [table.group for table in tables if table.group]
    drawn = [bar.points for bar in bars if bar.name not in grouped]
    member.file_groups.refuse_unused_lines(named, spec.mesh.ignore, drawn, member.units)


def _mesh_options(table: schema.Mesh, member: MemberDraft) -> MeshOptions:
    area = member.shape.area
    if table.size is not None:
        _check_count("mesh.size", table.size, area, member)
        if table.size > min(member.extent) / 2 and not member.linear:
            raise InputError(
                f"mesh.size: {member.length(table.size)} is over half the member's depth. Elements "
                f"so large cannot follow a crack, and may snap back. {_suitable_size(member)}"
            )
    refinements = []
    for number, spot in enumerate(table.refine, 1):
        key = f"mesh.refine[{number}]"
        centre = member.coordinate(f"{key}.x", spot.x, 0), member.coordinate(f"{key}.y", spot.y, 1)
        _check_count(f"{key}.size", spot.size, min(math.pi * spot.radius**2, area), member)
        refinements.append(Refinement(centre, spot.radius, spot.size))
    if table.elements == "triangles" and not member.linear:
        member.assume(MESH_NOTE, "quadrilaterals in place of triangles", "cracked triangles lock")
        return MeshOptions(table.size, "regular", tuple(refinements))
    return MeshOptions(table.size, table.elements, tuple(refinements))


def _check_count(key: str, size: float, area: float, member: MemberDraft) -> None:
    check_cell_count(area / size**2, f"{key}: {member.length(size)}", _suitable_size(member))


def _suitable_size(member: MemberDraft) -> str:
    size = member.units.text(min(member.extent) / 12, "length", 2)
    return f"Check its unit: about {size} suits this member."


def _analysis(
    spec: schema.ModelFile,
    supports: tuple[Support, ...],
    loads: tuple[Load, ...],
    member: MemberDraft,
) -> Analysis:
    table = spec.analysis
    if table.cracks == "rotating":
        exclude("analysis", table, 'rotating cracks (it needs cracks = "fixed")', "shear_retention")
    weighs = table.type == "pushover" if table.self_weight is None else table.self_weight
    if table.self_weight is None:
        why = "it acts before the loads" if weighs else "only the loads that are listed act"
        member.assume("analysis.self_weight", str(weighs).lower(), why)
    stages = loading.resolve_stages(spec, loads)
    dynamics = resolve_dynamics(spec, loads, stages, member)
    settings = table.given(
        "type",
        "symmetry",
        "cracks",
        "shear_retention",
        "critical_crack",
        "step_scale",
        "max_iterations",
    )
    options = {key: getattr(table, key) for key in settings}
    stretches = (s.contact for s in supports if s.contact.start != s.contact.end)
    if len({contact.pad for contact in stretches if not contact.plate}) > 1:
        options["symmetry"] = False  # a pad is not the mirror image of a held stretch
    return Analysis(stages=stages, self_weight=weighs, dynamics=dynamics, **options)


def _gauge(
    given: Point | None, model: AnalysisModel, pushed: list[Load], boundary: Boundary
) -> Point | None:
    member = boundary.member
    if given is not None:
        return member.inside("analysis.gauge", given)
    gauge = loading.default_gauge(spans_of(model), pushed, boundary)
    if gauge is None:
        member.assume("analysis.gauge", "at the loads", "their mean movement, weighted by force")
    else:
        reason = "the soffit at the middle of the longest loaded span"
        member.assume("analysis.gauge", member.units.point(gauge), reason)
    return gauge
