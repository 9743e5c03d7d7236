"""The figures of a paper on Kani's valley. It writes them into out/kani."""

import matplotlib.pyplot as plt

import deepbeam

OUT = "out/kani"
WIDTH, DEPTH, D = 150, 305, 270  # mm, as in Kani's beams of 1966
FC, FY, AREA = 27, 380, 760  # MPa and mm2
BENDING = AREA * FY * (D - AREA * FY / (1.7 * FC * WIDTH)) / 1e6  # kN m, by the stress block
SPANS, STIRRUPS = [1, 1.5, 2, 2.5, 3, 4, 5, 6], [0, 0.002]


def beam(a_d, rho_v):
    """Two loads, each at a_d times the effective depth from its support."""
    left, right = 250 + a_d * D, 550 + a_d * D
    return deepbeam.Model(
        units="SI",
        beam=dict(length=left + right, depth=DEPTH, width=WIDTH),
        concrete=dict(fc=FC),
        bars=[dict(y=DEPTH - D, area=AREA, fy=FY, ends="plated")],
        stirrups=[dict(ratio=rho_v, fy=FY)] if rho_v else [],
        supports=[dict(x=250, plate=100), dict(x=left + right - 250, plate=100)],
        loads=[dict(x=left, plate=100), dict(x=right, plate=100)],
    )


def measure(result):
    body = result.free_body()
    shares = {name: share / body.V for name, share in body.shares.items()}
    return {"M / M_bending": result.lever_arm().M.max() / BENDING, **shares}


vary = {"a_d": SPANS, "rho_v": STIRRUPS}
study = deepbeam.sweep(beam, vary, measure=measure, keep=True, out=OUT, pictures=False)

# Figure 1: the valley.
valley = study.plot("M / M_bending", width="90 mm", title=False)
valley.axes[0].set(xlabel="$a/d$", ylabel=r"$M_u / M_\mathrm{bending}$")
valley.savefig(f"{OUT}/valley.pdf")

# Figure 2: the cracks of four beams, on one scale.
chosen = {
    f"a/d = {a_d}, {'with' if row['rho_v'] else 'no'} stirrups": result
    for a_d in (1.5, 2.5)
    for row, result in zip(study.rows, study.results, strict=True)
    if row["a_d"] == a_d
}
for view in ("cracks", "free_body"):  # and figure 3: their free bodies
    file = f"{OUT}/{view}.pdf"
    deepbeam.plot_side_by_side(chosen, view, file, width="180 mm", columns=2, title=False)

# Figure 4: what carries the shear at the peak, drawn with matplotlib from the table.
figure, panels = plt.subplots(1, 2, figsize=(7.1, 2.6), sharey=True, layout="constrained")
for axes, rho_v in zip(panels, STIRRUPS, strict=True):
    rows = [row for row in study.rows if row["rho_v"] == rho_v]
    for name in ("compression zone", "crack", "stirrups"):
        axes.plot(SPANS, [row[name] for row in rows], "o-", markersize=3, label=name)
    axes.set(xlabel="$a/d$", title="with stirrups" if rho_v else "no stirrups")
panels[0].set_ylabel("Share of the shear")
figure.legend(*panels[1].get_legend_handles_labels(), loc="outside right")
figure.savefig(f"{OUT}/shares.pdf")
