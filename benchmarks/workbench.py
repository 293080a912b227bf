"""From a key press on the calendar to the redrawn page, in Chromium. Run nothing else beside it.

python benchmarks/workbench.py [CASE ...]
"""

import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile

from measuring import CASES, TRAWLPLAN, compile_search, print_header, print_row
from playwright.sync_api import Page, sync_playwright

KEYS = {"key": "ArrowRight"}, {"key": "ArrowLeft", "shiftKey": True}, {"key": "ArrowDown"}, {"key": "Delete"}
EDITS = 40
TIMED_KEY = """async ([share, key]) => {
  const stays = document.querySelectorAll("#drawings [data-stay]");
  const stay = stays[Math.floor(share * stays.length)];
  stay.focus();
  await new Promise((chosen) => setTimeout(chosen, 300));
  const [before, started] = [revision, performance.now()];
  stay.dispatchEvent(new KeyboardEvent("keydown", { ...key, bubbles: true }));
  await turn;
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  return revision === before ? null : performance.now() - started;
}"""


def edit_times_ms(page: Page) -> list[float]:
    page.click("form[data-do=plan] button")
    page.wait_for_selector("#catch", timeout=120_000)
    chance, times = random.Random(0), []
    while len(times) < EDITS:
        if ms := page.evaluate(TIMED_KEY, [chance.random(), chance.choice(KEYS)]):
            times.append(ms)
    return times


def main(names: list[str]) -> None:
    print_header("Case", "Median, ms", "Slowest, ms")
    for name in names:
        with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
            command = [*TRAWLPLAN, "serve", "--no-browser", CASES / name]
            server = subprocess.Popen(
                command, stdout=subprocess.PIPE, text=True, env=os.environ | {"TRAWLPLAN_HOME": home}
            )
            try:
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-gpu"])
                page = browser.new_page(viewport={"width": 1366, "height": 768})
                page.goto(server.stdout.readline())
                times = edit_times_ms(page)
            finally:
                server.terminate()
                server.wait()
        print_row(name, f"{statistics.median(times):.0f}", f"{max(times):.0f}")


if __name__ == "__main__":
    compile_search()
    main(sys.argv[1:] or ["company-9", "kuril-40", "year-36", "basin-60"])
