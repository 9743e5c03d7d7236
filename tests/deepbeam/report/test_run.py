import shutil
from dataclasses import replace
from urllib.parse import unquote

import numpy as np
import pytest

import deepbeam
from deepbeam.report import run
from deepbeam.views.charts.span import draw_span
from validation.criteria import evaluate

QUIET = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)
ALL_DRAWN = "[...document.images].every((image) => image.complete && image.naturalWidth > 0)"


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium")):
        pytest.skip("chromium is not on PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=QUIET.split())


@pytest.fixture
def open_report(browser, tmp_path):
    """Fails the test if the page logs an error or asks for anything but itself."""
    page, faults = browser.new_page(offline=True), []
    address = (tmp_path / "report.html").as_uri()
    page.on("pageerror", faults.append)
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda got: got.url.startswith((address, "data:")) or faults.append(got.url))

    def open_it(result):
        result.report(tmp_path / "report.html")
        page.goto(address)
        return page

    yield open_it
    page.close()
    assert faults == []


def picture(page):
    page.evaluate("document.getElementById('picture').decode()")
    assert page.evaluate(ALL_DRAWN)
    return unquote(page.get_attribute("#picture", "src"))


def test_the_report_of_the_example(result, open_report):
    page, model = open_report(result), result.raw.model
    verdict = page.inner_text("#verdict")
    assert f"Capacity {result.capacity:.4g} kip" in verdict and result.failure.mode in verdict
    assert f"{result.events['diagonal_crack'].load:.3g} kip" in page.inner_text("#events")
    defaults = page.inner_text("#assumed")
    assert model.assumed and all(d.key in defaults and d.value in defaults for d in model.assumed)
    criteria = page.text_content("#criteria")
    assert "nominal strengths" in criteria and f"FE {result.capacity:.3g} kip" in criteria
    for estimate in evaluate(model):
        assert all(
            text in criteria for text in (estimate.title, estimate.reason or "", *estimate.warnings)
        )

    loads = page.inner_text("#loads")
    assert all(contact.name in loads for contact in model.contacts) and "to failure" in loads
    assert loads.count(f"-{result.capacity / 2:.4g} kip") == 2
    assert page.locator("#span").count() == 1 and page.locator("#caution").count() == 0
    assert "At the peak" in picture(page) and "is not a crack" in picture(page)
    marker = page.locator("#marker").bounding_box()
    page.locator("#step").press("Home")
    assert "No cracks at this step" in picture(page)
    assert page.locator("#marker").bounding_box()["x"] < marker["x"] - 50
    page.click("#jumps >> text=peak")
    seen = set()
    for tab in page.locator("#tabs button").all():
        tab.click()
        seen.add(picture(page))
    assert len(seen) == 7 and all("At the peak" in view for view in seen)

    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_the_chart_along_the_span_agrees_with_statics(result):
    tie, shear = draw_span(result.raw, result._recovery).axes
    arch, beam, total = (np.interp(6, *line.get_data()) for line in shear.lines[:3])
    assert total == pytest.approx(result.capacity / 2, rel=0.01)
    assert arch + beam == pytest.approx(total, rel=0.1)
    bar = min(result.cut(x=14).bars, key=lambda bar: bar.place[1])
    assert np.interp(14, *tie.lines[0].get_data()) == pytest.approx(bar.force, rel=0.02)


@pytest.mark.slow
def test_a_stalled_run_with_an_awkward_name(stalled, open_report):
    name = "</script><i id=x>$\\x$ {{ 7*7 }}"
    page = open_report(
        deepbeam.Result(replace(stalled.raw, model=replace(stalled.raw.model, name=name)))
    )
    assert page.inner_text("h1") == name and name in page.title()
    assert page.locator("#x").count() == 0
    assert "no capacity" in page.inner_text("#verdict") and "no capacity" in picture(page)
    assert "no FE capacity" in page.inner_text("#criteria")


@pytest.mark.slow
def test_a_dynamic_run_is_told_in_time(timed, open_report, monkeypatch):
    monkeypatch.setattr(run, "STEPS", 2)
    monkeypatch.setattr(run, "VIEWS", {"Cracks": ["cracks"]})
    page = open_report(timed)
    assert page.get_attribute("#step", "aria-label") == "Time"
    assert page.inner_text("#label").startswith("Time ")
    assert "Histories" in page.locator("h2").all_inner_texts()
