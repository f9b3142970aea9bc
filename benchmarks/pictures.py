"""Make picture.png, replay.png and race.png in docs again. It needs Chromium and the test extra.

python -m benchmarks.pictures
"""

import re
import shutil
import subprocess
import sys
from bisect import bisect_left
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Page, sync_playwright

DOCS = Path(__file__).parents[1] / "docs"
WIDTH = 1700


def congest(command: str, path: Path) -> None:
    arguments = *command.split(), str(path), "--engine", "direct"
    subprocess.run([sys.executable, "-m", "congest_actors", *arguments], check=True)


def open_replay(tab: Page, command: str, path: Path) -> None:
    congest(f"{command} --report", path)
    tab.goto(path.as_uri())
    tab.wait_for_function("() => document.getElementById('round').textContent")


def numbers_in(text: str) -> list[int]:
    return [int(number.replace(",", "")) for number in re.findall(r"\d[\d,]*", text)]


def chapters(tab: Page, words: str) -> list[list[int]]:
    """The numbers in the titles that have these words. The first is the round."""
    titles = tab.locator("#chapter option").all_text_contents()
    return [numbers_in(title) for title in titles if words in title]


def go_to_first(tab: Page, rounds: range, view: str, wanted: Callable[[list[int]], bool]) -> None:
    """The first of these rounds from which the numbers in the view's heading are as wanted."""

    def is_wanted(round: int) -> bool:
        tab.evaluate("(address) => (location.hash = address)", f"round={round}&show={view}")
        tab.wait_for_timeout(300)
        return wanted(numbers_in(tab.inner_text("#heading")))

    is_wanted(rounds[bisect_left(rounds, True, key=is_wanted)])


def save(picture: Path, name: str, width: int = WIDTH) -> None:
    with Image.open(picture) as image:
        size = width, image.height * width // image.width
        image.convert("RGB").resize(size, Image.Resampling.BOX).save(DOCS / name, optimize=True)


def waves(tab: Page, folder: Path) -> None:
    """The whole page, in the second level with most clusters, once three nodes in four are in."""
    open_replay(tab, "sssp grid:16x28 --preset paper --beta 1/3 --trials 3", folder / "waves.html")
    end, forest, *_ = max(chapters(tab, "level 2:"), key=lambda numbers: numbers[-1])
    rounds = range(chapters(tab, f"Forest {forest}, level 2 grows")[0][0], end)
    go_to_first(tab, rounds, "clusters", lambda numbers: sum(numbers[2:]) <= 16 * 28 / 4)
    tab.screenshot(path=folder / "waves.png")
    save(folder / "waves.png", "replay.png")


def race(tab: Page, folder: Path) -> None:
    """A saved view, once nine nodes in ten have their true distance."""
    open_replay(tab, "sssp canopy:1024 --epsilon 0 --method skeleton", folder / "race.html")
    rounds = range(chapters(tab, "The end")[0][0])
    go_to_first(tab, rounds, "corrections", lambda numbers: numbers[1] >= 0.9 * numbers[2])
    with tab.expect_download() as download:
        tab.click("#save-png")
    save(download.value.path(), "race.png")


def main() -> None:
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        sys.exit("there is no chromium on PATH")
    with sync_playwright() as driver, TemporaryDirectory() as folder:
        browser = driver.chromium.launch(
            executable_path=chromium, args=["--disable-background-networking"]
        )
        tab = browser.new_page(viewport={"width": 1360, "height": 820}, device_scale_factor=2.5)
        congest("sssp geometric:200 --picture", picture := Path(folder, "picture.png"))
        save(picture, "picture.png", WIDTH // 2)
        waves(tab, Path(folder))
        race(tab, Path(folder))


if __name__ == "__main__":
    main()
