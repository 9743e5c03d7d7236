"""Scenes of the member in three dimensions, with the same layers as the flat ones."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np
import pyvista
from matplotlib import colormaps
from matplotlib.colors import to_hex
from vtkmodules.vtkFiltersGeometry import vtkGeometryFilter

from deepbeam.views import style
from deepbeam.views.blocks.block import Block
from deepbeam.views.blocks.datasets import block_of, geometry
from deepbeam.views.blocks.faces import real_widths
from deepbeam.views.colours import colour_scale
from deepbeam.views.layers import steel
from deepbeam.views.layers.contours import FIELDS, extremes, field
from deepbeam.views.layers.loads_and_supports import loads_and_supports
from deepbeam.views.layers.pose import Pose
from deepbeam.views.marks import Contours, Key, Label, Layer, Mark
from deepbeam.views.page.labels import place_labels
from deepbeam.views.page.layout import Viewport
from deepbeam.views.page.scenes import SceneBuilder
from deepbeam.views.window.bodies import OBLIQUE, ON_PAGE, Body, SolidScene, carried
from deepbeam_base.arrays import Floats

GLASS, GLASS_OPACITY = "#b5b0a4", 0.13  # concrete that can be seen into
CRACK_OPACITY = 0.8
CREASE = 50  # degrees: more than between the sides of a tube
INSIDE = {"bars", "trajectories", "arch", "strut_and_tie"}  # a painted field must let these show

Part = tuple[list[Body], Layer]


class SolidBuilder(SceneBuilder):
    """The concrete is like glass, unless a field is painted on it."""

    def scene(
        self, layers: Collection[str], step: int, legend: int = 0, foot: int = 0
    ) -> SolidScene:
        """The layer "solid" stands for what `plot_solid` shows."""
        if "solid" in layers and self.applies("cracks"):
            layers = [*layers, "cracks"]
        pose, viewport = self.pose(layers, step), self._viewport(layers)
        zoom = viewport.zoom
        pixel = self.member.units.value(1 / zoom, "length")
        parts = [self._concrete(pose, layers, pixel), self._steel(pose, "bars" in layers, zoom)]
        if "cracks" in layers:
            parts.append(self._cracks(pose, pixel))
        whole = sum((layer for _, layer in parts[::-1]), self._middle(pose, layers, viewport))
        if pose.magnification and not self.title:
            whole.notes.append(f"Displacements × {pose.magnification:.4g}.")
        bodies = [body for own, _ in parts for body in own if body.surface.n_cells]
        page = self._compose(layers, step, whole, legend, foot)
        return SolidScene(**vars(page), bodies=bodies, box=self._box(pose.magnification))

    def _box(self, factor: float) -> Floats:
        """The least and the greatest that the member reaches along each axis of OBLIQUE."""

        def find() -> Floats:
            layout, steps = self.member.layout, {self.reference, self.steps[-1]}
            shapes = [layout.nodes, *(Pose(self.member, step, factor).nodes for step in steps)]
            middle = np.array(shapes)[:, layout.cells] @ OBLIQUE[:, :2].T
            half = real_widths(self.solution)[:, None, None] / 2 * np.abs(OBLIQUE[:, 2])
            return np.array([(middle - half).min((0, 1, 2)), (middle + half).max((0, 1, 2))])

        return self.member.once(("box", factor), find)

    def _viewport(self, layers: Collection[str]) -> Viewport:
        low, high = self._box(self._factor(layers))[:, :2]
        return replace(super()._viewport(layers), low=low, high=high)

    def _surface(
        self, pose: Pose, name: str, values: Callable[[Block], Floats] | None = None
    ) -> pyvista.PolyData:
        """`values` gives the scalars of its points or cells from the block."""
        block = block_of(self.recovery, name, pose.step, solid=True)
        if not len(block.cells):
            return pyvista.PolyData()
        points = block.points + pose.magnification * block.point_data["displacement"].values
        dataset = geometry(replace(block, points=points), self.member.units)
        if values:
            (dataset.cell_data if name == "bars" else dataset.point_data)["values"] = values(block)
        outside = vtkGeometryFilter()  # pyvista's own call differs between its versions
        outside.SetInputData(dataset)
        outside.MergingOff()
        outside.Update()
        return pyvista.PolyData(outside.GetOutput())

    def _concrete(self, pose: Pose, layers: Collection[str], pixel: float) -> Part:
        layer = Layer()
        if name := next((name for name in layers if name in FIELDS), None):
            flat = field(pose, self.recovery, self.reference, name)
            (contours,), layer.scales = flat.marks, flat.scales
            assert isinstance(contours, Contours)
            nodal = contours.values[: len(self.recovery.fields(pose.step).xy)]
            skin = self._surface(pose, "concrete", lambda _: np.tile(nodal, 2))
            concrete = Body(skin, contours.scale, 1.0 if INSIDE.isdisjoint(layers) else 0.3, 0.2)
        else:
            concrete = Body(self._surface(pose, "concrete"), GLASS, GLASS_OPACITY, 0.5)
        plates = self._surface(pose, "plates")
        bodies = [concrete, Body(plates, style.PLATE, shading=0.55)]
        for each in (each for each in (concrete.surface, plates) if each.n_cells):
            creases = _swollen(each, pixel).extract_feature_edges(
                CREASE, clear_data=True, manifold_edges=False
            )
            bodies.append(Body(creases, style.INK))
        if "mesh" in layers:
            edges = _swollen(concrete.surface, pixel / 2).extract_all_edges(clear_data=True)
            bodies.append(Body(edges, style.MESH, line_width=0.5))
        return bodies, layer

    def _steel(self, pose: Pose, stressed: bool, zoom: float) -> Part:
        model, units = self.member.model, self.member.units
        layer = Layer(notes=["Smeared web steel is not drawn."] * bool(model.web_steel))
        if not model.bars:
            return [], layer
        if not stressed:
            layer.keys.append(Key("reinforcement", style.MUTED, 3.0))
            return [Body(_rounded(self._surface(pose, "bars")), style.MUTED, shading=0.7)], layer
        flat = steel.bar_stress(pose, self.reference, zoom)
        size = steel.stress_unit(units)[1]
        tubes = self._surface(pose, "bars", lambda block: block.cell_data["stress"].values / size)
        layer += Layer(scales=flat.scales, notes=[n for n in flat.notes if "smeared" not in n])
        return [Body(_rounded(tubes), flat.scales[0], shading=0.6)], layer

    def _cracks(self, pose: Pose, pixel: float) -> Part:
        """The colours span the openings at the reference step."""
        units = self.member.units
        if not self.applies("cracks"):
            return [], Layer(notes=["A linear analysis has no cracks: its concrete stays elastic."])
        sheets = self._surface(pose, "cracks", lambda b: b.point_data["width"].in_units(units))
        if not sheets.n_cells:
            return [], Layer(notes=["No cracks at this step."])
        widest = max([0.1, *(crack.width for crack in self.recovery.cracks(self.reference))])
        title = f"Crack opening ({units.label('length')})"
        scale = colour_scale(title, 0, units.value(widest, "length"), signed=False)
        # The two ends of the map would be lost against the concrete and against the steel.
        colours = colormaps["magma_r"](np.linspace(0.09, 0.8, len(scale.colours)))
        scale = replace(
            scale, colours=tuple(map(to_hex, colours)), extremes=extremes(sheets["values"])
        )
        note = "A surface may stand for several cracks: do not check its opening against a limit."
        # A sheet that is seen from its edge would vanish but for its lines on the two faces.
        sides = sheets.regular_faces.reshape(-1, 2)
        proud = sheets.points + pixel * np.sign(sheets.points) * [0, 0, 1]
        traces = pyvista.PolyData(proud, lines=np.insert(sides, 0, 2, axis=1))
        traces.point_data["values"] = sheets["values"]
        bodies = [Body(sheets, scale, CRACK_OPACITY, 0.15), Body(traces, scale, line_width=1.6)]
        return bodies, Layer(scales=[scale], notes=[note])

    def _middle(self, pose: Pose, layers: Collection[str], viewport: Viewport) -> Layer:
        """What has no width is drawn as in the flat views, in the middle plane."""
        forces = loads_and_supports(pose, viewport.zoom)
        forces.marks = [self._clear_of_the_front(mark) for mark in forces.marks]
        layer = self._load_path(layers, pose, viewport.zoom) + forces
        labels = [carried(mark, ON_PAGE) for mark in layer.marks if isinstance(mark, Label)]
        placed = [carried(mark, np.linalg.inv(ON_PAGE)) for mark in place_labels(labels, viewport)]
        layer.marks = [mark for mark in layer.marks if not isinstance(mark, Label)] + placed
        return layer

    def _clear_of_the_front(self, mark: Mark) -> Mark:
        """A label under the member moves down past its front edge."""
        if not isinstance(mark, Label):
            return mark
        (x, y), bottom = mark.at, self.member.shape.bounds[1]
        drop = -np.linalg.solve(ON_PAGE, OBLIQUE[:2, 2])[1] * self.solution.model.thickness / 2
        return replace(mark, at=(x, y - drop * (y < bottom)))


def _swollen(surface: pyvista.PolyData, by: float) -> pyvista.PolyData:
    """Lines that lay exactly on a face would flicker in and out of it."""
    return surface.compute_normals(cell_normals=False).warp_by_vector("Normals", factor=by)


def _rounded(tubes: pyvista.PolyData) -> pyvista.PolyData:
    return tubes.compute_normals(cell_normals=False, split_vertices=True, feature_angle=CREASE)
