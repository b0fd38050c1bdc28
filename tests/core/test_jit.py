"""The cache of compiled kernels."""

import os
import subprocess
import sys

import pytest

KERNEL = """
from halieut.core.jit import kernel
from callee import factor

@kernel
def scaled(x):
    return x * factor()
"""
CALLEE = "from halieut.core.jit import substep\n@substep\ndef factor():\n    return {}\n"
SCRIPT = "from caller import scaled; print(scaled(10), sum(scaled.stats.cache_hits.values()))"


@pytest.mark.slow
def test_the_cache_is_used_until_a_callee_changes_or_it_is_damaged(tmp_path):
    def run(cache=tmp_path / "cache"):
        environment = os.environ | {"HALIEUT_CACHE": str(cache), "PYTHONDONTWRITEBYTECODE": "1"}
        return subprocess.check_output(
            [sys.executable, "-c", SCRIPT], cwd=tmp_path, env=environment
        ).split()

    (tmp_path / "caller.py").write_text(KERNEL)
    (tmp_path / "callee.py").write_text(CALLEE.format(2))
    assert [run(), run()] == [[b"20", b"0"], [b"20", b"1"]]
    (tmp_path / "callee.py").write_text(CALLEE.format(3))
    assert run() == [b"30", b"0"]
    for file in (tmp_path / "cache").rglob("*.nb?"):
        file.write_bytes(b"damaged")
    assert [run(), run()] == [[b"30", b"0"], [b"30", b"1"]]
    assert run(cache=tmp_path / "caller.py" / "nowhere") == [b"30", b"0"]
