"""The factoriser against scipy's general solvers, which share no code with it."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import coo_matrix, diags
from scipy.sparse.linalg import spsolve
from scipy.spatial import Delaunay

from fem.linalg import Factoriser, make_factoriser
from fem.linalg.dissection import dissect
from fem.linalg.pattern import find_pattern


def grid(along, down):
    node = np.arange(along * down).reshape(along, down)
    quads = np.stack([node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]], axis=-1)
    return np.column_stack(np.divmod(node.ravel(), down)).astype(float), quads.reshape(-1, 4)


def ring(count):
    nodes = np.random.default_rng(0).uniform(-1, 1, (count, 2))
    triangles = Delaunay(nodes).simplices
    return nodes, triangles[np.linalg.norm(nodes[triangles].mean(axis=1), axis=1) > 0.4]


def stiffness(nodes, elements, softest=1.0):
    """Rows, columns and values of random element matrices, and xy, in a shuffled numbering."""
    random = np.random.default_rng(1)
    number = random.permutation(2 * len(nodes))
    dofs = number[(2 * elements[:, :, None] + np.arange(2)).reshape(len(elements), -1)]
    roots = random.normal(size=(*dofs.shape, dofs.shape[1]))
    blocks = roots @ roots.transpose(0, 2, 1) * random.choice([1, softest], (len(dofs), 1, 1))
    i, j = np.triu_indices(dofs.shape[1])
    rows, cols = np.append(dofs[:, i], number), np.append(dofs[:, j], number)
    values = np.append(blocks[:, i, j], np.full(len(number), 0.01 * softest))
    return rows, cols, values, np.repeat(nodes, 2, axis=0)[np.argsort(number)]


def symmetric(rows, cols, values):
    size = max(rows.max(), cols.max()) + 1
    listed = coo_matrix((values, (rows, cols)), shape=(size, size))
    return (listed + listed.T - diags(listed.diagonal())).tocsr()


def filled(rows, cols, values, xy):
    factoriser = make_factoriser(rows, cols, xy)
    np.add.at(factoriser.values, factoriser.slots, values)
    return factoriser


@pytest.mark.parametrize(
    "mesh",
    [grid(2, 2), grid(37, 13), grid(9, 40), grid(70, 70), ring(300), ring(4000)],
    ids=["one element", "beam", "column", "wall", "coarse ring", "fine ring"],
)
def test_solutions_match_scipy(mesh):
    rows, cols, values, xy = stiffness(*mesh)
    factoriser = filled(rows, cols, values, xy)
    loads = np.random.default_rng(2).normal(size=(3, len(xy)))
    expected = spsolve(symmetric(rows, cols, values), loads.T).T
    assert factoriser.factorise()
    np.testing.assert_allclose(factoriser.solve(loads[0]), expected[0], atol=1e-10)
    np.testing.assert_allclose(factoriser.solve(np.asfortranarray(loads)), expected, atol=1e-10)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.integers(1, 150), st.sampled_from([0, 0.01, 0.05, 1]), st.booleans(), st.booleans())
def test_any_pattern_solves_wherever_its_unknowns_lie(size, density, coincident, dissected):
    random = np.random.default_rng(size)
    rows, cols = np.nonzero(np.eye(size) + (random.random((size, size)) < density))
    values = np.where(rows == cols, 2.0 * size, random.uniform(-1, 1, len(rows)))
    matrix = symmetric(rows, cols, values)
    xy = np.zeros((size, 2)) if coincident else random.random((size, 2))
    if dissected:
        factoriser = Factoriser(find_pattern(rows, cols, dissect(matrix, xy)))
    else:
        factoriser = make_factoriser(rows, cols, xy)
    np.add.at(factoriser.values, factoriser.slots, values)
    expected = random.normal(size=size)
    assert factoriser.factorise()
    np.testing.assert_allclose(factoriser.solve(matrix @ expected), expected, atol=1e-12)


@pytest.mark.parametrize("mesh", [grid(37, 13), grid(70, 70)], ids=["beam", "wall"])
def test_stiff_springs_beside_soft_material_leave_only_round_off(mesh):
    rows, cols, values, xy = stiffness(*mesh, softest=1e-5)
    held, pairs = np.arange(0, len(xy), 50), np.flatnonzero(rows != cols)[::500]
    one, other = rows[pairs], cols[pairs]
    rows = np.concatenate([rows, held, one, other, one])
    cols = np.concatenate([cols, held, one, other, other])
    values = np.concatenate([values, [1e8] * (len(held) + 2 * len(pairs)), [-1e8] * len(pairs)])
    factoriser, matrix = filled(rows, cols, values, xy), symmetric(rows, cols, values)
    load = np.random.default_rng(2).normal(size=len(xy))
    assert factoriser.factorise()
    solution = factoriser.solve(load)
    backward_error = abs(matrix @ solution - load) / (abs(matrix) @ abs(solution) + abs(load))
    assert backward_error.max() < 1e-11


@pytest.mark.parametrize("on_diagonal", [True, False])
@pytest.mark.parametrize("bad", [-1e3, np.nan, np.inf])
def test_a_bad_matrix_is_refused_and_leaves_no_trace(bad, on_diagonal):
    rows, cols, values, xy = stiffness(*grid(10, 5))
    factoriser = filled(rows, cols, values, xy)
    slot = factoriser.slots[(rows == cols) == on_diagonal][100]
    good, factoriser.values[slot] = factoriser.values[slot], bad
    assert not factoriser.factorise()
    with pytest.raises(RuntimeError, match="no factor"):
        factoriser.solve(np.ones(len(xy)))
    factoriser.values[slot] = good
    assert factoriser.factorise()
    load = symmetric(rows, cols, values) @ np.ones(len(xy))
    np.testing.assert_allclose(factoriser.solve(load), 1)


def test_the_factor_outlives_the_values_and_nothing_given_is_changed():
    rows, cols, values, xy = stiffness(*grid(10, 5))
    factoriser = filled(rows, cols, values, xy)
    load = symmetric(rows, cols, values) @ np.ones(len(xy))
    values_before, load_before = factoriser.values.copy(), load.copy()
    assert factoriser.factorise()
    np.testing.assert_array_equal(factoriser.values, values_before)
    factoriser.values[:] = 0
    np.testing.assert_allclose(factoriser.solve(load), 1)
    np.testing.assert_array_equal(load, load_before)
    with pytest.raises(ValueError, match="100 unknowns"):
        factoriser.solve(np.ones((100, 2)))


def test_mirrored_entries_share_a_slot_and_slots_keep_the_shape_given():
    rows, cols = np.indices((11, 11), dtype=np.int32)
    slots = make_factoriser(rows, cols, np.random.default_rng(0).random((11, 2))).slots
    np.testing.assert_array_equal(slots, slots.T)
    assert len(np.unique(slots)) == 11 * 12 // 2


def test_work_grows_as_nested_dissection_not_as_a_band():
    """Four times the unknowns cost a band 16 times the work, and dissection 8 in the limit."""
    work = []
    for side in (50, 100):
        rows, cols, _, xy = stiffness(*grid(side, side))
        work.append(make_factoriser(rows, cols, xy).pattern.products)
    assert work[1] / work[0] < 10


@pytest.mark.parametrize("mesh", [grid(37, 13), grid(50, 50), ring(2000)])
def test_two_threads_give_the_same_answer_and_find_a_bad_pivot_anywhere(mesh, monkeypatch):
    rows, cols, values, xy = stiffness(*mesh)
    loads, alone = np.ones(len(xy)), filled(rows, cols, values, xy)
    monkeypatch.setattr("fem.linalg.factoriser.WORTH_A_THREAD", 0)
    shared = filled(rows, cols, values, xy)
    assert alone.factorise() and shared.factorise()
    assert (shared.solve(loads) == alone.solve(loads)).all()
    for slot in shared.slots[-len(xy) :: len(xy) // 12]:  # on the diagonal
        shared.values[slot] *= -1
        assert not shared.factorise()
        shared.values[slot] *= -1
