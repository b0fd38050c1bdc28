"""Declarations are whole, translated and documented."""

import string
from collections import defaultdict

import pytest

import halieut
from halieut.core.documents import overlap
from halieut.files.examples import example_names
from halieut.models import REGISTRY, model_named
from halieut.studies.catalogue import assumptions
from tools import catalogues, reference


@pytest.fixture(params=REGISTRY)
def model(request):
    return model_named(request.param)


def test_causes_name_what_is_declared(model):
    names = [output.name for output in model.outputs]
    parameters = {".".join(path) for path, _shape in model.shape.declared()}
    assert len(set(names)) == len(names)
    for output in model.outputs:
        assert set(output.causes.split()) <= set(names)
        assert set(output.parameters.split()) <= parameters
        assert set(output.policies.split()) <= model.policies
        assert set(output.dims) <= set(model.dimensions)


def test_every_parameter_and_policy_causes_something(model):
    used = [
        tuple(name.split(".")) for output in model.outputs for name in output.parameters.split()
    ]
    idle = [
        path for path, _shape in model.shape.declared() if not any(overlap(u, path) for u in used)
    ]
    assert not idle
    assert {kind for output in model.outputs for kind in output.policies.split()} == model.policies


@pytest.mark.parametrize("name", reference.PAGES)
def test_the_reference_page_is_current(name):
    written = (reference.FOLDER / f"{name}.md").read_text(encoding="utf-8")
    assert written == reference.page(name), "run tools/reference.py"


@pytest.mark.parametrize("name", example_names())
def test_examples_mark_each_value(name):
    unmarked = [
        a.path for a in assumptions(halieut.load(name)) if a.status not in ("published", "assumed")
    ]
    assert not unmarked


def test_every_message_is_translated_once():
    def fields(text):
        return {
            name for _text, name, _format, _conversion in string.Formatter().parse(text) if name
        }

    renderings = defaultdict(set)
    for path, messages in catalogues.messages_in_source().items():
        french = catalogues.translations(path)
        assert set(french) == set(messages), "run tools/catalogues.py"
        for message in messages:
            assert french[message], f"{path}: {message}"
            assert fields(french[message]) == fields(message)
            renderings[message].add(french[message])
    assert not {message for message, texts in renderings.items() if len(texts) > 1}
