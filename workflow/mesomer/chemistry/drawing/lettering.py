"""The room that a label takes, and the parts of a line that stay out of it."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from mesomer.core.arrays import Matrix, Vector

# A bond's length in points. The other lengths are in bonds.
BOND_POINTS = 34
# As a fraction of the font's size: how far a line of text reaches from its middle, with its descenders.
_HALF_HEIGHT = 0.6
_PADDING, _STEP = 0.02, 0.01


@cache
def text_width(text: str, size: float) -> float:
    return float(text_to_path.get_text_width_height_descent(text, FontProperties(size=size), False)[0]) / BOND_POINTS


def label_box(place: Vector, text: str, size: float) -> Matrix:
    """Return the lower left and the upper right corner of a text that is centred on a place."""
    half = np.array([text_width(text, size) / 2, _HALF_HEIGHT * size / BOND_POINTS]) + _PADDING
    return np.array([place - half, place + half])


def clear_parts(line: Matrix, boxes: Sequence[Matrix]) -> Iterator[Matrix]:
    """Yield the pieces of a line that lie outside every box. A straight line, of two points, gives straight pieces."""
    steps = int(np.linalg.norm(np.diff(line, axis=0), axis=1).max() / _STEP) + 1
    points = np.vstack([*np.linspace(line[:-1], line[1:], steps, endpoint=False, axis=1), line[-1]])
    low, high = np.reshape(boxes, (-1, 2, 1, 2)).transpose(1, 0, 2, 3)
    is_clear = ~((low < points) & (points < high)).all(axis=2).any(axis=0)
    for start, end in np.flatnonzero(np.diff(is_clear, prepend=False, append=False)).reshape(-1, 2):
        if end - start > 1:
            yield points[[start, end - 1]] if len(line) == 2 else points[start:end]
