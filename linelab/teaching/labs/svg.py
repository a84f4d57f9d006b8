"""Some of a scene's artists as a compact SVG picture, quickly enough for hundreds of frames."""

import re
from functools import lru_cache
from io import StringIO
from typing import Any

from matplotlib.artist import Artist
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.textpath import text_to_path

from linelab.teaching.labs.scene import Scene

_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))
_text_size = lru_cache(maxsize=4096)(text_to_path.get_text_width_height_descent)


class _Renderer(RendererSVG):
    """Each frame needs a renderer of its own, which would measure and parse every label anew."""

    def __init__(self, scene: Scene, file: StringIO) -> None:
        width, height = scene.figure.bbox.size
        super().__init__(width, height, file, image_dpi=scene.dpi, metadata=_NO_METADATA)
        self._text2path = text_to_path

    def get_text_width_height_descent(self, s: str, prop: Any, ismath: Any) -> Any:
        return _text_size(s, prop.copy(), ismath)


def svg_address(scene: Scene, artists: list[Artist]) -> str:
    """The artists on a clear ground, as a data address. Base64 would not compress."""
    scene.figure.set_dpi(72)  # SVG is measured in points, and a hundredth of one is plenty
    renderer = _Renderer(scene, file := StringIO())
    for artist in artists:
        artist.draw(renderer)
    renderer.finalize()
    svg = re.sub(
        r' d="[^"]*"', lambda path: re.sub(r"(?<=\.\d\d)\d+", "", path[0]), file.getvalue()
    )
    svg = " ".join(svg[svg.index("<svg") :].split())
    return "data:image/svg+xml;charset=utf-8," + svg.replace("%", "%25").replace("#", "%23")
