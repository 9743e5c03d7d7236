"""How a whole run to failure scales, and how near an iteration is to its factorisation.

    python benchmarks/scale.py [UNKNOWNS ...]       # default: 10000 25000 100000

Each size runs in a process of its own, so that its memory can be read. Trust the ratios.
"""

import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

import deepbeam
from fem.discretisation.discretise import discretise
from fem.linalg import Factoriser
from fem.solve import solve_discretised
from fem.static import pushover


class Run(NamedTuple):
    unknowns: int
    status: str
    capacity: float  # kN
    seconds: float
    iterations: int
    factorisations: int
    factorising: float  # seconds
    iterating: float  # seconds in Newton's method: no meshing, committing or storing
    megabytes: float  # above what the libraries take
    peak_megabytes: float


def beam(unknowns: int) -> deepbeam.Model:
    """Its half is 1500 by 1000 mm, and fails in shear."""
    return deepbeam.Model(
        units="SI",
        beam=dict(length=3000, depth=1000, width=200),
        concrete=dict(fc=30),
        bars=[dict(y=y, count=4, diameter=25, fy=500) for y in (60, 140)],
        stirrups=[dict(ratio=0.003, fy=500)],
        supports=[dict(x=x, plate=200) for x in (250, 2750)],
        loads=[dict(x=x, plate=200) for x in (1200, 1800)],
        mesh=dict(size=(2 * 1500 * 1000 / unknowns) ** 0.5),
    )


def megabytes() -> float:
    unit = 1e6 if sys.platform == "darwin" else 1e3
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit


def stopwatch(owner: object, name: str) -> list[float]:
    """The list will fill with the time of each call to that function."""
    function, times = getattr(owner, name), []

    def timed(*arguments: object) -> object:
        start = time.perf_counter()
        answer = function(*arguments)
        times.append(time.perf_counter() - start)
        return answer

    setattr(owner, name, timed)
    return times


def measure(unknowns: int) -> Run:
    beam(200).run()
    libraries = megabytes()
    times, newton = stopwatch(Factoriser, "factorise"), stopwatch(pushover, "equilibrate")
    start = time.perf_counter()
    result = solve_discretised(discretise(beam(unknowns).resolve()))
    seconds = time.perf_counter() - start
    return Run(
        result.unknowns,
        result.status,
        result.curve.load.max() / 1000,
        seconds,
        int(result.curve.iterations.sum()),
        len(times),
        sum(times),
        sum(newton),
        megabytes() - libraries,
        megabytes(),
    )


def main() -> None:
    runs = []
    print("unknowns status      kN       s  iterations  factorisations  ms/iteration  /bare     MB")
    for unknowns in map(int, sys.argv[1:] or (10_000, 25_000, 100_000)):
        with ProcessPoolExecutor(1) as pool:
            runs.append(run := pool.submit(measure, unknowns).result())
        iteration, bare = run.iterating / run.iterations, run.factorising / run.factorisations
        print(
            f"{run.unknowns:8} {run.status:7} {run.capacity:6.0f} {run.seconds:7.1f}"
            f" {run.iterations:11} {run.factorisations:15} {1000 * iteration:13.2f}"
            f" {iteration / bare:6.2f} {run.peak_megabytes:6.0f}",
            flush=True,
        )
    small, large = runs[0], runs[-1]
    growth = large.iterating / large.iterations / (small.iterating / small.iterations)
    print(
        f"From the first to the last, time per iteration grows {growth:.1f} times and memory"
        f" {large.megabytes / small.megabytes:.1f} times (the libraries' own left out)."
    )


if __name__ == "__main__":
    main()
