"""The check that a result keeps its model's balances, at every step."""

import numpy as np


def assert_balanced(result):
    """For one run, recorded with detail = "full"."""
    data, balances = result.data, result.scenario._model.balances
    steps = data.sizes["year"] * data.sizes["step"]
    assert balances
    for balance in balances:
        sides = [
            [np.nan_to_num(data[name].values).reshape(steps, -1) for name in names]
            for names in (balance.gains, balance.losses, balance.stocks)
        ]
        gains, losses, stocks = (sum((v.sum(1) for v in side), np.zeros(steps)) for side in sides)
        gap = (gains - losses)[1:] - np.diff(stocks) if balance.stocks else gains - losses
        size = max(np.abs(values).sum(1).max() for side in sides for values in side)
        assert np.abs(gap).max() <= 1e-9 * size + np.finfo(float).tiny, balance
