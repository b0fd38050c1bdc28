"""The models. Each folder here is one, and its `model.py` defines MODEL."""

from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from halieut.core.errors import require_known
from halieut.core.messages import N_
from halieut.core.model import Model

REGISTRY = tuple(module.name for module in iter_modules(__path__) if module.ispkg)


def model_named(name: str) -> Model[Any, Any, Any]:
    """Import one model, and no other."""
    require_known(name, REGISTRY, N_("The model"), ("model",))
    model: Model[Any, Any, Any] = import_module(f"{__name__}.{name}.model").MODEL
    return model
