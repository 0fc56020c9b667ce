"""Time the explorers of the built site in Chromium, and if asked compare another site's.

    python -m tests.benchmarks.explorers [SITE] [--against OTHER_SITE] [--only starts|redraws]

Starts are timed on loopback with nothing compressed, and at 10 Mbit/s from a host that compresses
text and WebAssembly. Each runs from opening a chapter, or from a move if that is said. A redraw
runs from a move until its figure is decoded. The move comes a quarter of a second after the last
answer, and takes the first slider to a new value or, if there is none, presses the next preset.
"""

import argparse
import time
from pathlib import Path
from statistics import median

from tests.benchmarks import links
from tests.site import harness
from tests.site.forms import pages_with_explorers
from tools.chromium import find_chromium

PAGES = pages_with_explorers()
FIRST, SECOND = PAGES["spearman"], PAGES["superiority"]
READING = 15  # seconds
SIMULATIONS = ("coverage", "empty_cell")
LIVE = ":is([data-state=ready], [data-state=error])"
# The seconds from a move to its first figure, and to its answer.
MOVE = """async (form, [turn, preset]) => {
  const image = form.querySelector("img");
  const change = (element, attribute, isDone) => new Promise((done) => {
    const observer = new MutationObserver(() => isDone() && done());
    observer.observe(element, { attributeFilter: [attribute] });
  });
  const start = performance.now();
  const elapsed = () => (performance.now() - start) / 1000;
  const seconds = () => image.decode().then(elapsed, elapsed);
  const figure = change(image, "src", () => true).then(seconds);
  const answer = change(form, "data-state", () => /ready|error/.test(form.dataset.state));
  const slider = [...form.querySelectorAll("[data-kind=slider] input")].find((x) => x.offsetWidth);
  const presets = form.querySelectorAll(".explorer-presets button");
  if (slider && !preset) {
    slider.dataset.way ??= slider.valueAsNumber > (+slider.min + +slider.max) / 2 ? -1 : 1;
    slider.stepUp(slider.dataset.way);
    slider.dispatchEvent(new Event("input", { bubbles: true }));
  } else presets[turn % presets.length].click();
  const whole = await answer.then(seconds);
  return [await Promise.race([figure, whole]), whole];
}"""


def first_form(page):
    form = page.locator("form.explorer").first
    form.evaluate("form => form.scrollIntoView({ behavior: 'instant' })")
    return form


def one_start(browser, link):
    found, link.runtime_bytes = {}, 0
    with harness.watched_page(browser, idle=True) as page:
        for name, chapter in (("First chapter live, s", FIRST), ("Second chapter live, s", SECOND)):
            start = time.perf_counter()
            page.goto(link.address + chapter, wait_until="domcontentloaded")
            figure, _ = first_form(page).evaluate(MOVE, [0, True])
            found[name] = time.perf_counter() - start
            found.setdefault("A preset at once, s from the move", figure)
            found.setdefault("Python's download, MB", link.runtime_bytes / 1e6)
            page.wait_for_timeout(1000)
    found["Second over first"] = found["Second chapter live, s"] / found["First chapter live, s"]
    with harness.watched_page(browser, idle=True) as page:
        page.goto(link.address + FIRST, wait_until="domcontentloaded")
        page.wait_for_timeout(1000 * READING)
        _, answer = first_form(page).evaluate(MOVE, [0, False])
    return found | {f"After {READING} s of reading, s from the move": answer}


def starts(browser, link, repeats):
    runs = [one_start(browser, link) for _ in range(repeats)]
    return {name: median(run[name] for run in runs) for name in runs[0]}


def redraws(browser, link, chapters, repeats):
    found = {}
    with harness.watched_page(browser) as page:
        for chapter in chapters:
            page.goto(link.address + chapter)
            for form in page.locator("form.explorer").all():
                name = form.get_attribute("data-name")
                form.scroll_into_view_if_needed()
                form.and_(page.locator(LIVE)).wait_for()
                times = []
                for turn in range(repeats):
                    page.wait_for_timeout(250)
                    times.append(form.evaluate(MOVE, [turn, False]))
                if name in SIMULATIONS:
                    found[f"{name}, first figure"] = 1000 * median(first for first, _ in times)
                found[name] = 1000 * median(whole for _, whole in times)
    return found | {"Median": median(found[name] for name in found if "," not in name)}


def show(title, now, before=None):
    print(f"\n{title:<44}{'now':>9}" + (f"{'before':>9}{'ratio':>7}" if before else ""))
    for name, value in now.items():
        compared = (
            f"{before[name]:9.2f}{value / before[name]:7.2f}" if name in (before or {}) else ""
        )
        print(f"  {name:<42}{value:9.2f}{compared}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("site", nargs="?", type=Path, default=harness.PROJECT / "_build" / "html")
    parser.add_argument("--against", type=Path, metavar="OTHER_SITE")
    parser.add_argument("--only", choices=("starts", "redraws"))
    parser.add_argument("--repeats", type=int, default=5, help="the runs behind each median")
    parser.add_argument("--page", action="append", choices=PAGES, help="time only its redraws")
    parser.add_argument("--uncompressed", action="store_true", help="at 10 Mbit/s too")
    options = parser.parse_args()
    sites = [site.resolve() for site in (options.site, options.against) if site]
    chromium = find_chromium() or parser.error("put Chromium on PATH, or set CHROMIUM")
    chapters = [PAGES[name] for name in options.page or PAGES]
    chapters = [page for page in chapters if all((site / page).exists() for site in sites)]

    def compare(title, measure, *args, **link_options):
        results = []
        for site in sites:
            with links.serve(site, **link_options) as link:
                results.append(measure(browser, link, *args))
        show(title, *results)

    with harness.launch(chromium) as browser:
        print(f"Chromium {browser.version}; medians of {options.repeats} runs")
        if options.only != "redraws":
            compare("Loopback", starts, options.repeats)
            compare(
                "10 Mbit/s", starts, options.repeats, megabits=10, compress=not options.uncompressed
            )
        if options.only != "starts":
            compare("Redraws, ms", redraws, chapters, options.repeats)


if __name__ == "__main__":
    main()
