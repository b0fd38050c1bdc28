"""Where Halieut keeps what is slow to make: compiled kernels and the chart script."""

import os
import tempfile
from contextlib import suppress
from pathlib import Path

import platformdirs


def cache_folder(*names: str) -> Path | None:
    """A writable folder outside the installation, or None if there is none to be had."""
    root = os.environ.get("HALIEUT_CACHE") or platformdirs.user_cache_dir("halieut", False)
    folder = Path(root, *names)
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        return folder
    return None
