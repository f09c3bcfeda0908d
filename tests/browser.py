"""Pages in headless Chromium."""

import json
import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from helpers import require


@contextmanager
def opened(file):
    """Fails if the page logs an error or asks for anything beyond itself."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    require(chromium, "Chromium is not installed")
    with sync_playwright() as playwright:
        page, faults = playwright.chromium.launch(executable_path=chromium).new_page(offline=True), []
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on(
            "request", lambda request: request.url.startswith(("data:", file.as_uri())) or faults.append(request.url)
        )
        page.goto(file.as_uri())
        yield page
        assert not faults


def hovered(page, selector, point):
    """What the page shows at a point of a chart's first series."""
    image = page.locator(selector).first
    *_, xs, ys, _ = json.loads(image.get_attribute("data-hover"))["series"][0]
    box = image.bounding_box()
    image.hover(position={"x": box["width"] * xs[point] / 1000, "y": box["height"] * (1 - ys[point] / 1000)})
    return page.inner_text("#tip")
