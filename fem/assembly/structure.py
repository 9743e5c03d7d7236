"""The solved part of a member as a system of equations, with its material state."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from constitutive.steel import commit_fibres
from deepbeam_base.arrays import Floats, Ints
from deepbeam_base.constants import GRAVITY
from deepbeam_base.kernel_cache import cached
from fem.assembly import element_tables
from fem.assembly.bond_slip import BondSlip
from fem.assembly.kernel import ElementTables, assemble
from fem.assembly.link_kernel import Records
from fem.assembly.plate_contact import PlateContact
from fem.assembly.supports import support_springs
from fem.cracking.crack_sections import CrackSections, crack_sections
from fem.cracking.critical_crack import critical_crack
from fem.discretisation.discretise import Discretisation
from fem.discretisation.hung_loads import hung_footprint
from fem.ending import ShearCrack
from fem.linalg import Factoriser, make_factoriser
from fem.solution import Frame
from mesh.cells import corner_shares


class Structure:
    """Unknowns are (u, v) of each node, then the slips. Forces are those on the solved part."""

    def __init__(self, discretisation: Discretisation) -> None:
        self.discretisation = discretisation
        pieces, piece_fibres = element_tables.pieces_and_fibres(discretisation)
        web_directions, webs, web_fibres = element_tables.webs_and_fibres(discretisation)
        self.concrete = element_tables.concrete_state(discretisation, piece_fibres, web_fibres)
        self._slip = BondSlip(discretisation, pieces)
        self._plates = PlateContact(discretisation)
        springs, self.spring_owner = support_springs(discretisation)
        self.tables = ElementTables(
            element_tables.cells(discretisation),
            np.ascontiguousarray(discretisation.solved.point_strain_matrix),
            np.ascontiguousarray(discretisation.solved.point_volume),
            self.concrete.law,
            self.concrete.trial,
            web_directions,
            webs,
            web_fibres,
            pieces,
            piece_fibres,
            springs,
            self._plates.table,
            self._slip.table,
        )
        nodes = discretisation.solved.nodes
        xy = np.concatenate([np.repeat(nodes, 2, axis=0), self._slip.xy])
        self.size, self.node_unknowns = len(xy), 2 * len(nodes)
        tables = [self.tables.cells, pieces, springs, self.tables.contacts, self.tables.bonds]
        self.matrix, self.diagonal_slots = _connect(tables, xy)
        self.share = 0.5 if discretisation.symmetry else 1.0  # of the whole member
        self.u = np.zeros(self.size)  # at the last converged step
        self.crack: ShearCrack | None = None  # the critical one, at that step

    def internal_forces(self, u: Floats) -> Floats:
        """Also leaves the tangent at `u` in `matrix`, and the trial state in the materials."""
        vars(self).pop("trial_crack", None)
        forces = np.empty(self.size)
        assemble(self.tables, u, forces, self.matrix.values)
        return forces

    def commit(self, u: Floats) -> None:
        """Accept the trial state, which must be that of `u`."""
        self.u = u
        commit_fibres(self.tables.piece_fibres)
        commit_fibres(self.tables.web_fibres)
        self.concrete.in_contact[:] = self._plates.in_contact()
        self.concrete.commit()
        self.crack = self.trial_crack
        self._slip.commit(u, self.concrete)
        self._plates.commit(u, float(np.abs(self.reactions()).sum()))

    @cached_property
    def trial_crack(self) -> ShearCrack | None:
        """The critical shear crack under the latest trial stresses."""
        model = self.discretisation.model
        if model.analysis.type == "linear" or not (model.bars or model.web_steel):
            return None
        tables = self.tables
        pull = tables.pieces["volume"] * tables.piece_fibres["stress"]
        forces = tables.cells["force"].copy()
        of_pieces = pull[:, None] * tables.pieces["gradient"][:, :8]
        np.add.at(forces, self.discretisation.solved.piece_cell, of_pieces)
        return critical_crack(model.law, self._crack_sections, forces)

    @cached_property
    def _crack_sections(self) -> CrackSections:
        return crack_sections(self.discretisation)

    @property
    def crack_utilisation(self) -> float:
        return self.crack.utilisation if self.crack else 0.0

    @property
    def has_slid(self) -> bool:
        """Whether the critical shear crack ends the run."""
        return self.crack_utilisation >= 1 and self.discretisation.model.analysis.critical_crack

    def largest_move(self, change: Floats) -> float:
        """Of any node or slip."""
        return _largest_square(change, self.node_unknowns) ** 0.5

    def total_force(self, forces: Floats) -> float:
        """The sum of the nodal forces' sizes."""
        x, y = forces[: self.node_unknowns : 2], forces[1 : self.node_unknowns : 2]
        return float(np.sqrt(x * x + y * y).sum())

    def load_vectors(self) -> Floats:
        """(loads, unknowns): each of the model's loads at its own force."""
        model, mesh = self.discretisation.model, self.discretisation.mesh
        vectors = np.zeros((len(model.loads), self.size))
        footprints = mesh.footprints[len(model.supports) :]
        for vector, load, own in zip(vectors, model.loads, footprints, strict=True):
            footprint, drag = hung_footprint(self.discretisation, load, own) or own, load.drag
            parts = (footprint, load.direction - drag), (footprint.face or footprint, drag)
            for place, direction in parts:
                forces = load.force * np.outer(place.weights, direction)
                np.add.at(vector, element_tables.node_dofs(place.nodes[:, None]), forces)
            if load.self_weight:
                upright = slice(1, self.node_unknowns, 2)
                vector[upright] -= load.self_weight * GRAVITY * self.masses()[upright]
        return vectors

    def masses(self) -> Floats:
        """Lumped, per unknown. The concrete's density stands for its steel too."""
        layout = self.discretisation.solved
        mass = self.concrete.properties["density"] * layout.point_volume
        cell_mass = np.bincount(layout.point_cell, mass)
        shares = corner_shares(layout.cells)
        node_mass = np.bincount(layout.cells.ravel(), (shares * cell_mass[:, None]).ravel())
        return np.r_[np.repeat(node_mass, 2), np.zeros(self.size - self.node_unknowns)]

    def reactions(self) -> Floats:
        """(supports, 2), on the whole member."""
        springs, symmetry = self.tables.springs, self.discretisation.symmetry
        forces = np.zeros((len(self.discretisation.model.supports) + 1, 2))  # the last: the axis
        np.add.at(forces, self.spring_owner, -springs["force"][:, None] * springs["gradient"])
        own = forces[:-1]
        return own + own[list(symmetry.supports)] * [-1.0, 1.0] if symmetry else own

    def frame(self) -> Frame:
        """The fields of the last converged step, in single precision where that is plenty."""
        trial, pieces = self.concrete.trial, self.tables.pieces
        webs, fibres = self.tables.web_fibres, self.tables.piece_fibres
        present = self.tables.webs["ratio"] > 0
        slips = self.u[pieces["dofs"][:, 8:]] * (pieces["gradient"][:, 8:] != 0)

        def single(values: Floats | list[Floats]) -> Floats:
            return np.array(values, np.float32)

        return Frame(
            displacement=self.u[: self.node_unknowns].reshape(-1, 2),
            strain=single([trial["exx"], trial["eyy"], trial["gxy"]]).T,
            stress=single([trial["sxx"], trial["syy"], trial["sxy"]]).T,
            crack_width=single(self.concrete.crack_width),
            crack_angle=single(self.concrete.crack_angle),
            crushing=single(self.concrete.crushing),
            web_strain=single(webs["strain"] * present),
            web_stress=single(webs["stress"] * present),
            bar_strain=fibres["strain"].copy(),
            bar_stress=fibres["stress"].copy(),
            bar_slip=slips.mean(axis=1),
        )


@cached(_nrt=False)
def _largest_square(change: Floats, node_unknowns: int) -> float:
    largest = 0.0
    for x in range(0, node_unknowns, 2):
        largest = max(largest, change[x] * change[x] + change[x + 1] * change[x + 1])
    for slip in change[node_unknowns:]:
        largest = max(largest, slip * slip)
    return largest


def _connect(groups: list[Records], xy: Floats) -> tuple[Factoriser, Ints]:
    """Make the matrix, and tell every element where its entries go. Also gives the diagonal's."""
    rows, cols = [], []
    for group in groups:
        row, col = np.tril_indices(group["dofs"].shape[1])
        rows.append(group["dofs"][:, row].ravel())
        cols.append(group["dofs"][:, col].ravel())
    diagonal = np.arange(len(xy))
    matrix = make_factoriser(
        np.concatenate([*rows, diagonal]), np.concatenate([*cols, diagonal]), xy
    )
    *slots, diagonal_slots = np.split(matrix.slots, np.cumsum([len(row) for row in rows]))
    for group, own in zip(groups, slots, strict=True):
        group["slots"] = own.reshape(group["slots"].shape)
    return matrix, diagonal_slots.copy()
