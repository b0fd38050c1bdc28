"""Journeys through the other pages, in Chromium."""

import re

import pytest
from playwright.sync_api import expect

import halieut
from halieut.core.messages import number
from halieut.files.examples import FOLDER

pytestmark = pytest.mark.slow


def test_a_live_run_with_its_map_can_be_changed_and_repeated(user):
    user.open_example("senegal-thiof")
    user.go("play")
    user.choose("Option watched", "Borders stay closed")
    user.sees("Press Play to watch “Borders stay closed”")
    clock = user.page.locator(".clock")
    user.press("One year")
    user.press("One step")
    expect(clock).to_have_text("Year 2, step 2")
    expect(user.figure("map")).to_contain_text("Year 2, step 1")
    closed = user.figure("map").get_by_text("closed to fishing")
    expect(closed).to_have_count(2)
    user.choose("Open zones", "Mauritania")
    expect(closed).to_have_count(1)
    user.sees("Open zones = Senegal and Mauritania")
    for lever in ("Fixed price", "Fixed fleet"):
        user.page.get_by_role("switch", name=lever).click()
    user.sees("From year 2, step 2: Fixed fleet = yes")
    user.choose("Pace", "Five years at a time")
    user.press("Play")
    expect(clock).not_to_have_text("Year 2, step 2")
    user.press("Pause")
    user.press("Play")
    expect(clock).to_have_text("The run has ended.")
    scenario = user.scenario()
    changes = [
        {"open_zones": ["senegal", "mauritania"]},
        {"fixed_price": True},
        {"fixed_fleet": True},
    ]
    assert scenario.to_dict()["changes"] == [{"year": 2, "step": 2, "set": c} for c in changes]
    user.sees_result(scenario)


def test_a_value_refused_in_mid_run_changes_nothing(crab_user, crab):
    user = crab_user
    user.go("play")
    user.press("One year")
    user.type("Price multiplier", "-2")
    expect(user.entry("parameters.price_multiplier")).to_contain_text("at least 0")
    user.press("Play")
    user.sees_result(crab)
    assert user.scenario() == crab


def test_runs_are_kept_compared_saved_and_reopened(crab_user, new_user, crab, app_folder):
    user, doubled = crab_user, crab.edit(parameters={"recruit_multiplier": 2})
    user.press("Keep")
    user.name_it("usual")
    user.type("Recruit multiplier", "2")
    user.press("Keep")
    user.name_it("good years")
    user.go("runs")
    user.press("Compare")
    expect(user.page.get_by_role("row", name="Recruit multiplier").locator("td")).to_have_text(
        ["Recruit multiplier", "1", "2"]
    )
    user.sees_result(crab)
    user.sees_result(doubled)
    user.press("Save on this computer", user.page.locator(".run", has_text="good years"))
    user.sees("Saved in")
    saved = halieut.open_result(app_folder / "halieut-results" / "good-years")
    assert saved.scenario.parameters == doubled.parameters

    later = new_user()
    later.go("runs")
    later.press("Reopen")
    later.sees_result(doubled)
    later.press("Open")
    expect(later.box("Recruit multiplier")).to_have_value("2")


def test_a_removed_run_leaves_nothing_behind(crab_user):
    user = crab_user
    for name in ("Run 1", "Run 2"):
        user.press("Keep")
        user.name_it(name)
    user.go("runs")
    user.page.get_by_role("checkbox", name="Run 1").click()
    user.press("Remove", user.page.locator(".run", has_text="Run 1"))
    user.go("scenario")
    user.press("Keep")
    expect(user.page.get_by_role("dialog").get_by_role("textbox")).to_have_value("Run 3")
    user.name_it("Run 1")
    user.go("runs")
    expect(user.page.get_by_role("checkbox", name="Run 1")).to_be_checked()


def test_an_output_is_cut_by_a_dimension_and_traced_to_its_causes(crab_user, crab):
    user = crab_user
    user.go("explore")
    user.choose("One colour for each", "Gear")
    expect(user.figure("catch")).to_contain_text("scoop net")
    user.page.get_by_role("switch", name="As a table").click()
    trap = halieut.run(crab).yearly("catch", "gear").sel(gear="trap", year=3).item()
    expect(user.page.locator(".listing tbody tr").last).to_contain_text(number(trap, 4))
    uses = user.page.locator(".pair > div", has_text="It acts on")
    used = halieut.explain(crab, "catch").uses.branches[0]
    uses.get_by_text(used.label).first.click()
    expect(user.page.get_by_role("heading", name=used.label, exact=True)).to_be_visible()
    expect(user.page.locator(".pair > div", has_text="It depends on")).to_contain_text("Catch (t)")
    user.press("Back")
    expect(user.page.get_by_role("heading", name="Catch", exact=True)).to_be_visible()


def test_each_kind_of_study_is_started_and_read(crab_user, crab):
    user = crab_user
    user.go("studies")
    user.type("Points", "3")
    user.press("Start the study")
    points = halieut.sweep(crab, "policies.1.days=30..180:3", "catch@last").points
    expect(user.page.locator(".listing").first).to_contain_text(number(points.iloc[-1, 1]))
    expect(user.page.locator("figure svg").first).to_be_visible()

    user.tab("Sensitivity")
    user.choose("Add a value to vary", "Bait cost: one factor for all")
    user.type("Samples", "2")
    user.press("Start the study")
    expect(user.page.locator(".failure")).to_contain_text("from 4 up")
    user.type("Samples", "4")
    user.press("Start the study")
    user.sees("12 runs")
    assert b"Bait cost" in user.download("Report (HTML)")

    user.tab("Optimise")
    user.press("Remove", user.page.locator(".policy", has_text="Bait cost"))
    expect(user.page.locator(".policy")).to_have_count(3)
    user.choose("Aim", "at least", user.page.locator(".policy", has_text="Biomass"))
    user.type("Value", "100")
    user.type("Samples", "40")
    user.press("Start the study")
    user.press("Open as a scenario")
    aims = {"maximize": "catch@last", "subject_to": "biomass@last>=100", "samples": 40}
    user.sees_result(halieut.optimize(crab, "policies.1.days=30..180", **aims).best)


def test_long_work_shows_progress_blocks_no_other_tab_and_can_be_cancelled(crab_user, new_user):
    user = crab_user
    user.go("studies")
    user.choose("Add a value to vary", "Recruit multiplier")
    for box in user.box("Points").all():
        box.fill("150")
    user.go("scenario")
    user.tab("Settings")
    user.type("Length of the run", "500")
    user.go("studies")
    user.press("Start the study")
    job = user.page.locator(".job", has_text=re.compile("Sweeping · .*%"))
    expect(job).to_be_visible()
    other = new_user()
    other.open_example("textbook-schaefer")
    user.page.reload()
    user.press("Cancel", job)
    expect(job).to_have_count(0)
    user.sees("Choose what to vary and what to measure")


def test_a_catch_file_is_read_assessed_and_tried_with_policies(user):
    source = FOLDER / "data" / "atlantic-yellowfin.csv"
    rows = source.read_text().replace(",", ";").replace(".", ",").splitlines()[1:]
    user.go("assess")
    user.upload("Open my catch file", "rien.csv", b"a;b\n1;2\n")
    expect(user.page.locator(".failure")).to_contain_text("rien.csv")
    content = "\r\n".join(["Année;Captures;CPUE", *rows]).encode("cp1252")
    user.upload("Open my catch file", "thon.csv", content)
    read = user.page.get_by_role("row", name="Captures").locator("td")
    expect(read).to_have_text(["Captures", "Catch", "thon.csv"])
    user.page.get_by_text("Finer choices").click()
    user.choose("What drives the stock", "Effort")
    user.type("Refits for the intervals", "100")
    user.press("Assess")
    fit = halieut.assess(source, conditioned_on="effort", bootstraps=100)
    expect(user.page.locator("dl")).to_contain_text(number(fit.msy))
    assert b"thon.csv" in user.download("Report (HTML)")
    user.press("Try policies on this stock")
    user.tab("Policies")
    user.from_menu("Add a policy", "Quota")
    user.type("Quota", "50000")
    scenario = user.scenario()
    assert scenario.parameters["carrying_capacity"] == pytest.approx(fit.k, rel=1e-4)
    assert scenario.to_dict()["policies"][-1]["tonnes"] == 50000
