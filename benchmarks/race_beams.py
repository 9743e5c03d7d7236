"""The six beams of the race, as deepbeam models with their measured loads (in, psi, kip).

They are simplified from de Paiva and Siess (A to C), Rashid (D) and Bresler and Scordelis (E, F).
"""

from typing import Any, NamedTuple

import deepbeam


class Entry(NamedTuple):
    model: deepbeam.Model
    test_kip: float


def _bar(y: float, area: float, fy_ksi: float, fu_ksi: float | None = None) -> dict[str, Any]:
    return dict(y=y, area=area, fy=1000 * fy_ksi, fu=1000 * (fu_ksi or 1.5 * fy_ksi))


def _beam(
    size: tuple[float, float, float], span: float, plate: float, fc: float, **tables: Any
) -> deepbeam.Model:
    length, depth, width = size
    return deepbeam.Model(
        units="US",
        beam=dict(length=length, depth=depth, width=width),
        concrete=dict(fc=fc),
        supports=[dict(x=(length + side * span) / 2, plate=plate) for side in (-1, 1)],
        analysis=dict(self_weight=False),
        **tables,
    )


def _de_paiva(depth: float, width: float, fc: float, *bars: dict[str, Any]) -> deepbeam.Model:
    loads = [dict(x=x, plate=4) for x in (10, 18)]
    return _beam((28, depth, width), 24, 4, fc, bars=list(bars), loads=loads)


def _bresler(fc: float, *top: dict[str, Any], **tables: Any) -> deepbeam.Model:
    bars = [_bar(2.5, 2.04, 80.5), _bar(5, 2.04, 80.5), *top]
    return _beam(
        (161.4, 21.9, 12.2), 144, 6, fc, bars=bars, loads=[dict(x=80.7, plate=6)], **tables
    )


def _rashid() -> deepbeam.Model:
    bars = [_bar(1.5, 0.588, 51), *(_bar(y, 0.107, 33) for y in (7.5, 13.5, 19.5))]
    stirrups = [dict(area=0.107, spacing=3.5, fy=33_000, fu=49_500)]
    loads = [dict(from_=6, to=27)]
    return _beam((33, 21, 6), 21, 3, 2510, bars=bars, stirrups=stirrups, loads=loads)


def entries() -> dict[str, Entry]:
    top = _bar(8.25, 0.22, 50.3)
    links = [dict(area=0.1, spacing=8.25, fy=47_200, fu=70_800)]
    return {
        "A": Entry(_de_paiva(9, 3, 2890, _bar(1, 0.62, 45.2, 72.8), top), 48.1),
        "B": Entry(_de_paiva(9, 3, 3380, _bar(1, 0.40, 47.3, 78.5), top), 38.4),
        "C": Entry(_de_paiva(13, 2, 5600, _bar(1, 0.2, 45.7, 77), _bar(12.25, 0.11, 50.3)), 40.8),
        "D": Entry(_rashid(), 166),
        "E": Entry(_bresler(3270), 75),
        "F": Entry(_bresler(3490, _bar(19.9, 0.39, 50.1), stirrups=links), 105),
    }
