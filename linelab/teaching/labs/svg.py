"""A lab's moving artists as numbered parts, from which lab.js puts each frame's SVG together.

Whatever recurs is stored once. Lengths are in tenths of a point, upwards from the lower left, and
each vertex is given as a step from the one before. Lines stretch with their axes when a phone
lays the panels out anew; markers and texts have anchors, and keep their shape around them.
"""

import json
import re
from base64 import b64encode
from collections.abc import Hashable, Sequence
from io import BytesIO

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.collections import PathCollection
from matplotlib.colors import to_hex
from matplotlib.font_manager import FontProperties
from matplotlib.image import AxesImage
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, BboxTransformTo, Transform
from PIL import Image

from linelab.quantities import RealArray
from linelab.teaching.labs.scene import Scene
from linelab.teaching.page.pictures import keeps_colour
from linelab.teaching.style import on_dark

_MOST_PATHS, _MOST_VERTICES = 1000, 12_000  # an artist with more is a map, lighter as pixels
_PIXELS_PER_POINT = 1.75
_LETTERS = bytes.maketrans(bytes([1, 2, 3, 4, 79]), b"MLQCZ")  # Matplotlib's codes, and SVG's
Colour = Sequence[float] | None


class _NeedsPixelsError(Exception):
    pass


class Table(dict[str, int]):
    """Distinct values as JSON, numbered as they come."""

    def number(self, value: object) -> int:
        return self.setdefault(json.dumps(value, separators=(",", ":")), len(self))

    def json(self) -> str:
        return f"[{','.join(self)}]"


class Recorder(RendererBase):
    """A part is [axes, whether it can be kept, strokes]; a stroke [style, clip, shape, anchors].
    In place of strokes, a part may have pixels. The figure must be at 72 dots to the inch.
    """

    def __init__(self, scene: Scene) -> None:
        super().__init__()
        self.scene = scene
        self.parts, self.styles, self.shapes = Table(), Table(), Table()
        self._seen: dict[Hashable, int] = {}
        self._texts: dict[Hashable, Path] = {}

    def part(self, artist: Artist, kept: bool) -> int:
        self._artist, self._true_colour = artist, keeps_colour(artist)
        self._strokes: list[list[int]] = []
        self._anchor: RealArray | None = None
        self._vertices = 0
        self._scattered = isinstance(artist, PathCollection) and artist.get_sizes().size > 0
        axes = self.scene.axes.index(artist.axes) if artist.axes in self.scene.axes else -1
        try:
            artist.draw(self)
            return self.parts.number([axes, int(kept), self._strokes])
        except _NeedsPixelsError:
            return self.parts.number([axes, 0, self._pixels(artist)])

    def open_group(self, s: str, gid: str | None = None) -> None:
        artist = self._artist
        if s == "text" and isinstance(artist, Text):
            self._anchor = artist.get_transform().transform(artist.get_unitless_position())
        elif s == "legend" and isinstance(artist, Legend):
            # The point that lies as far across the legend as the legend lies across its room.
            box, room = artist.get_window_extent(self), artist.get_bbox_to_anchor()
            share = np.subtract(box.p0, room.p0) / np.subtract(room.size, box.size).clip(1)
            self._anchor = box.p0 + box.size * share.clip(0, 1)

    def draw_path(
        self,
        gc: GraphicsContextBase,
        path: Path,
        transform: Transform,
        rgbFace: Colour = None,  # type: ignore[override]
    ) -> None:
        anchor = self._anchor
        if self._scattered:
            anchor = transform.get_matrix()[:2, 2]
        if anchor is None:
            self._add(gc, rgbFace, self._shape(path, transform, cut=rgbFace is None))
        elif np.isfinite(anchor).all():
            shape = self._shape(path, transform + Affine2D().translate(*-anchor))
            self._add(gc, rgbFace, shape, anchor)

    def draw_markers(
        self,
        gc: GraphicsContextBase,
        marker_path: Path,
        marker_trans: Transform,
        path: Path,
        trans: Transform,
        rgbFace: Colour = None,  # type: ignore[override]
    ) -> None:
        # Matplotlib also sends a collection of one polygon this way, and that must stretch.
        if self._anchor is not None or not (self._scattered or isinstance(self._artist, Line2D)):
            return super().draw_markers(gc, marker_path, marker_trans, path, trans, rgbFace)  # type: ignore[arg-type]
        points = trans.transform(path.vertices)
        points = points[(abs(points) < 1e4).all(axis=1)]
        if len(points):
            self._add(gc, rgbFace, self._shape(marker_path, marker_trans), points)

    def draw_text(  # type: ignore[override]
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: bool = False,
        mtext: Text | None = None,
    ) -> None:
        key = (s, hash(prop), ismath)
        if key not in self._texts:
            vertices, codes = text_to_path.get_text_path(prop, s, ismath)
            self._texts[key] = Path(np.reshape(vertices, (-1, 2)), codes)
        size = prop.get_size_in_points() / text_to_path.FONT_SCALE
        gc.set_linewidth(0)
        place = Affine2D().scale(size).rotate_deg(angle).translate(x, y)
        self.draw_path(gc, self._texts[key], place, gc.get_rgb())

    def draw_image(self, *arguments: object, **options: object) -> None:
        raise _NeedsPixelsError

    draw_gouraud_triangles = draw_quad_mesh = draw_image

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.scene.figure.bbox.width, self.scene.figure.bbox.height

    def _add(
        self, gc: GraphicsContextBase, fill: Colour, shape: int, anchors: RealArray | None = None
    ) -> None:
        if gc.get_hatch() or len(self._strokes) > _MOST_PATHS or self._vertices > _MOST_VERTICES:
            raise _NeedsPixelsError
        (outline, transform), box = gc.get_clip_path(), gc.get_clip_rectangle()
        clip = -1
        if outline is not None and transform is not None:
            clip = self._shape(outline, transform)  # type: ignore[arg-type]
        elif box is not None:
            if box.bounds not in self._seen:
                self._seen[box.bounds] = self._shape(Path.unit_rectangle(), BboxTransformTo(box))
            clip = self._seen[box.bounds]
        steps = [] if anchors is None else _steps(anchors)
        self._strokes.append([self._style(gc, fill), clip, shape, *steps])

    def _shape(self, path: Path, transform: Transform, cut: bool = False) -> int:
        """[a letter for each vertex, less the Ls at the end; steps]."""
        self._vertices += len(path)
        codes = b"" if path.codes is None else np.asarray(path.codes).tobytes()
        matrix = transform.get_matrix().round(6).tobytes()
        key = hash((np.asarray(path.vertices).tobytes(), codes, matrix, cut))
        if key not in self._seen:
            straight = cut and not (set(codes) - {Path.MOVETO, Path.LINETO})
            width, height = self.get_canvas_width_height()
            page = (-9, -9, width + 9, height + 9) if straight else None
            clean = path.cleaned(transform, True, page, simplify=straight, curves=True)
            kinds = np.asarray(clean.codes)[:-1]  # the last is STOP
            letters = kinds.tobytes().translate(_LETTERS).decode()
            steps = _steps(np.asarray(clean.vertices)[:-1][kinds != Path.CLOSEPOLY])
            self._seen[key] = self.shapes.number([letters.rstrip("L"), steps])
        return self._seen[key]

    def _style(self, gc: GraphicsContextBase, fill: Colour) -> int:
        """[on a light page, on a dark one]."""
        ink, width, (_, lengths) = tuple(gc.get_rgb()), gc.get_linewidth(), gc.get_dashes()
        fill = None if fill is None else tuple(fill)
        if fill and gc.get_forced_alpha():
            fill = (*fill[:3], gc.get_alpha())
        dashes = "none" if lengths is None else " ".join(f"{10 * k:.0f}" for k in np.ravel(lengths))
        ends = gc.get_capstyle().replace("projecting", "square"), gc.get_joinstyle()
        key = (ink, fill, width, dashes, ends, self._true_colour)
        if key not in self._seen:
            light = f"fill:{to_hex(fill, True) if fill else 'none'}"  # type: ignore[arg-type]
            if width:
                light += (
                    f";stroke:{to_hex(ink, True)};stroke-width:{10 * width:.3g};"  # type: ignore[arg-type]
                    f"stroke-dasharray:{dashes};stroke-linecap:{ends[0]};stroke-linejoin:{ends[1]}"
                )
            dark = light if self._true_colour else re.sub(r"#\w{6}", lambda c: on_dark(c[0]), light)
            self._seen[key] = self.styles.number([light, dark])
        return self._seen[key]

    def _pixels(self, artist: Artist) -> dict[str, object]:
        figure = self.scene.figure
        figure.set_dpi(72 * _PIXELS_PER_POINT)
        renderer = RendererAgg(int(figure.bbox.width) + 1, int(figure.bbox.height) + 1, figure.dpi)
        artist.draw(renderer)
        figure.set_dpi(72)
        image = Image.fromarray(np.asarray(renderer.buffer_rgba()))
        left, top, right, bottom = image.getbbox() or (0, 0, 1, 1)
        image.crop((left, top, right, bottom)).save(
            file := BytesIO(), "webp", lossless=True, method=1, quality=25
        )
        corners = np.array([(left, image.height - top), (right, image.height - bottom)])
        return {
            "corners": _steps(corners / _PIXELS_PER_POINT),
            "webp": b64encode(file.getvalue()).decode(),
            "mapped": self._true_colour or isinstance(artist, AxesImage),
        }


def _steps(points: RealArray) -> list[int]:
    tenths = np.rint(points * 10).astype(int).ravel()
    tenths[2:] -= tenths[:-2].copy()
    return tenths.tolist()
