"""The app, in a real browser."""

import tempfile
from collections.abc import Iterator

from benchmarks.measuring import Measure
from tests.app import browsing

_TRIALS = 15
# From the key that moves the slider to the first frame painted after the chart is redrawn.
_STOPWATCH = """charts => {
    const since = new Promise(done => addEventListener(
        'keydown', event => done(event.timeStamp), {once: true, capture: true}))
    const painted = name => new Promise(done => new MutationObserver((_, observer) => {
        observer.disconnect()
        requestAnimationFrame(() => setTimeout(() => done(performance.now())))
    }).observe(document.querySelector(`[data-chart=${name}] .drawing`),
               {attributeFilter: ['data-drawings']}))
    window.delays = Promise.all([since, ...charts.map(painted)])
        .then(([start, ...ends]) => ends.map(end => end - start))
}"""


def _delays(user: browsing.User) -> Iterator[list[float]]:
    """For the first chart and the last. The first move, which warms up, is not counted."""
    page = user.page
    slider = user.entry("parameters.recruit_multiplier").locator(".q-slider__track-container")
    for trial in range(_TRIALS + 1):
        findings = page.locator(".results dl").inner_text()
        page.evaluate(_STOPWATCH, ["biomass", "fishers"])
        slider.press("ArrowRight")
        delays = page.evaluate("window.delays")
        browsing.expect(page.locator(".results dl")).not_to_have_text(findings, use_inner_text=True)
        if trial:
            yield delays


def measures() -> Iterator[Measure]:
    if not browsing.CHROMIUM:
        return
    with (
        tempfile.TemporaryDirectory() as folder,
        browsing.running_app(folder) as address,
        browsing.chromium() as browser,
    ):
        user = browsing.User(browser.new_context(viewport=browsing.LAPTOP), address)
        user.open_example("boeny-crab")
        first, last = zip(*_delays(user), strict=True)
        name = "app: from a slider's move to the crab's {}, with eight options"
        yield Measure(name.format("first chart"), first, "ms", at_most=300)
        yield Measure(name.format("fourth chart"), last, "ms")
