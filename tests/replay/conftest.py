import shutil

import pytest

QUIET_BROWSER = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def tab():
    playwright = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("there is no chromium on PATH")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=QUIET_BROWSER)
        yield browser.new_page()
        browser.close()


@pytest.fixture
def open_page(tab, tmp_path):
    """Opens HTML from a file. The test fails on any error, console message or further request."""
    complaints = []
    listeners = {
        "console": lambda message: complaints.append(message.text),
        "pageerror": lambda error: complaints.append(error.stack),
        "request": lambda request: request.is_navigation_request() or complaints.append(request),
    }
    for event, listener in listeners.items():
        tab.on(event, listener)

    def open_page(html, address="", width=1200):
        path = tmp_path / "replay.html"
        path.write_text(html, encoding="utf-8")
        tab.set_viewport_size({"width": width, "height": 700})
        tab.goto("about:blank")  # Or a new address alone would load nothing.
        tab.goto(path.as_uri() + address)
        tab.wait_for_function("() => document.getElementById('round').textContent")
        return View(tab)

    yield open_page
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert not complaints


class View:
    def __init__(self, tab):
        self.tab = tab

    def once_painted(self, expression, argument=None):
        script = (
            f"async (it) => {{ await new Promise(requestAnimationFrame); return {expression} }}"
        )
        return self.tab.evaluate(script, argument)

    def text(self, selector):
        return self.once_painted("document.querySelector(it).innerText", selector)

    def picture(self):
        return self.once_painted("['picture', 'traffic'].map((id) => window[id].toDataURL())")

    def press(self, *keys):
        for key in keys:
            self.tab.keyboard.press(key)

    def headings(self, menu):
        """The heading under each choice of a menu."""
        script = """async (menu) => {
            const headings = [];
            for (const option of menu.options) {
                option.selected = true;
                menu.dispatchEvent(new Event("change"));
                await new Promise(requestAnimationFrame);
                headings.push(document.getElementById("heading").textContent);
            }
            return headings;
        }"""
        return self.tab.eval_on_selector(menu, script)

    def save(self, ending):
        with self.tab.expect_download() as download:
            self.tab.click(f"#save-{ending}")
        return download.value.path()
