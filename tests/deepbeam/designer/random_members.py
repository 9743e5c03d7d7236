"""Seeded members of every kind, with loads that their concrete can usually carry."""

import numpy as np

CODES = (
    dict(code="EN 1992-1-1", steel="B500B", cover=35),
    dict(code="ACI 318-19", steel="Grade 60", cover=40),
)
KINDS = ("girder", "opening", "slender", "continuous", "overhang", "dapped", "corbel", "cap")


def random_member(seed):
    rng, kind = np.random.default_rng(seed), KINDS[seed % len(KINDS)]

    def size(low, high, step=50):
        return int(step * round(rng.uniform(low, high) / step))

    fck, width, depth = size(25, 50, 5), size(250, 600), size(800, 2200, 100)
    depth = size(500, 1000) if kind in ("slender", "dapped", "corbel") else depth
    width = max(600, size(0.6 * depth, depth)) if kind == "cap" else width
    ratios = dict(slender=(5, 9), dapped=(4, 7), cap=(1.2, 2), opening=(2.5, 4))
    span = size(*np.multiply(ratios.get(kind, (1.5, 3.5)), depth))
    shear = rng.uniform(0.025, 0.06) * fck * width * depth / 1000  # kN, unfactored
    shear *= 0.4 if kind in ("slender", "dapped") else 0.7 if kind in ("opening", "corbel") else 1
    pad = max(150, 50 * int(np.ceil(1000 * shear / (0.17 * fck * width) / 50)))
    edge = pad / 2 + size(100, 300)
    supports, length = [(edge, pad), (edge + span, pad)], span + 2 * edge
    loads, model = [(edge + size(0.35 * span, 0.65 * span), 1.6 * shear)], {}
    if kind == "continuous":
        supports[1:] = [(edge + span, 2 * pad), (edge + 2 * span, pad)]
        length, loads = length + span, [*loads, (edge + 1.5 * span, 1.4 * shear)]
    elif kind == "overhang":
        length += size(depth, 1.5 * depth)
        supports[1], loads = (edge + span, 2 * pad), [*loads, (length - edge - pad / 2, shear / 2)]
    beam = dict(length=length, depth=depth, width=width)
    if kind == "opening":
        height, x = size(0.2 * depth, 0.35 * depth), size(edge + 0.2 * span, edge + 0.3 * span)
        box = dict(width=size(height, 1.5 * height), height=height)
        shape = dict(diameter=height) if rng.random() < 0.3 else box
        model["openings"] = [dict(x=x, y=size(0.42 * depth, 0.58 * depth), **shape)]
    elif kind == "dapped":
        nib, notch = edge + pad / 2 + 75, size(0.35 * depth, 0.5 * depth)
        corners = [[nib, 0], [length, 0], [length, depth], [0, depth], [0, notch], [nib, notch]]
        beam = dict(outline=corners, width=width)
    tables = [
        dict(x=x, pad=2 * pad, case=case, force=round(share * force))
        for x, force in loads
        for case, share in (("dead", 0.7), ("live", 0.3))
    ]
    if kind in ("slender", "dapped") and rng.random() < 0.6:
        tables = [dict(uniform=True, case=own["case"], force=own["force"]) for own in tables]
    supports = [dict(x=x, pad=own) for x, own in supports]
    if kind == "corbel":
        side, arm = size(0.8 * depth, depth), size(0.3 * depth, 0.6 * depth) + pad / 2
        tip, top = side + arm + pad / 2 + size(150, 250), 3 * depth
        corners = [[0, 0], [side, 0], [side, depth], [tip, 1.5 * depth], [tip, 2 * depth]]
        beam = dict(outline=[*corners, [side, 2 * depth], [side, top], [0, top]], width=width)
        supports = [dict(face="bottom", fix="xy"), dict(face="top", fix="x")]
        supports = [own | {"from": 0, "to": side} for own in supports]
        tables = [own | dict(x=side + arm, pad=pad, force=own["force"] / 1.6) for own in tables]
    return model | dict(
        name=f"{kind} {seed}",
        units="SI",
        design=dict(CODES[seed // len(KINDS) % 2]),
        beam=beam,
        concrete=dict(fck=fck),
        supports=supports,
        loads=tables,
    )
