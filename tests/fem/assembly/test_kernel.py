"""The compiled assembly against the same sums in numpy, on meshes of several batches."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from constitutive.properties import Concrete, Steel
from fem.assembly.cell_kernel import BATCH
from fem.assembly.element_tables import node_dofs
from fem.assembly.structure import Structure
from fem.discretisation.discretise import discretise
from fem.model import Analysis, AnalysisModel, Bar, Load, Support, WebSteel, X, Y
from mesh.geometry import Contact, Geometry, MeshOptions

STEEL = Steel.with_defaults(400.0)
WEBS = (WebSteel("skew", 0.01, 0.7, STEEL), WebSteel("level", 0.02, 0.0, STEEL))


def plate(x, y):
    return Contact("plate", (x - 50, y), (x + 50, y), True)


@pytest.fixture(params=["regular", "quadrilaterals", "triangles"])
def structure(request):
    model = AnalysisModel(
        Geometry(((0, 0), (1000, 0), (1000, 500), (0, 500))),
        100.0,
        Concrete.with_defaults(30.0),
        (Support(plate(100, 0), (X, Y)), Support(plate(900, 0), (Y,))),
        (Load(plate(430, 500), 1000.0),),
        (Bar("tie", ((0, 40), (1000, 70)), 500.0, STEEL),),
        WEBS,
        mesh=MeshOptions(27.0, request.param),
        analysis=Analysis(type="linear"),
    )
    return Structure(discretise(model))


def test_work_of_the_forces_is_that_of_the_stresses(structure):
    layout, tables = structure.discretisation.solved, structure.tables
    assert len(layout.cells) > 2 * BATCH
    u, v = np.random.default_rng(0).normal(size=(2, structure.size))
    for springs in (tables.springs, tables.contacts):
        springs["stiffness"] = springs["pull_stiffness"] = 0.0
    dofs = node_dofs(layout.cells)[layout.point_cell]
    eu, ev = (np.einsum("pij,pj->ip", layout.point_strain_matrix, w[dofs]) for w in (u, v))
    modulus, nu = structure.concrete.law["E"], structure.concrete.law["nu"]
    hooke = [eu[0] + nu * eu[1], eu[1] + nu * eu[0], (1 - nu) / 2 * eu[2]]
    density = modulus / (1 - nu**2) * (hooke * ev).sum(axis=0)
    for web, ratio in zip(WEBS, layout.web_ratio[:, layout.point_cell], strict=True):
        cos, sin = np.cos(web.angle), np.sin(web.angle)
        along = np.array([cos * cos, sin * sin, cos * sin])
        density += ratio * STEEL.E * (along @ eu) * (along @ ev)
    pieces = tables.pieces
    bar_u, bar_v = ((pieces["gradient"] * w[pieces["dofs"]]).sum(axis=1) for w in (u, v))
    expected = density @ layout.point_volume + STEEL.E * pieces["volume"] @ (bar_u * bar_v)
    assert v @ structure.internal_forces(u) == pytest.approx(expected, rel=1e-9)


def test_the_matrix_undoes_the_forces(structure):
    u = np.random.default_rng(0).normal(size=structure.size)
    forces = structure.internal_forces(u)
    assert structure.matrix.factorise()
    assert_allclose(structure.matrix.solve(forces), u, atol=1e-7)
