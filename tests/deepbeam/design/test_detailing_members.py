"""Ordinary members of each kind, detailed by hand to each code, break no rule under real forces."""

import pytest

import deepbeam

EN = dict(units="SI", design=dict(code="EN 1992-1-1"), concrete=dict(fck=30))
ACI = dict(units="US", design=dict(code="ACI 318-19"), concrete=dict(fck=4000))


def metric(count, diameter, **more):
    number = "legs" if "spacing" in more else "count"
    return {number: count, "diameter": diameter, "fyk": "B500B", **more}


def us(count, size, **more):
    return {
        "legs" if "spacing" in more else "count": count,
        "size": size,
        "fyk": "Grade 60",
        **more,
    }


def dead(**load):
    return dict(case="dead", **load)


def corbel(column, reach, depth, tip, height):
    top, end = (height + depth) / 2, column + reach
    side = [(column, top - depth), (end, top - tip), (end, top), (column, top)]
    return [(0, 0), (column, 0), *side, (column, height), (0, height)]


def column_ends(width):
    return [dict(face=f, from_=0, to=width, fix=fix) for f, fix in (("bottom", "xy"), ("top", "x"))]


MEMBERS = {
    "continuous tee with laps and curtailed bars": EN
    | dict(
        beam=dict(length=10400, depth=550, width=300),
        zones=[dict(bottom=400, width=1200)],
        bars=[
            metric(2, 20, y=50, from_=35, to=5600, ends=["hooked", "free"]),
            metric(2, 20, y=50, from_=4800, to=10365, ends=["free", "hooked"]),
            metric(2, 20, y=50, from_=600, to=4200),
            metric(2, 20, y=50, from_=6200, to=9800),
            metric(5, 20, y=500, from_=3400, to=7000),
            metric(2, 12, y=504, from_=35, to=4000),
            metric(2, 12, y=504, from_=6400, to=10365),
        ],
        stirrups=[metric(2, 8, spacing=200, cover=30, from_=x, to=x + 4600) for x in (400, 5400)],
        supports=[dict(x=x, pad=300) for x in (200, 5200, 10200)],
        loads=[dead(uniform=True, intensity="45 kN/m")],
        mesh=dict(size=140),
    ),
    "beam with an overhang and no stirrups at midspan": ACI
    | dict(
        beam=dict(length=312, depth=24, width=12),
        bars=[
            us(3, "#8", y=2.5, from_=2, to=310, ends="hooked"),
            us(2, "#7", y=21.5, from_=2, to=310),
        ],
        stirrups=[
            us(2, "#3", spacing=10, cover=1.5, from_=a, to=b) for a, b in ((18, 88), (160, 300))
        ],
        supports=[dict(x=10, pad=12), dict(x=250, pad=12)],
        loads=[dead(uniform=True, intensity="2 kip/ft")],
        mesh=dict(size=6),
    ),
    "long corbel": EN
    | dict(
        beam=dict(outline=corbel(400, 500, 500, 300, 1500), width=400),
        bars=[
            *(metric(3, 25, x=x, ends="plated") for x in (55, 345)),
            metric(4, 16, y=950, from_=40, to=865, ends="plated"),
        ],
        stirrups=[metric(2, 10, spacing=80, cover=30, from_=450, to=690)],
        supports=column_ends(400),
        loads=[dead(x=730, plate=160, force=200)],
        mesh=dict(size=80),
    ),
    "short corbel": ACI
    | dict(
        beam=dict(outline=corbel(14, 12, 18, 10, 54), width=14),
        bars=[
            *(us(3, "#8", x=x, ends="plated") for x in (2.5, 11.5)),
            us(3, "#6", y=34, from_=2, to=24.5, ends="plated"),
        ],
        stirrups=[us(2, "#3", angle=0, spacing=3.5, cover=1.5, bottom=23.5, top=30.5)],
        supports=column_ends(14),
        loads=[dead(x=20, plate=6, force=55)],
        mesh=dict(size=3),
    ),
    "pile cap": ACI
    | dict(
        beam=dict(length=78, depth=36, width=36),
        bars=[us(6, "#7", y=7, from_=3, to=75, ends="hooked")],
        supports=[dict(x=21, pad=14), dict(x=57, pad=14)],
        loads=[dead(x=39, pad=16, force=200)],
        mesh=dict(size=5),
    ),
    "Eurocode wall": EN
    | dict(
        beam=dict(length=3000, depth=4000, width=200),
        bars=[metric(2, 20, x=x) for x in (60, 200, 2800, 2940)],
        stirrups=[
            metric(2, 10, spacing=300, cover=35, from_=450, to=2550),
            metric(2, 8, angle=0, spacing=300, cover=25),
        ],
        supports=[dict(face="bottom", fix="xy")],
        loads=[dead(uniform=True, force=900), dead(face="left", y=3700, plate=400, force=200)],
        mesh=dict(size=300),
    ),
    "ACI wall": ACI
    | dict(
        beam=dict(length=96, depth=144, width=8),
        stirrups=[
            us(2, "#4", spacing=18, cover=1.25),
            us(2, "#4", angle=0, spacing=18, cover=0.75),
        ],
        supports=[dict(face="bottom", fix="xy")],
        loads=[dead(uniform=True, force=100), dead(face="left", y=134, plate=16, force=45)],
        mesh=dict(size=12),
    ),
    "dapped end": EN
    | dict(
        beam=dict(
            outline=[(300, 0), (3500, 0), (3500, 700), (0, 700), (0, 350), (300, 350)], width=300
        ),
        bars=[
            metric(3, 20, y=55, from_=335, to=3465, ends="plated"),
            metric(3, 16, y=400, from_=35, to=1400, ends=["plated", "free"]),
            metric(2, 12, y=650, from_=35, to=3465),
        ],
        stirrups=[
            metric(2, 12, spacing=60, cover=30, from_=350, to=470),
            metric(2, 8, spacing=200, cover=30, from_=600, to=3400),
        ],
        supports=[dict(x=140, plate=150), dict(x=3300, plate=200)],
        loads=[dead(uniform=True, intensity="50 kN/m")],
        mesh=dict(size=90),
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", MEMBERS)
def test_a_sound_member_breaks_no_rule(name, without_service):
    found = without_service(deepbeam.Model(**MEMBERS[name]))
    of_strength = {check.kind for own in found.strength for check in (own.check, *own.checks)}
    checks = [check for check in found.checks if check.kind not in of_strength]
    assert all(own.field for own in found.strength)
    assert {"cover"} < {check.kind for check in checks}
    assert [check for check in checks if not check.passed] == []
