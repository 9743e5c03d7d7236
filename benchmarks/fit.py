"""How the time of `fit` grows with its rows, in series of ten.

python benchmarks/fit.py
"""

import time

import numpy as np

import deepbeam

ROWS = (500, 1000, 2500, 5000)


def shear(beam, c=1.0, n=0.4, m=1.2):
    return c * beam.fc**n * beam.width * beam.effective_depth / beam.a_over_d**m


def table(count: int) -> list[dict]:
    random = np.random.default_rng(0)
    beams = random.uniform((300, 20, 0.8), (1000, 70, 2.4), (count, 3))
    return [
        dict(series=index // 10 + 1, h_mm=1.15 * d, d_mm=d, b_mm=200, a_mm=slenderness * d)
        | dict(fc_MPa=fc, rho=0.015, fy_MPa=500)
        | dict(Vu_N=180 * fc**0.5 * d / slenderness * random.lognormal(0, 0.15))
        for index, (d, fc, slenderness) in enumerate(beams.tolist())
    ]


def seconds(count: int) -> float:
    rows, start = table(count), time.process_time()
    deepbeam.fit(rows, shear, progress=False)
    return time.process_time() - start


if __name__ == "__main__":
    seconds(30)  # the imports
    times = [seconds(count) for count in ROWS]
    for count, taken in zip(ROWS, times, strict=True):
        ratio = taken / count / (times[0] / ROWS[0])
        print(f"{count} rows: {taken:.1f} s, and for each row {ratio:.2f} times the first")
