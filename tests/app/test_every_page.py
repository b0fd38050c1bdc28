"""Every page, for every model, in both languages and at both widths."""

import re

import pytest
from playwright.sync_api import expect

import halieut
from halieut.app.forms import topics
from halieut.core.messages import PACKAGE
from halieut.core.policies import KINDS, supported_kinds
from tests.app.browsing import PHONE
from tools.catalogues import translations

pytestmark = pytest.mark.slow

ONE_OF_EACH_MODEL = {one.model: name for name, one in reversed(halieut.examples().items())}
TEXTS = """() => {
    const walker = document.createTreeWalker(document.querySelector('.frame'), NodeFilter.SHOW_TEXT)
    const texts = []
    while (walker.nextNode())
        if (!walker.currentNode.parentElement.closest('.q-icon'))
            texts.push(walker.currentNode.data)
    for (const name of ['aria-label', 'title', 'placeholder'])
        for (const element of document.querySelectorAll(`.frame [${name}]:not(svg *, .hidden *)`))
            texts.push(element.getAttribute(name))
    return texts.map(text => text.trim())
}"""


@pytest.mark.parametrize("example", ONE_OF_EACH_MODEL.values())
def test_each_model_has_its_forms_policies_charts_and_live_run(user, example):
    scenario = halieut.load({"extends": example, "years": 2, "replicates": 1, "policies": []})
    text = f'format = 1\nextends = "{example}"\nyears = 2\nreplicates = 1\npolicies = []'
    user.upload("Open my scenario", "short.toml", text.encode())
    user.sees_result(scenario)
    user.page.get_by_role("switch", name="Show every chart").click()
    expect(user.page.locator("figure svg").nth(4)).to_be_visible()
    user.tab("Parameters")
    for topic, names in (by_topic := topics(scenario._model)).items():
        if len(by_topic) > 1:
            user.choose("Section", topic)
        for name in scenario.parameters.keys() & names:
            expect(user.entry(f"parameters.{name}")).to_be_visible()
    user.go("play")
    user.press("Play")
    user.sees("The run has ended.")
    user.sees_result(scenario)
    user.go("explore")
    expect(user.figure("catch").locator("svg")).to_be_visible()
    user.go("scenario")
    user.tab("Policies")
    for kind in supported_kinds(scenario._model.policies):
        user.from_menu("Add a policy", KINDS[kind].label)
        expect(user.page.locator(".policy h3")).to_have_text(KINDS[kind].label)
        user.press("Remove")
        expect(user.page.locator(".policy")).to_have_count(0)


def tour(user):
    """Stops at each page, once it is drawn. Controls are found by place, in either language."""
    page = user.page
    user.go("start")
    yield
    user.go("scenario")
    expect(page.locator(".results dl")).to_be_visible()
    for section in page.locator(".sections [role=tab]").all():
        section.click()
        expect(section).to_have_attribute("aria-selected", "true")
        yield
    for name, sign in (
        ("play", "figure svg"),
        ("explore", "figure svg"),
        ("runs", "dl"),
        ("studies", "dl"),
        ("assess", "dl"),
    ):
        user.go(name)
        expect(page.locator(sign).first).to_be_visible()
        yield


@pytest.fixture
def busy_user(crab_user):
    """With something to show on every page."""
    user = crab_user
    for name in ("A", "B"):
        user.press("Keep")
        user.name_it(name)
    for page, start in (("play", "One year"), ("runs", "Compare"), ("studies", "Start the study")):
        user.go(page)
        user.press(start)
        expect(user.page.locator("figure svg").first).to_be_visible()
    user.go("assess")
    user.from_menu("Examples", "textbook-exercise")
    user.press("Assess")
    user.sees("What the results say")
    return user


def test_nothing_is_left_in_english_and_numbers_are_french(busy_user):
    user = busy_user
    english = {text for _stop in tour(user) for text in user.page.evaluate(TEXTS)}
    user.speak("fr")
    french = {text for _stop in tour(user) for text in user.page.evaluate(TEXTS)}
    catalogue = {text for path in PACKAGE.rglob("fr.po") for text in translations(path).values()}
    # Names of files, keys and people are one word, and the same in both languages.
    unchanged = {t for t in english & french - catalogue if re.search("[a-z]{3,} [a-z]{2,}", t)}
    assert not unchanged
    messages = {m for path in PACKAGE.rglob("fr.po") for m in translations(path) if m[0].isupper()}
    assert not french & messages - catalogue

    user.go("scenario")
    user.page.locator(".sections [role=tab]").first.click()
    expect(user.box("Mortalité naturelle")).to_have_value("0,53")
    expect(user.figure("catch")).to_contain_text(re.compile(r"2\s000"))
    user.type("Mortalité naturelle", "-1")
    problem = user.entry("parameters.natural_mortality").locator(".problem")
    expect(problem).to_contain_text("au moins 0")
    user.speak("en")
    expect(problem).to_contain_text("at least 0")


def test_no_page_is_wider_than_a_phone(busy_user):
    busy_user.speak("fr")  # the longer language
    busy_user.page.set_viewport_size(PHONE)
    for _stop in tour(busy_user):
        assert busy_user.page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_a_wide_chart_shows_all_its_years_on_a_phone(crab_user):
    crab_user.page.set_viewport_size(PHONE)
    crab_user.go("explore")
    chart = crab_user.figure("catch").locator(".drawing svg")
    expect(chart).to_be_visible()
    assert chart.bounding_box()["width"] < PHONE["width"]
