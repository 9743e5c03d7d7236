"""The nearest of some places."""

import numpy as np

from mesh.locate import nearest_of

PLACES = np.array([[0.0, 0.0], [10.0, 0.0], [10.0, 5.0]])
POINTS = np.array([[4.0, 1.0], [6.0, 1.0], [11.5, 4.0], [-50.0, 3.0]])


def test_each_point_gets_its_nearest_place_within_reach():
    assert nearest_of(PLACES, POINTS).tolist() == [0, 1, 2, 0]
    assert nearest_of(PLACES, POINTS, reach=2.0).tolist() == [0, 1, 2, -1]


def test_with_no_places_no_point_has_one():
    assert nearest_of(PLACES[:0], POINTS).tolist() == [-1] * 4
