"""Bad input gets status 2 and one message with the file, place and cause. Nothing is written."""

import pytest

HEAD = 'format = 1\nextends = "boeny-crab"\n'


def parameters(line):
    return f"{HEAD}[parameters]\n{line}"


def policy(keys):
    return f"{HEAD}policies = [{{ {keys} }}]"


def change(keys):
    return f"{HEAD}changes = [{{ {keys} }}]"


@pytest.mark.parametrize(
    "text, place, cause",
    [
        (HEAD + "yeers = 3", "yeers", '"years"'),
        (HEAD + "recruits = 3", "recruits", "under [parameters]"),
        (HEAD + "years = 2000000000", "years", "at most 1,000"),
        (HEAD + "years = 2.5", "years", "whole number"),
        (HEAD + "years = true", "years", "whole number"),
        (HEAD + "years = 1000\nreplicates = 10000", "replicates", "limit"),
        (HEAD + 'years = 1000\ndetail = "full"', "detail", "limit"),
        (HEAD + "years = ", "line 3", "not valid TOML"),
        (HEAD + 'model = "cohorte"', "model", "cohort model"),
        (HEAD + "policies = 3", "policies", "[[policies]]"),
        (HEAD + "[variants.baseline]", "variants.baseline", "rename"),
        (HEAD + "[variants.a]\nseeed = 1", "variants.a.seeed", '"seed"'),
        (HEAD + '[variants.a]\ncurrency = "EUR"', "currency", "must agree"),
        ('format = 2\nextends = "boeny-crab"\nnew_key = 1', "format", "newer Halieut"),
        ('extends = "boeny-crab"', "format", "format = 1"),
        ('format = 1\nextends = "bad.toml"', "extends", "extending itself"),
        ('format = 1\nextends = "boeny-crabe"', "extends", '"boeny-crab"'),
        ('format = 1\nextend = "boeny-crab"', "extend", '"extends"'),
        ('format = 1\nmodel = "cohort"\nyears = 1', "parameters.weight_coefficient", "missing"),
        (parameters("natural_mortalty = 1"), "parameters.natural_mortalty", '"natural_mortality"'),
        (parameters("natural_mortality = nan"), "parameters.natural_mortality", "finite"),
        (parameters("natural_mortality = 0,5"), "line 4", "with a point"),
        (parameters('natural_mortality = "0.5"'), "parameters.natural_mortality", "number"),
        (parameters("natural_mortality.male = 1"), "natural_mortality.female", "missing"),
        (parameters("size_classes.7_to_10.price = -1"), "size_classes.7_to_10.price", "at least 0"),
        (parameters("size_classes.7_to_10.sold.lokal = 0"), "sold.lokal", '"local"'),
        (parameters("size_classes.7_to_10.sold.collectors = 0.5"), "7_to_10.sold", "more than 1"),
        (parameters("gears.trapp.bait_cost = 1"), "gears.trapp", '"trap"'),
        (parameters("gears.trap.activity = [1, 1]"), "gears.trap.activity", "12"),
        (parameters("gears.trap.fishers = 3"), "gears.trap.fishers", "each type"),
        (parameters('entry_rule = "powr"'), "entry_rule", '"power"'),
        (parameters('entry_rule = "reinvest"'), "reinvestment_rate", "is needed when"),
        (parameters("asymptotic_size = 20"), "asymptotic_size", "would be ignored"),
        (parameters("maturity = [[2, 0], [1, 1]]"), "maturity", "above that of the one before"),
        (parameters("max_age = 10"), "max_age", "recruitment_age"),
        (parameters('"recruitment_by_month.1" = 50'), "recruitment_by_month", "not 100"),
        (parameters('maturity = "nowhere.csv"'), "maturity", "nowhere.csv"),
        (policy('kind = "closure", start = "02-30", end = "03-10"'), "policies.1.start", "02-30"),
        (policy('kind = "closure", start = "15-10", end = "03-10"'), "policies.1.start", "month"),
        (policy('kind = "closure", start = "02-01"'), "policies.1.end", "both"),
        (policy('kind = "closure", fleets = ["trapp"]'), "policies.1.fleets", '"trap"'),
        (policy('kind = "closure", areas = ["north"]'), "policies.1.areas", "north"),
        (policy('kind = "closure", from_year = 5, until_year = 2'), "until_year", "before"),
        (policy('kind = "qouta"'), "policies.1.kind", '"quota"'),
        (policy('kind = "quota", tons = 5'), "policies.1.tons", '"tonnes"'),
        (policy("tonnes = 5"), "policies.1.kind", "quota"),
        (change("year = 2"), "changes.1", "set or multiply"),
        (change("year = 0, set = { recruits = 1 }"), "changes.1.year", "starts later"),
        (change("year = 2, step = 366, set = { recruits = 1 }"), "changes.1.step", "365"),
        (change("year = 2, set = { max_age = 900 }"), "changes.1.set.max_age", "cannot change"),
        (change("year = 2, multiply = { recruit = 2 }"), "multiply.recruit", '"recruits"'),
        (change("year = 2, multiply = { recruits = -2 }"), "multiply.recruits", "at least 0"),
        (change("year = 2, multiply = { entry_rule = 2 }"), "entry_rule", "not a number"),
    ],
    ids=lambda value: value.removeprefix(HEAD)[-50:],
)
@pytest.mark.parametrize("verb", ["check", "compare"])
def test_a_bad_file(command, here, verb, text, place, cause):
    (here / "bad.toml").write_text(text)
    status, out, errors = command(verb, "bad.toml", "--json")
    assert (status, out, errors.count("\n")) == (2, "", 1)
    assert "bad.toml" in errors
    assert place in errors
    assert cause in errors
    assert [path.name for path in here.iterdir()] == ["bad.toml"]


@pytest.mark.parametrize(
    "line, message",
    [
        ("comprae boeny-crab", '"compare"'),
        ("run", "needs a value"),
        ("run missing.toml", "missing.toml"),
        ("run boeny-crab --variant minsize", '"min-size"'),
        ("run boeny-crab --yaers 3", '"--years"'),
        ("run boeny-crab --years many", "--years"),
        ("run boeny-crab --years 2000000000", "--years: This must be at most 1,000"),
        ("run boeny-crab --workers 0", "workers"),
        ("run boeny-crab --figures gif", "png"),
        ("run boeny-crab --set recruits", "NAME=VALUE"),
        ("run boeny-crab --set recruits=nan", "--set: parameters.recruits"),
        ("run boeny-crab --set recruits=1 --set recruits=2", "twice"),
        ("run boeny-crab --steps --detail yearly", "steps"),
        ("run boeny-crab --set recruits=0,6", "with a point"),
        ("run boeny-crab --set years=5", "--years"),
        ("run boeny-crab --set gears.trap.activity=0.6", "one for each month"),
        ("run boeny-crab --lang de", "--lang"),
        ("run boeny-crab --set recruts=1 --lang fr", "Cette clé est inconnue"),
        ("explain boeny-crab proffit", '"profit"'),
        ("new boeny-crab mine.docx", ".toml"),
        ("reproduce nothing", "boeny-crab"),
    ],
)
def test_a_bad_command(command, here, line, message):
    status, out, errors = command(*line.split())
    assert (status, out) == (2, "")
    assert message in errors.splitlines()[-1]
    assert not list(here.iterdir())


def test_an_error_in_an_extended_file_names_that_file(command, here):
    (here / "parent.toml").write_text(parameters("recruits = -1"))
    (here / "child.toml").write_text('format = 1\nextends = "parent.toml"')
    assert "parent.toml: parameters.recruits" in command("check", "child.toml")[2]
