import base64
import re

import pytest
from bs4 import BeautifulSoup
from defusedxml import ElementTree

from salmonbook.display import _drawings, drawing
from tests.notices import refuses

FILES = sorted(_drawings.FOLDER.glob("*.svg"))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_a_drawing_is_described_legible_and_self_contained(path):
    source = path.read_text("utf-8")
    root = ElementTree.fromstring(source)
    assert root.findtext("{*}title") and len(root.findtext("{*}desc").split()) >= 10
    _, _, width, height = root.get("viewBox").split()
    ground = next(e for e in root if not e.tag.endswith(("title", "desc", "defs")))
    assert (ground.get("width"), ground.get("height")) == (width, height)
    sizes = [float(size) for size in re.findall(r'font-size[=:]"?([\d.]+)', source)]
    assert width == "640" and min(sizes) >= 18
    assert re.findall(r'<(?:script|image|style)|href="[^#]', source) == []


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_every_part_that_a_drawing_reuses_is_defined_once(path):
    source = path.read_text("utf-8")
    defined = re.findall(r' id="([^"]+)"', source)
    assert len(defined) == len(set(defined))
    assert set(re.findall(r'(?:href="|url\()#([\w-]+)', source)) <= set(defined)


def test_a_drawing_is_an_image_with_alt_text_and_dark_colours(monkeypatch):
    shown = []
    monkeypatch.setattr(_drawings, "display", shown.append)
    drawing("weir", "Fish < gate")
    page = BeautifulSoup(shown[0].data, "html.parser")
    assert page.img["alt"].startswith("A weir, seen from above. A fence")
    assert page.p.text == "Fish < gate"
    svg = ElementTree.fromstring(base64.b64decode(page.img["src"].split(",")[1]))
    assert f"fill:{_drawings.PALETTE['water'][1]}" in svg.findtext("{*}style")


def test_an_unknown_drawing_lists_the_known():
    with refuses("bad-choice: 'wier'.*'weir'"):
        drawing("wier", "A weir")
