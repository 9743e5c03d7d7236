"""The public source in which each clause was seen, and the clauses that verify leaves out.

A clause is written here exactly as a check or a factor gives it. Add one only after reading it.
"""

from __future__ import annotations

from deepbeam.design.codes.rules import ACI, EUROCODE, GIVEN, Rules

# What a method uses besides the clauses of its checks and factors.
_SOFTENING, _BRITTLENESS = "EN 1992-1-1:2023, Eq. 8.121", "EN 1992-1-1:2023, Eq. 5.4"
_CHORD = "the tension chord model"
_OF_THE_FIELD = (_SOFTENING, _CHORD, "EN 1992-1-1, Table 3.1", "EN 1992-1-1, 3.2.7(2)")
_OF_THE_FIB_FORMATS = ("EN 1990, C7 (the factor 0.8)", "EN 1990, C7 (the factor 0.4)")
_OF_ACI = ("ACI 318-19, Eq. 5.3.1a", "ACI 318-19, Table 20.2.2.4(a)")
_OF_THE_EUROCODE = (_BRITTLENESS, "EN 1992-1-1, Figure 8.2")


def _of(code: str, *clauses: str) -> tuple[str, ...]:
    return tuple(f"{code}, {clause}" for clause in clauses)


SOURCES = {
    "the text of EN 1992-1-1:2004, in the repository tommasodesantis/NormHelper": (
        *_of("EN 1992-1-1", "Table 2.1N", "Table 3.1", "3.1.6(1)", "3.2.7(2)", "5.6.4 and 6.5"),
        *_of("EN 1992-1-1", "6.2.2", "6.2.2(6)", "6.2.3", "6.5.2", "6.5.3", "6.5.4", "6.7"),
        *_of("EN 1992-1-1", "7.2(5)", "Table 7.1N", "7.3.4(3)", "7.4.1(4)", "8.4.4", "8.7.3"),
        *_of("EN 1992-1-1", "4.4.1", "8.2(2)", "9.2.1.1(1)", "9.2.1.1(3)", "9.2.1.4(1)"),
        *_of("EN 1992-1-1", "9.2.1.5(1)", "9.2.2(5)", "9.2.2(6)", "9.2.2(8)", "9.6.2(1)"),
        *_of("EN 1992-1-1", "9.6.2(3)", "9.6.3(1)", "9.6.3(2)", "9.7(1)", "9.7(2)", "9.8.1(3)"),
        *_of("EN 1992-1-1", "9.7(3) and 9.2.1.4(1)", "9.7(3) and 9.2.1.5(1)", "J.3(2)", "J.3(3)"),
    ),
    "the structuralcodes library": (_SOFTENING, _BRITTLENESS),
    "the structuraltools library": _of(ACI, "25.4.2 and 25.4.3"),
    "public notes on ACI 318M-19, clause by clause": (
        *_of(ACI, "Eq. 5.3.1a", "Eq. 5.3.1b", "Eq. 5.3.1f", "9.9.2.1", "Table 20.2.2.4(a)"),
        *_of(ACI, "Table 21.2.1 (b) and (g)", "Table 21.2.2", "22.5", "22.8", "22.8.3.2"),
        *_of(ACI, "23.3", "23.4.3", "23.7.2", "23.9.2", "Table 24.2.2"),
        *_of(ACI, "Table 9.3.1.1", "9.3.3.1", "9.6.1.2", "9.6.1.3", "9.6.3.1 and 9.6.3.4"),
        *_of(ACI, "9.7.3.8.1", "9.7.3.8.2", "9.7.3.8.3", "9.7.6.2.2", "9.9.3.1", "9.9.4.3"),
        *_of(ACI, "9.9.3.2 and 9.6.1.2", "9.9.3.2 and 9.6.1.3", "9.9.4.5 and 9.7.3.8.1"),
        *_of(ACI, "9.9.4.6 and 9.7.3.8.2", "11.7.2.1", "11.7.3.1", "13.3.2.1 and 7.6.1.1"),
        *_of(ACI, "13.4.6.1", "16.5.2.4", "16.5.5.1", "16.5.5.2 and 16.5.6.6"),
        *_of(ACI, "Table 20.5.1.3.1", "24.2.4.1 and Table 24.2.2", "Table 24.2.4.1.3"),
    ),
    "other public programs that quote the clause": (
        *_of("EN 1990", "Table A1.1 (offices and homes)", "Table A1.2(B), Eq. 6.10"),
        *_of("EN 1990", "Table B2 (RC2, 50 years)", "C7 (the factor 0.8)"),
        *_of("fib Model Code 2010", "7.11.3", "7.11.3, ECOV method", "7.11.3, partial factors"),
        "fib Model Code 2010, 7.11.3, global factor",
        *_of(ACI, "11.6.1", "11.6.2", "25.2.1", "25.2.2", "25.2.3", "25.5.2"),
        "ACI 224R-01, Table 4.1 (dry air)",
        _CHORD,
    ),
}


NOT_CHECKED = {
    EUROCODE: "the detailing of columns beyond cover and fit (9.5), the least steel for restrained "
    "cracking and skin steel (7.3.2, 7.3.3(3), J.1), concrete stress in service (7.2), deflection "
    "after construction (7.4.1(5)), bends and bundles (8.3, 8.9), staggering of laps and steel "
    "across them (8.7.2, 8.7.4), large bars (8.8), top steel for partial fixity and links round "
    "compression bars (9.2.1.2), the least length of bottom bars in an inner support (9.2.1.5(2)), "
    "the share and spacing of bent-up bars (9.2.2(4), (7)), hangers at indirect supports (9.2.5), "
    "whether a mesh lies at both faces (9.6, 9.7), links through walls (9.6.4), shear between web "
    "and flange (6.2.4), punching (6.4), the edge distances of bearings (10.9.5), tying systems "
    "(9.10), cover beyond indoor exposure unless design.cover gives it",
    ACI: "the detailing of columns beyond cover and fit (10.6, 10.7), the widest bar spacing and "
    "skin steel (24.3, 9.7.2.3), the rules for cutting off bars other than bottom bars at supports "
    "(9.7.3), that a deep beam's ties are joined over an inner support (9.9.4.6), ties round "
    "compression bars (9.7.6.4), structural integrity (9.7.7), whether a mesh lies at both faces "
    "(9.9.3.1, 11.7.2.3), a wall's least thickness and most shear (11.3.1, 11.5.4.2), ties and "
    "trimming bars in walls (11.7.4, 11.7.5), a corbel's outer depth, bearing position and least "
    "horizontal force (16.5.2, 16.2.2.3), two-way shear (22.6), shear friction (22.9), steel "
    "across laps and laps of the largest bars (25.4.2.2, 25.5.1.1), bends and bundles (25.3, "
    "25.6), seismic detailing (18), cover beyond indoor exposure unless design.cover gives it",
}


def unconfirmed(rules: Rules, of_checks: list[str]) -> list[str]:
    """The clauses that a verification used and no source confirms, each once."""
    used = [
        *of_checks,
        *(provision.clause for provision in rules.provisions.values()),
        *(_OF_ACI if rules.is_aci else _OF_THE_EUROCODE),
        *(_OF_THE_FIB_FORMATS if rules.is_assessment else _OF_THE_FIELD),
    ]
    confirmed = {GIVEN}.union(*SOURCES.values())
    return [clause for clause in dict.fromkeys(used) if clause not in confirmed]
