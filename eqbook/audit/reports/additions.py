"""Judging what was added to one page by what it does, whatever it calls itself."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from eqbook.audit.reports.legibility import SCALE, Ink, Mask
from eqbook.audit.reports.marks import NOUNS, Mark, marks_on
from eqbook.audit.reports.pages import IssuedPage
from eqbook.pdf.pages import Drawing
from eqbook.pdf.rendering import Area, Renderer, redrawn
from eqbook.pdf.report import ReportFile
from eqbook.problems import Finding

_GLANCE = 0.5
"""Pixels to a point, to see that the renderer finds the same page in the file as the parser."""
_MARGIN, _LONGEST_QUOTE = 51.0, 80
_CURE = "Remove it, or use a copy of the file that does not have it."


class Addition(NamedTuple):
    """One addition. It has a `finding` if it is harmful, and otherwise usually a `note`."""

    key: object
    brief: str
    note: str = ""
    finding: Finding | None = None


@dataclass
class PageAdditions:
    """The additions to one page. `issued` has what was issued alone, at `issued_index`."""

    report: ReportFile
    renderer: Renderer
    page: IssuedPage
    issued: Renderer
    issued_index: int

    def judged(self) -> Iterator[Addition]:
        keys, index = self.report.pages[self.page.index], self.page.index
        if self.renderer.count_of_marks(index) != len(keys.get("/Annots", ())):
            raise self.report.malformed(f"two programs find different marks on page {index + 1}")
        if self.page.is_stamped or "/Group" in keys or not self._looks_the_same(_GLANCE):
            yield from self._drawn_into_the_page()
        marks = [mark for mark in marks_on(keys) if not mark.is_invisible]
        harmed = self._harmed_by(marks) if marks else None
        for mark in marks:
            assert harmed is not None
            yield self._judged(mark, harmed)

    @cached_property
    def _ink(self) -> Ink:
        pixels = self.issued.pixels(self.issued_index, SCALE)
        baselines = self.issued.baselines(self.issued_index)
        return Ink(pixels, baselines, skips_rules=self.page.index == 0)

    @property
    def _has_layers(self) -> bool:
        """Whether the file has layers, with which a page can print other things than it shows."""
        return "/OCProperties" in self.report.root

    @property
    def _where(self) -> str:
        return f"page {self.page.index + 1}"

    def _looks_the_same(self, scale: float) -> bool:
        now = self.renderer.pixels(self.page.index, scale)
        return np.array_equal(now, self.issued.pixels(self.issued_index, scale))

    def _drawn_into_the_page(self) -> Iterator[Addition]:
        """Judge a change of the page itself. A reader cannot tell it from what was issued."""
        ink, now = self._ink, self.renderer.pixels(self.page.index, SCALE)
        if now.shape != ink.pixels.shape or self._has_layers:
            message = "This page was changed in a way whose effect cannot be checked."
            yield Addition(None, "", finding=Finding("page-differs", self._where, message))
        elif (harmed := ink.harmed(now)).any():
            message = f"Something is drawn into the page that hides {self._under(harmed)}."
            yield Addition(None, "", finding=Finding("page-differs", self._where, message))
        elif (ink.new_strokes(now) & self._body).any():
            message = (
                f"Something{self._new_text} is drawn into the page, where it can be taken for part "
                "of the report. Only the margins and the sign-off block may be stamped."
            )
            yield Addition(None, "", finding=Finding("page-differs", self._where, message))
        elif self._new_text or not np.array_equal(now, ink.pixels):
            note = f"{self._where.capitalize()} has a stamp{self._new_text}. It hides nothing."
            yield Addition((self.page.index, now.tobytes()), f"a stamp on {self._where}", note)

    @property
    def _body(self) -> Mask:
        """The page without its margins and its sign-off block."""
        body = np.zeros_like(self._ink.mask)
        height, width = (pixels / SCALE for pixels in body.shape)
        body[self._ink.within(Area(0, 0, width, height).widened(-_MARGIN))] = True
        if self.page.index == 0 and (edges := self.report.manifest.sign_off):
            body[self._ink.within(Area(0, edges[0], width, edges[1]).widened(6))] = False
        return body

    @property
    def _new_text(self) -> str:
        """The words that the page has and the issued page has not, to follow a noun."""
        spare, new = Counter(self.issued.text(self.issued_index).split()), []
        for word in self.renderer.text(self.page.index).split():
            spare[word] -= 1
            new += [word] if spare[word] < 0 else []
        return f" with the text {_quoted(' '.join(new))}" if new else ""

    def _harmed_by(self, marks: Sequence[Mark]) -> Mask:
        """Return the pixels that some marks may harm. They are drawn together, in every look."""
        harmed = np.zeros_like(self._ink.mask)
        drawn = [mark.looks for mark in marks if self._is_near_ink(mark) and mark.looks]
        turns = range(max(map(len, drawn), default=0))
        pages = [
            (self.page.drawing, [looks[turn % len(looks)] for looks in drawn]) for turn in turns
        ]
        renderer = redrawn(pages) if pages else None
        for turn in turns:
            assert renderer is not None
            harmed |= self._ink.harmed(renderer.pixels(turn, SCALE, with_marks=True))
        return harmed

    def _is_near_ink(self, mark: Mark) -> bool:
        return bool(self._ink.surroundings[self._ink.within(mark.reach)].any())

    def _judged(self, mark: Mark, harmed: Mask) -> Addition:
        """Judge one mark. If its looks are not known, it may cover all that it reaches."""
        noun = self._noun(mark)
        key = (
            self.page.index,
            mark.kind,
            mark.reach,
            mark.comment,
            *(bytes(p.read_bytes()) for p in mark.pictures),
        )
        is_drawn = mark.looks and not self._has_layers
        reached = np.zeros_like(harmed)
        reached[self._ink.within(mark.reach)] = True
        if mark.kind not in NOUNS:
            message = (
                f"An annotation of the kind {mark.kind} was added, which can change what is shown."
            )
            return Addition(
                key, "", finding=Finding("object-added", self._where, f"{message} {_CURE}")
            )
        if (hidden := reached & (harmed if is_drawn else self._ink.mask)).any():
            message = f"{noun[0].upper()}{noun[1:]} hides {self._under(hidden)}. {_CURE}"
            return Addition(key, "", finding=Finding("content-hidden", self._where, message))
        if mark.signature:  # The check of signatures names it.
            return Addition(key, "")
        note = f"{self._where.capitalize()} has {noun}{self._said_by(mark)}. It hides nothing."
        return Addition(key, f"{noun} on {self._where}", note)

    def _noun(self, mark: Mark) -> str:
        if mark.signature:
            return "the picture of a signature"
        if mark.is_signature_field:
            return "a picture in a signature field that is not signed"
        return NOUNS.get(mark.kind, "an annotation")

    def _said_by(self, mark: Mark) -> str:
        """Return a mark's comment and the text that it shows, which need not be the same."""
        shown = " ".join(dict.fromkeys(filter(None, map(self._text_of, mark.pictures[:3]))))
        said = f": {_quoted(mark.comment, 1000)}" if mark.comment else ""
        return said + (f", which shows {_quoted(shown)}" if shown and shown != mark.comment else "")

    def _text_of(self, picture: object) -> str:
        drawing = Drawing(b"/Picture Do", self.page.drawing.size, {"XObject/Picture": picture})
        return redrawn([(drawing, ())]).text(0)

    def _under(self, mask: Mask) -> str:
        """Return the words for what was issued at some pixels."""
        text = self.issued.text(self.issued_index, self._ink.area_of(mask).widened(1))
        return f"issued text: {_quoted(text)}" if text else "a part of the issued page"


def _quoted(text: str, longest: int = _LONGEST_QUOTE) -> str:
    return f'"{text}"' if len(text) <= longest else f'"{text[: longest - 1]}…"'
