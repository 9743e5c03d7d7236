import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_rgb
from pytest import approx

import deepbeam
from deepbeam.views.measured.displacements import GAP
from tests.deepbeam.views import boxes

X, Y = (along.ravel() for along in np.meshgrid(np.arange(10.0, 1000, 20), np.arange(10.0, 400, 20)))
SPREAD = 20 * np.sqrt((50**2 - 1) / 12)  # the standard deviation of X
U, V = 1e-4 * X, 0 * X  # the prism's own, at a load of 100


def moved(u, v, degrees, shift):
    after = (X + u + 1j * (Y + v) - (500 + 200j)) * np.exp(1j * np.radians(degrees))
    after += 500 + 200j + complex(*shift)
    return after.real - X, after.imag - Y


def written(path, heading, *columns, delimiter=","):
    np.savetxt(path, np.column_stack(columns), "%.9g", delimiter, header=heading, comments="")
    return path


@pytest.mark.parametrize("degrees", [0.01, 30])
def test_a_known_stretch_is_all_that_is_left_after_rigid_motion(prism, degrees):
    u, v = moved(0.9e-4 * (X - 500), V, degrees, (7, -3))
    found = prism.compare_displacements((X, Y, u, v), load=60)  # our strain is then 0.6e-4
    assert found.rms == approx(0.3e-4 * SPREAD, rel=1e-5)
    assert found.largest == approx(0.3e-4 * 490, rel=1e-5)
    assert found.relative == approx(1 / 3, rel=1e-5)
    assert (found.load, found.count, found.rotation) == approx((60, 1000, degrees))
    assert found.translation == approx([7 - 0.6e-4 * 500, -3])
    assert found.difference == approx(np.column_stack([-0.3e-4 * (X - 500), V]), abs=1e-7)


def test_ours_is_interpolated_between_steps_and_counts_from_the_first_image(result):
    x, y = (along.ravel() for along in np.meshgrid(np.linspace(1, 27, 14), np.linspace(1, 8, 5)))
    load = result.curve.load
    step = next(s for s in range(20, len(load)) if load[s] > load[:s].max())
    at = {s: result.probe(x, y, s).displacement for s in (0, 3, step - 1, step)}
    between, wanted = (
        0.75 * at[step - 1] + 0.25 * at[step],
        load[step - 1 : step + 1] @ [0.75, 0.25],
    )
    for first, options in ((0, {}), (3, dict(from_load=load[3])), (3, dict(from_step=3))):
        found = result.compare_displacements(np.c_[x, y, between - at[first]], wanted, **options)
        assert found.relative < 1e-9 and found.count == 70


def test_other_axes_units_and_programs_give_the_same_field(prism, tmp_path):
    mm = {"SI": 1, "US": 25.4}[prism.units]
    u, v, file = U + 2e-5 * Y, 2e-5 * X, tmp_path / "field.csv"  # ours, and a pure shear
    rms = 2e-5 * np.hypot(SPREAD, 20 * np.sqrt((20**2 - 1) / 12))

    def check(data, **options):
        found = prism.compare_displacements(data, 100, **options)
        assert (found.rms, found.count) == (approx(rms * share, rel=1e-3), 1000)

    # A shear of a long grid is in part a rotation, by (Ixx - Iyy) / (Ixx + Iyy) of it.
    share = np.sqrt(1 - ((50**2 - 20**2) / (50**2 + 20**2 - 2)) ** 2)
    check(np.column_stack([X, Y, u, v]))
    check(pd.DataFrame({"x": X, "y": Y, "u [µm]": 1e3 * mm * u, "v [µm]": 1e3 * mm * v}))
    down = [mm * own for own in (X - 500, 400 - Y, u, -v)]
    placed = dict(origin=(500, 400), y_down=True)
    check(written(file, "", *down, delimiter=" "), unit="mm", columns=(1, 2, 3, 4), **placed)
    gom = "# Synthetic\n# stage;12\nid;x;y;z;displacement_x;displacement_y"
    check(written(file, gom, X, *down[:2], V, *down[2:], delimiter=";"), unit="mm", **placed)
    pixels = [2 * X + 50, 900 - 2 * Y, 2 * u, -2 * v]
    corners = dict(pixels=[(50, 900), (2050, 100)], points=[(0, 0), (1000, 400)])
    check(written(file, "x,y,u,v", *pixels), **corners)
    metric = [mm * own for own in (X, Y, u, v)]
    for vic in ('"x", "y", "u", "v", "x_c", "y_c", "u_c", "v_c"', "x,y,u,v,X,Y,U,V"):
        check(written(file, vic, *pixels, *metric), unit="mm")


@pytest.mark.slow
def test_gaps_are_left_out_and_stay_gaps_in_a_legible_picture(prism):
    hole, lost, masked = np.hypot(X - 700, Y - 200) < 90, X == 110, X == 210
    u = np.select([hole, lost, masked], [np.nan, 9, 0], U)
    table = pd.DataFrame(dict(x=X, y=Y, u=u, v=V, sigma=np.where(lost, -1, 0.01)))
    found = prism.compare_displacements(table[(X < 300) | (X > 400)], load=100)
    assert found.count == 1000 - hole.sum() - 7 * 20 and found.rms < 1e-6
    figure = found.plot(width={"SI": "90 mm", "US": "180 mm"}[prism.units])
    assert not boxes.faults(figure)
    for image in figure.axes[0].images:
        colours = image.get_array()
        row = colours[len(colours) // 2, :, :3] / 255
        is_gap = [np.allclose(row[len(row) * x // 1000], to_rgb(GAP)) for x in range(10, 1000, 20)]
        assert is_gap == [*(hole | lost | masked | (abs(X - 350) < 50))[Y == 210]]
    assert len(figure.axes[0].images) == 3


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ((X - 500, Y, U, V), {}, "50% of the points miss the member.*x from -490 to 490"),
        ((X, -Y, U, V), {}, "origin and y_down"),
        ((X / 25.4, Y / 25.4, U, V), {}, "only a corner"),
        ((X, Y, np.where(X == 10, 1e6, U), V), {}, "leave lost points blank"),
        (np.tile([X, Y, U, V], 2), {}, "one load only"),
        ((X, Y, U * np.nan, V), {}, "fewer than three"),
        ((X, Y, U), {}, "four arrays"),
        ((X, Y, U, V), dict(load=101), "never reaches 101"),
        ((X, Y, U, V), dict(load=None), "give the load"),
        ((X, Y, U, V), dict(step=1), "not both"),
        ((X, Y, U, V), dict(unit="px"), "pixels="),
        ((X, Y, U, V), dict(unit="kN"), "not a unit of length"),
        ((X, Y, U, V), dict(origin=5), "origin: give"),
        ((X, Y, U, V), dict(pixels=[(9, 0), (0, 0)], points=[(0, 0), (9, 0)]), "same order"),
    ],
)
def test_a_doubtful_field_is_refused_with_its_cure(prism, data, options, message):
    with pytest.raises(deepbeam.InputError, match=message):
        prism.compare_displacements(data, **{"load": 100} | options)


def test_neither_a_unit_nor_a_sign_is_guessed(linear, tmp_path):
    (x, y), (u, v) = linear.fields().xy.T, linear.fields().displacement.T
    file = written(tmp_path / "dic.csv", "x,y,u,v", x, y, u, -v)
    for data, options, message in (
        (file, {}, 'dic.csv: the column "x" has no unit'),
        (file, dict(unit="in"), "v had the other sign"),
        ((x, y.max() - y, 2 * u, -2 * v), {}, "y pointed the other way"),
    ):
        with pytest.raises(deepbeam.InputError, match=message):
            linear.compare_displacements(data, step=-1, **options)
    assert linear.compare_displacements(file, step=-1, unit="in", columns={"v": "-v"}).rms < 1e-7
