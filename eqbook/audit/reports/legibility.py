"""Finding, pixel by pixel, where a page can no longer be read as it was issued."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from eqbook.pdf.rendering import Area, Pixels

Mask = NDArray[np.bool_]

SCALE = 3
"""Pixels to a point. A full stop then has several."""

_INK, _PAPER = 120, 190
"""Up to the first shade a pixel is part of a letter or a line, and from the second it is not."""
_LEAST_CONTRAST_KEPT, _CONTRAST_OF_A_STROKE = 0.4, 120
_AROUND, _TOUCHING = 2 * SCALE + 1, 4 * SCALE + 1
_RULE, _DESCENT = 22 * SCALE, 3.5
"""A ruled line is longer than any letter. An underline lies at most this far under the text."""


class Ink:
    """The letters and lines of an issued page.

    baselines: each character's left end, right end and height.
    skips_rules: whether a table's ruled lines may be covered, as a signature may cross them.
    """

    def __init__(
        self, pixels: Pixels, baselines: Iterable[tuple[float, float, float]], *, skips_rules: bool
    ) -> None:
        self.pixels, self._baselines = pixels, baselines
        self.mask: Mask = pixels <= _INK
        if skips_rules:
            lines = pixels < _PAPER
            rules = _opened(lines, (1, _RULE)) | _opened(lines, (_RULE, 1))
            self.mask &= ~ndimage.maximum_filter(rules, 3)

    def within(self, area: Area) -> tuple[slice, slice]:
        """Return the rows and the columns of the pixels in an area."""
        height = self.pixels.shape[0]
        top, bottom = height - area.top * SCALE, height - area.bottom * SCALE
        ends = (top, bottom + 1, area.left * SCALE, area.right * SCALE + 1)
        first_row, last_row, first, last = (int(np.clip(end, 0, 1e6)) for end in ends)
        return slice(first_row, last_row), slice(first, last)

    def area_of(self, mask: Mask) -> Area:
        """Return the smallest area that has all of a mask's pixels."""
        rows, columns = (np.flatnonzero(mask.any(axis)) for axis in (1, 0))
        height = self.pixels.shape[0]
        edges = columns[0], height - rows[-1] - 1, columns[-1] + 1, height - rows[0]
        return Area(*(float(edge) / SCALE for edge in edges))

    @cached_property
    def surroundings(self) -> Mask:
        """The ink, and the paper so close to it that a stroke there would join a word or number."""
        return np.asarray(ndimage.maximum_filter(self.mask, _TOUCHING))

    def harmed(self, now: Pixels) -> Mask:
        """Return the pixels where ink has faded, or where a new stroke touches it."""
        faded = self.mask & (_contrast(now) < _LEAST_CONTRAST_KEPT * self._contrast)
        return faded | (self.new_strokes(now) & self.surroundings & ~self._underlines)

    def new_strokes(self, now: Pixels) -> Mask:
        """Return the pixels that were paper, and now stand out from what is around them."""
        return (self.pixels >= _PAPER) & (_contrast(now) > _CONTRAST_OF_A_STROKE + self._contrast)

    @cached_property
    def _contrast(self) -> NDArray[np.int16]:
        return _contrast(self.pixels)

    @cached_property
    def _underlines(self) -> Mask:
        """The strips just under the text."""
        strips = np.zeros_like(self.mask)
        for left, right, height in self._baselines:
            strips[self.within(Area(left - 2, height - _DESCENT, right + 2, height - 0.4))] = True
        return strips


def _contrast(pixels: Pixels) -> NDArray[np.int16]:
    """Return how much darker each pixel is than the lightest one near it."""
    return np.asarray(ndimage.maximum_filter(pixels, _AROUND).astype(np.int16) - pixels)


def _opened(mask: Mask, size: tuple[int, int]) -> Mask:
    """Return the parts of a mask into which a bar of this size fits."""
    return np.asarray(ndimage.maximum_filter(ndimage.minimum_filter(mask, size), size))
