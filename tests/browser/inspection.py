"""axe-core in both colour schemes, and the layout at the narrowest width that WCAG asks for."""

from functools import cache
from pathlib import Path

AXE = Path(__file__).parents[2] / "frontend/node_modules/axe-core/axe.min.js"
NARROWEST = {"width": 320, "height": 640}


@cache
def _scripts():
    return f"{AXE.read_text('utf-8')};\n{Path(__file__).with_suffix('.js').read_text('utf-8')}; 0"


def _prepare(page):
    # Evaluated, since the content security policy admits no added script.
    if not page.evaluate("'inspection' in window"):
        page.evaluate(_scripts())


def go(page, address):
    """As a link does, without loading the application again. Returns once the page has its data."""
    _prepare(page)
    page.evaluate("(address) => inspection.go(address)", address)


def faults_of(page):
    _prepare(page)
    size = page.viewport_size
    faults = page.evaluate("inspection.inBothSchemes()")
    page.set_viewport_size(NARROWEST)
    faults += page.evaluate("inspection.whenNarrow()")
    page.set_viewport_size(size)
    return faults


def expect_accessible(page):
    faults = faults_of(page)
    assert not faults, "\n".join(faults)
