"""The explorers and the links, under a real kernel in real JupyterLab."""

import pytest
from playwright.sync_api import expect

from salmonbook import explorers
from salmonbook._cli import main

NAMES = [name for name in explorers.__all__ if name != "Explorer"]
PATIENCE = 120_000  # ms


@pytest.mark.slow
def test_every_live_control_gives_the_python_result(lab):
    page = lab(["from salmonbook import explorers", *(f"explorers.{name}()" for name in NAMES)])
    expect(page.locator(".sb-live .sb-readout")).to_have_count(len(NAMES), timeout=PATIENCE)
    for form, name in zip(page.locator(".sb-live").all(), NAMES, strict=True):
        explorer, readout = getattr(explorers, name)(), form.locator(".sb-readout")
        settings = explorer.settings
        expect(readout).to_have_text(explorer.readout())
        sliders = iter(form.get_by_role("slider").all())
        for control in explorer._controls:
            if not control.values:
                continue
            position = list(control.values).index(control.default)
            settings[control.name] = control.values[position - 1 if position else 1]
            if control.limits is None:
                menu = form.get_by_role("combobox", name=control.label)
                menu.select_option(label=control.entry(settings[control.name]))
            else:
                next(sliders).press("ArrowLeft" if position else "ArrowRight")
            expect(readout).to_have_text(explorer.readout(**settings), timeout=PATIENCE)

    form = page.locator(".sb-live").nth(NAMES.index("two_event_sample_size"))

    def type_in(label, text):
        form.get_by_role("textbox", name=label).fill(text)
        form.get_by_role("textbox", name=label).press("Enter")

    type_in("Working marks", "1,500")
    type_in("Size of the run", "1,200")
    expect(form.get_by_role("alert")).to_contain_text("(1,500) is more than", timeout=PATIENCE)
    for label, text in {"Working marks": "150", "examined": "234", "Target error": "22.5"}.items():
        type_in(label, text)
    typed = {"population": 1_200, "marked": 150, "examined": 234, "relative_error": 0.225}
    expected = explorers.two_event_sample_size().readout(**typed)
    expect(form.locator(".sb-readout")).to_have_text(expected, timeout=PATIENCE)
    expect(form.locator("svg text").last).to_have_text("1,000")


@pytest.mark.slow
def test_links_open_at_their_heading(lab, tmp_path):
    main(["chapters", str(tmp_path)])
    targets = {
        "Stream life": "glossary.md#Stream-life",
        "Maselko et al. 2003": "bibliography.md#Maselko-et-al.-2003",
        "Key points": "07-petersen.ipynb#Key-points",
    }
    links = " ".join(f"[to {heading}]({target})" for heading, target in targets.items())
    page = lab([f"from salmonbook.display import say\nsay({links!r})"])
    page.set_viewport_size({"width": 1400, "height": 600})
    for heading in targets:
        page.get_by_role("tab", name="all.ipynb").click()
        page.get_by_role("link", name=f"to {heading}").click()
        found = page.locator("h2:visible, h3:visible").filter(has_text=heading)
        expect(found).to_be_in_viewport(timeout=PATIENCE)
