"""Journeys through the Home and Scenario pages, in Chromium."""

import io
import zipfile

import pytest
from playwright.sync_api import expect

import halieut
from halieut.files.scenario_reader import load_upload

slow = pytest.mark.slow


def test_a_slider_redraws_the_results(crab_user, crab):
    crab_user.sees_result(crab)
    entry = crab_user.entry("parameters.recruit_multiplier")
    entry.locator(".q-slider__track-container").press("PageUp")
    expect(crab_user.box("Recruit multiplier")).to_have_value("1.2")
    crab_user.sees_result(crab.edit(parameters={"recruit_multiplier": 1.2}))


@slow
def test_an_error_stands_beside_its_field_until_it_is_mended(crab_user, crab):
    user, entry = crab_user, crab_user.entry("parameters.natural_mortality")
    user.type("Natural mortality", "-1")
    expect(entry).to_contain_text("This must be at least 0, but is -1.")
    user.type("Natural mortality", "much")
    expect(entry).to_contain_text('A number is needed, not "much".')
    user.type("Recruit multiplier", "2")
    user.type("Natural mortality", "0,6")
    user.sees_result(crab.edit(parameters={"natural_mortality": 0.6, "recruit_multiplier": 2}))
    expect(entry.locator(".problem")).to_be_hidden()
    user.type("Recruit multiplier", "3")
    user.press("Undo")
    expect(user.box("Recruit multiplier")).to_have_value("2")


@slow
def test_tables_take_cells_entries_and_lists_within_cells(crab_user):
    user = crab_user
    user.tab("Parameters")
    expect(user.entry("parameters.size_at_age").locator("thead")).to_contain_text("Age in days")
    user.choose("Section", "Fishers")
    gears = user.entry("parameters.gears")
    user.type("Bait cost, trap", "-5")
    expect(gears.locator("td.faulty input")).to_have_value("-5")
    expect(gears.locator(".problem")).to_contain_text("at least 0")
    user.type("Bait cost, trap", "75")
    user.press("Add", gears)
    user.name_it("pot")
    user.press("Open Activity rate, pot")
    user.type("Mar", "0.9")
    user.press("Back")
    user.press("Remove hook")
    expect(user.box("Bait cost, hook")).to_have_count(0)
    found = user.scenario().parameters["gears"]
    assert list(found) == ["lift_net", "line", "scoop_net", "trap", "pot"]
    assert (found["trap"]["bait_cost"], found["pot"]["activity"][2]) == (75, 0.9)


@slow
def test_a_new_option_gets_policies_and_a_timed_change(crab_user, crab):
    user = crab_user
    user.press("New option")
    user.name_it("winter")
    user.press("20 Dec")
    user.press("10 Feb")
    user.sees("Closed from 20 December to 10 February")
    user.from_menu("Add a policy", "Minimum size")
    user.type("Minimum size", "9")
    user.tab("Changes")
    user.choose("Parameter", "Price multiplier")
    user.box("Value").fill("1.5")
    user.press("Add the change")
    user.sees("From year 2: Price multiplier = 1.5")
    closure = {"kind": "closure", "start": "12-20", "end": "02-10"}
    expected = crab.edit(
        name="winter",
        policies=[closure, {"kind": "min_size", "cm": 9}],
        changes=[{"year": 2, "set": {"price_multiplier": 1.5}}],
    )
    user.sees_result(expected)
    user.edit_option("Status quo")
    user.press("winter")
    expect(user.figure("catch").locator(".mark-line path")).to_have_count(1)
    scenario = user.scenario()
    assert scenario.variant("winter") == expected
    assert scenario.variant("status-quo") == crab


@slow
def test_downloads(crab_user, crab):
    user = crab_user
    workbook = user.download("Scenario (Excel)")
    assert load_upload(workbook, "crab.xlsx") == crab
    assert b"<h1>Mangrove crab in Boeny" in user.download("Report (HTML)")
    assert (
        "xl/workbook.xml"
        in zipfile.ZipFile(io.BytesIO(user.download("Results (Excel)"))).namelist()
    )
    names = zipfile.ZipFile(io.BytesIO(user.download("Every file and figure (ZIP)"))).namelist()
    assert {"annual.csv", "results.nc", "figures/catch.png"} <= set(names)
    for kind, start in {"PNG": b"\x89PNG", "SVG": b"<svg", "PDF": b"%PDF"}.items():
        assert user.download(kind, "Download the figure", user.figure("catch")).startswith(start)
    user.type("Recruit multiplier", "2")
    user.go("start")
    user.upload("Open my scenario", "crab.xlsx", workbook)
    expect(user.box("Recruit multiplier")).to_have_value("1")


@slow
def test_a_refused_upload_gets_a_message_and_loses_no_edit(crab_user, tmp_path):
    user, other, table = crab_user, tmp_path / "other.toml", tmp_path / "maturity.csv"
    other.write_text('format = 1\nextends = "boeny-crab"\n')
    table.write_text("cm,share\n10,0.5\n")
    (large := tmp_path / "large.toml").write_bytes(b"#" * 20_000_001)
    user.type("Recruit multiplier", "2")
    user.go("start")
    refusals = {
        "This is not valid TOML": b"years = = 3",
        "This is not a text file": b"\x00\x01\x02" * 9,
        "larger than the limit of 20 MB": large,
        "only extend an example": f"format = 1\nextends = '{other}'".encode(),
        "cannot use other files": other.read_bytes() + f"parameters.maturity = '{table}'".encode(),
    }
    for message, content in refusals.items():
        user.upload("Open my scenario", "mine.toml", content)
        notice = user.page.locator(".q-notification")
        expect(notice).to_contain_text(message)
        user.press("Close")
        expect(notice).to_have_count(0)
    user.go("scenario")
    expect(user.box("Recruit multiplier")).to_have_value("2")


@slow
def test_two_tabs_share_nothing_and_a_reload_loses_nothing(new_user):
    first, second = new_user(), new_user()
    for user in (first, second):
        user.open_example("morombe-crab")
    second.speak("fr")
    first.type("Natural mortality", "0.9")
    first.press("Keep")
    first.name_it("mine")
    second.page.reload()
    expect(second.box("Mortalité naturelle")).to_have_value("0,53")
    second.sees_result(halieut.load("morombe-crab"))
    second.go("runs")
    expect(second.page.get_by_role("checkbox")).to_have_count(0)
    first.page.reload()
    expect(first.box("Natural mortality")).to_have_value("0.9")


@slow
def test_markup_in_names_stays_text(user):
    name = "<img src=x onerror=alert(1)>{{7*7}}"
    text = f"""format = 1
        extends = "boeny-crab"
        title = "{name}"
        currency = "{name}"
        notes = ["{name}"]
        years = 2
        labels.trap = "{name}"
        variants."{name}".policies = [{{ kind = "closure", fleets = ["trap"] }}]"""

    def is_text():
        user.sees(name)
        assert user.page.locator("img[src=x]").count() == 0

    user.upload("Open my scenario", f"{name}.toml", text.encode())
    expect(user.page.locator(".results dl")).to_contain_text(name)
    expect(user.page.locator(".key")).to_contain_text(name)
    expect(user.figure("profit")).to_contain_text(name)
    user.figure("catch").locator(".mark-symbol.role-mark path").last.hover(force=True)
    expect(user.page.locator("#vg-tooltip-element")).to_contain_text(name)
    user.tab("Parameters")
    user.choose("Section", "Fishers")
    expect(user.entry("parameters.gears")).to_contain_text(name)
    is_text()
    report = user.download("Report (HTML)").decode()
    assert "<img src=x" not in report
    assert "&lt;img src=x" in report
    user.press("Keep")
    user.name_it(name)
    user.go("runs")
    user.press("Compare")
    user.sees("What the results say")
    is_text()
