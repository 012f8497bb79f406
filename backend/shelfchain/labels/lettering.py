"""Setting a line of text in any script, without the machine's fonts.

HarfBuzz shapes the text and its glyphs are drawn as outlines. ReportLab's own text cannot use these
variable fonts, nor change font within a line.
"""

import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from itertools import groupby
from typing import Any

import regex
import uharfbuzz as hb
from bidi.algorithm import get_display
from reportlab.pdfgen.canvas import Canvas

EM = 1000
WEIGHT = 500
# ReportLab's number for the winding rule that glyphs need: their contours overlap.
FILL_NON_ZERO = 1
# More than fits any label, so that a long title is not shaped in vain.
MAX_CHARACTERS = 100


@dataclass(frozen=True)
class Glyph:
    font: int
    number: int
    x: int
    y: int


@dataclass(frozen=True)
class Line:
    glyphs: list[Glyph]
    width: int


@cache
def _fonts() -> list[Any]:
    """In order of preference."""
    noto = files("manimgx_fonts")
    scripts = sorted(str(file) for file in noto.iterdir() if regex.match(r"NotoSans\w+\[", file.name))
    # The third face of the collection has the Chinese forms of the characters that Japanese shares.
    faces = [(str(noto / "NotoSans[wght].ttf"), 0), *((path, 0) for path in scripts)]
    faces.append((str(files("manimgx_fonts_cjk") / "NotoSansCJK-VF.otf.ttc"), 2))
    fonts = [hb.Font(hb.Face(hb.Blob.from_file_path(path), index)) for path, index in faces]
    for font in fonts:
        font.scale = (EM, EM)
        font.set_variations({"wght": WEIGHT})
    return fonts


@cache
def _font_for(character: str) -> int | None:
    """The font named for the character's script, or else the first that has it."""
    having = [index for index, font in enumerate(_fonts()) if font.get_nominal_glyph(ord(character))]
    script = unicodedata.name(character, "?").split()[0].title()
    own = [
        index for index in having if script in (_fonts()[index].face.get_name(hb.OTNameIdPredefined(1)) or "")
    ]
    return next(iter(own + having), None)


def _printable(text: str) -> str:
    visible = regex.sub(r"\p{C}", "", unicodedata.normalize("NFC", " ".join(text.split())))
    return "".join("\ufffd" if _font_for(each) is None else each for each in visible)


def _shaped(text: str) -> Line:
    glyphs, pen = [], 0
    for (index, backwards), characters in groupby(get_display(text), _run):
        run = "".join(characters)
        buffer = hb.Buffer()
        # HarfBuzz wants the order of reading, and turns the run round itself.
        buffer.add_str(run[::-1] if backwards else run)
        buffer.guess_segment_properties()
        buffer.direction = "rtl" if backwards else "ltr"
        hb.shape(_fonts()[index], buffer)
        for glyph, place in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True):
            glyphs.append(Glyph(index, glyph.codepoint, pen + place.x_offset, place.y_offset))
            pen += place.x_advance
    return Line(glyphs, pen)


def _run(character: str) -> tuple[int, bool]:
    backwards = regex.match(r"(?!\d)[\p{scx=Hebrew}\p{scx=Arabic}](?<![\u0300-\u036f])", character)
    return _font_for(character) or 0, bool(backwards)


@lru_cache(maxsize=256)
def _fitted(text: str, room: float) -> Line:
    clusters = regex.findall(r"\X", _printable(text[: MAX_CHARACTERS + 1]))
    line = _shaped("".join(clusters))
    while line.width > room and clusters:
        del clusters[min(len(clusters) - 1, int(len(clusters) * room / line.width)) :]
        line = _shaped("".join(clusters).rstrip() + "…")
    return line


class _Outline:
    """A pen that HarfBuzz draws a glyph with."""

    def __init__(self, canvas: Canvas) -> None:
        self.path = canvas.beginPath()
        self.is_empty = True
        self._at = (0.0, 0.0)

    def moveTo(self, point: tuple[float, float]) -> None:
        self.path.moveTo(*point)
        self._at, self.is_empty = point, False

    def lineTo(self, point: tuple[float, float]) -> None:
        self.path.lineTo(*point)
        self._at = point

    def curveTo(self, *points: tuple[float, float]) -> None:
        self.path.curveTo(*points[0], *points[1], *points[2])
        self._at = points[2]

    def qCurveTo(self, control: tuple[float, float], end: tuple[float, float]) -> None:
        # PDF has only cubic curves.
        first, second = (((x + 2 * control[0]) / 3, (y + 2 * control[1]) / 3) for x, y in (self._at, end))
        self.curveTo(first, second, end)

    def closePath(self) -> None:
        self.path.close()


def _form(canvas: Canvas, glyph: Glyph) -> str:
    """Each glyph's outline is stored once in the file."""
    name = f"g{glyph.font}_{glyph.number}"
    if not canvas.hasForm(name):
        outline = _Outline(canvas)
        _fonts()[glyph.font].draw_glyph_with_pen(glyph.number, outline)
        canvas.beginForm(name, -2 * EM, -2 * EM, 4 * EM, 2 * EM)
        if not outline.is_empty:
            canvas.drawPath(outline.path, stroke=0, fill=1, fillMode=FILL_NON_ZERO)
        canvas.endForm()
    return name


def draw_centred(canvas: Canvas, text: str, middle: float, baseline: float, size: float, room: float) -> None:
    """Draws one line, cut short with an ellipsis if it is wider than `room`."""
    scale = size / EM
    line = _fitted(text, room / scale)
    forms = [_form(canvas, glyph) for glyph in line.glyphs]
    canvas.saveState()
    canvas.transform(scale, 0, 0, scale, middle - line.width * scale / 2, baseline)
    for glyph, form in zip(line.glyphs, forms, strict=True):
        canvas.addLiteral(f"q 1 0 0 1 {glyph.x} {glyph.y} cm")
        canvas.doForm(form)
        canvas.addLiteral("Q")
    canvas.restoreState()
