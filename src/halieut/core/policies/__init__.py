"""Management rules, as users write them. `core/rules.py` turns them into arrays."""

from collections.abc import Collection
from typing import Any

from halieut.core.errors import InputError, require_known
from halieut.core.messages import N_, _
from halieut.core.parameters import values_in_use
from halieut.core.policies.harvest import HarvestRule
from halieut.core.policies.kinds import (
    Closure,
    Date,
    LandingTax,
    LicenceCap,
    LicenceFee,
    MinSize,
    Policy,
    Quota,
    Targets,
)
from halieut.core.validation import validate

__all__ = [
    "KINDS",
    "Closure",
    "Date",
    "HarvestRule",
    "LandingTax",
    "LicenceCap",
    "LicenceFee",
    "MinSize",
    "Policy",
    "Quota",
    "Targets",
    "policy_document",
    "read_policy",
    "supported_kinds",
]

KINDS: dict[str, type[Policy]] = {
    policy.kind: policy
    for policy in (Closure, Quota, MinSize, LicenceCap, LicenceFee, LandingTax, HarvestRule)
}


def supported_kinds(declared: Collection[str]) -> list[str]:
    """A model that takes a quota takes a harvest rule too."""
    return [
        kind
        for kind in KINDS
        if kind in declared or (kind == HarvestRule.kind and Quota.kind in declared)
    ]


def read_policy(table: dict[str, Any]) -> Policy:
    if "kind" not in table:
        cause = _("Say which kind of policy this is: {kinds}.", kinds=", ".join(KINDS))
        raise InputError(cause, ("kind",))
    require_known(table["kind"], KINDS, N_("The kind of policy"), ("kind",))
    return validate(KINDS[table["kind"]], {k: v for k, v in table.items() if k != "kind"})


def policy_document(policy: Policy) -> dict[str, Any]:
    values = values_in_use(policy)
    own_keys_first = sorted(values, key=lambda key: key in Policy.model_fields)
    return {"kind": policy.kind} | {key: values[key] for key in own_keys_first}
