"""Numba's compiler, with a disk cache that cannot go stale.

Numba checks only the file of the cached function, and so misses a change to a callee or to a
NamedTuple elsewhere. Here the cache's folder is named after a hash of all that a kernel may import.
"""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, registry
from numba.core.runtime import rtsys

from halieut.core.cache import cache_folder
from halieut.core.messages import PACKAGE, _
from halieut.core.progress import report_progress
from halieut.core.turns import out_of_turn
from halieut.core.unpacking import Compiler

F = TypeVar("F", bound=Callable[..., Any])

# Without Numba's runtime (_nrt) a function cannot allocate, and passing it a tuple of arrays
# costs no reference counting. Work arrays belong in the state.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


class _Kernel(registry.CPUDispatcher):  # type: ignore[misc]
    def __call__(self, *arguments: Any, **options: Any) -> Any:
        return out_of_turn(super().__call__, *arguments, **options)


class _CompilerForDistinctArrays(Compiler):
    def define_pipelines(self) -> list[Any]:
        self.state.flags.noalias = True
        return super().define_pipelines()


def kernel(function: F) -> F:
    """Compile a function that Python or another kernel calls, and keep it on disk."""
    return _compiled(function, Compiler)


def main_kernel(function: F) -> F:
    """A model's `advance`. Its arrays must share no memory: that spares a test in each loop."""
    return _compiled(function, _CompilerForDistinctArrays)


def _compiled(function: F, compiler: type[Compiler]) -> F:
    compiled = numba.njit(pipeline_class=compiler, **_OPTIONS)(function)
    if not numba.config.DISABLE_JIT:
        compiled.__class__, compiled._cache = _Kernel, _KernelCache(function)
    return cast(F, compiled)


def substep(function: F) -> F:
    """Mark a function that only kernels call. It is inlined: passing tuples of arrays is slow."""
    return cast(F, numba.njit(no_cpython_wrapper=True, inline="always", **_OPTIONS)(function))


@cache
def _sources_hash(folder: Path) -> str:
    folders = [PACKAGE / "core", folder]
    if PACKAGE / "models" not in folder.parents:
        folders.append(PACKAGE / "models")
    digest = hashlib.sha256(f"{sys.version} {numba.__version__}".encode())
    for path in sorted(path for root in folders for path in root.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


class _Locator:
    """Tells Numba where one function's cache is."""

    def __init__(self, folder: Path, function: Any) -> None:
        self._folder = folder
        self._line = function.__code__.co_firstlineno

    def get_cache_path(self) -> str:
        return str(self._folder)

    def ensure_cache_path(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> str:
        return self._folder.name

    def get_disambiguator(self) -> str:
        return str(self._line)


class _Storage(caching.CompileResultCacheImpl):  # type: ignore[misc]
    def __init__(self, function: Any, folder: Path) -> None:
        # Numba's own constructor would search the process-wide list of locators.
        self._lineno = function.__code__.co_firstlineno
        self._locator = _Locator(folder, function)
        name = f"{function.__module__.rpartition('.')[2]}.{function.__qualname__}"
        self._filename_base = self.get_filename_base(name, "")


class _KernelCache(caching.NullCache):  # type: ignore[misc]
    """Opens the disk on first use. A missing, damaged or full cache only costs a compilation."""

    def __init__(self, function: Any) -> None:
        self._function = function

    @cached_property
    def _disk(self) -> Any:
        source = Path(self._function.__code__.co_filename).parent
        folder = cache_folder("kernels", f"{source.name}-{_sources_hash(source)}")
        if folder is None:
            return caching.NullCache()
        storage = partial(_Storage, folder=folder)

        class Cache(caching.FunctionCache):  # type: ignore[misc]
            _impl_class = staticmethod(storage)

            def load_overload(self, signature: Any, context: Any) -> Any:
                # Numba's own would first import all that it takes to compile, SciPy included.
                rtsys.initialize(context)
                return self._load_overload(signature, context)

        return Cache(self._function)

    def load_overload(self, signature: Any, context: Any) -> Any:
        compiled = None
        try:
            compiled = self._disk.load_overload(signature, context)
        except Exception:
            with suppress(OSError):
                self._disk.flush()
        if compiled is None:
            report_progress(_("Compiling the model (first use only)"))
        return compiled

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):
            self._disk.save_overload(signature, compiled)
        report_progress(_("Compiling the model (first use only)"), 1, 1)
