"""What lies behind the forms, with no browser."""

import inspect

import pytest

import halieut
from halieut.app import quantities
from halieut.app.assessment_plan import OPTIONS
from halieut.app.draft import Draft
from halieut.app.study_plan import Measured, StudyPlan, Varied, ranges
from halieut.app.values import NUMBER, as_text, from_text, track_for
from halieut.assessment.methods import METHODS
from halieut.assessment.reading import ROLES
from halieut.core.documents import found_at
from halieut.core.parameters import entries, holds_sections
from halieut.core.policies import KINDS
from halieut.core.settings import Settings
from halieut.core.shapes import shape_of
from halieut.core.variation import variation
from halieut.files.examples import example_names
from halieut.models import REGISTRY, model_named

MORTALITY = ("parameters", "natural_mortality")


@pytest.fixture(scope="module")
def draft():
    variants = {"heir": {"policies": []}, "own": {"parameters": {"natural_mortality": 0.7}}}
    return Draft.of(halieut.load({"extends": "boeny-crab", "variants": variants}))


def mortalities(draft):
    scenario = draft.scenario
    return [scenario.variant(name).parameters["natural_mortality"] for name in scenario.variants]


def test_an_edit_to_the_baseline_reaches_the_variants_with_no_value_of_their_own(draft):
    for value in (0.6, 0.7, 0.8):  # a slider passes over the variant's value on its way
        draft = draft.edited({MORTALITY: value})
    assert mortalities(draft) == [0.8, 0.8, 0.7]


def test_an_edit_to_a_variant_stays_its_own(draft):
    edited = Draft.of(draft.scenario, "heir").edited({MORTALITY: 0.9})
    assert mortalities(Draft.of(edited.scenario).edited({MORTALITY: 0.4})) == [0.4, 0.9, 0.7]


def test_a_bad_value_loses_no_other_edit(draft):
    bad = draft.edited({MORTALITY: -1}).edited({("years",): 4})
    assert bad.error.path == MORTALITY
    assert bad.scenario == draft.scenario
    mended = bad.edited({MORTALITY: 1})
    assert (mended.error, mended.scenario.years, mortalities(mended)[0]) == (None, 4, 1)


def test_a_rule_brings_its_own_fields_and_the_old_values_wait(draft):
    rule, size = ("parameters", "growth_rule"), ("parameters", "asymptotic_size")
    assert size in draft.unused
    switched = draft.edited({rule: "von_bertalanffy"})
    assert switched.error.path == size
    assert ("parameters", "size_at_age") in switched.unused
    assert switched.edited({rule: "table"}).scenario == draft.scenario


def test_typed_text_cannot_name_a_file(draft, tmp_path):
    table = tmp_path / "maturity.csv"
    table.write_text("cm,share\n10,0.5\n")
    linked = {"extends": "boeny-crab", "parameters": {"maturity": str(table)}}
    assert halieut.load(linked).parameters["maturity"] == [[10, 0.5]]  # a file on disk may
    path = ("parameters", "maturity")
    edited = draft.edited({path: from_text(str(table), quantities.slot_at(draft.option, path))})
    assert edited.error.path == path
    assert edited.scenario == draft.scenario
    assert draft.edited({("extends",): str(table)}).error.path == ("extends",)


@pytest.mark.parametrize(
    ("code", "text", "value"),
    [
        ("fr", "1,125", 1.125),
        ("en", "1,125", 1125),
        ("fr", "1.125", 1.125),
        ("fr", "42 000,5", 42000.5),
        ("en", "0,5", 0.5),
        ("fr", "2e-06", 2e-6),
    ],
)
def test_numbers_are_read_in_the_language_of_the_tab(code, text, value):
    with halieut.language(code):
        assert from_text(text, NUMBER) == value


def test_every_option_of_an_assessment_has_a_label_and_exists():
    own = {name for method in METHODS.values() for name in method.options}
    assert own <= OPTIONS.keys()
    assert OPTIONS.keys() - ROLES.keys() <= inspect.signature(halieut.assess).parameters.keys()


def test_every_choice_has_a_label():
    roots = [model_named(name).shape for name in REGISTRY]
    for root in (*roots, *map(shape_of, (Settings, *KINDS.values()))):
        for path, shape in root.declared():
            assert len(shape.declaration.choices) == len(shape.choices), path


@pytest.mark.parametrize("code", ["en", "fr"])
@pytest.mark.parametrize("example", example_names())
def test_every_value_reads_back_as_it_is_shown(example, code):
    draft = Draft.of(halieut.load(example))
    with halieut.language(code):
        for entry in entries(draft.option._parameters, ("parameters",)):
            value, slot = (
                found_at(draft.document, entry.path),
                quantities.slot_at(draft.option, entry.path),
            )
            if value in (None, [], {}) or "section" in slot.kinds or holds_sections(entry.value):
                continue
            expected = pytest.approx(value, rel=1e-11) if isinstance(value, float) else value
            assert from_text(as_text(value, slot), slot) == expected, entry.path


@pytest.mark.parametrize("example", example_names())
def test_sliders_stay_within_bounds_and_studies_take_what_is_proposed(example):
    option = halieut.load(example).edit(uncertain=[])
    for one in quantities.of_parameters(option):
        shape = next(s for s in quantities.slot_at(option, one.path).shapes if s.bounds)
        track = track_for(one.number.value, shape)
        assert (
            one.number.low <= track.value(track.first) < track.value(track.last) <= one.number.high
        )
        assert abs(track.value(track.position(one.number.value)) - one.number.value) <= track.step
    key, proposed = next(iter(ranges(option).items()))
    text = Varied(key, proposed.low, proposed.high).text(on_grid=True)
    assert len(variation(option, [text]).levers[0].values.grid()) == 7


def test_a_plan_typed_in_french_is_the_same_study(crab):
    plan = StudyPlan("optimize", varied=[Varied("price_multiplier", "0,5", "1,5")])
    plan.measured = [
        Measured("profit", "mean", "2"),
        Measured("biomass", "min", "", ">=", "1 200,5"),
    ]
    with halieut.language("fr"):
        call = plan.call(crab)
    assert call.args[1] == ["price_multiplier=0.5..1.5"]
    assert call.keywords["maximize"] == ["mean:profit@2..last"]
    assert call.keywords["subject_to"] == ["min:biomass>=1200.5"]
