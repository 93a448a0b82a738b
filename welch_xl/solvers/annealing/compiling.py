"""How the functions marked @kernel are compiled, and where the compiled code is kept."""

import gc
import hashlib
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from pickle import UnpicklingError
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

_config: Any = numba.config
# Kernels allocate nothing, so reference counting is off.
_njit: Any = partial(
    cast(Any, numba.njit), nogil=True, error_model="numpy", _nrt=False, no_cfunc_wrapper=True
)
_KERNELS: list[Any] = []


def kernel(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    dispatcher: Any = _njit(no_cpython_wrapper=True)(function)
    if template := getattr(dispatcher, "get_call_template", None):
        # numba would compile it again for each constant that is passed to it.
        dispatcher.get_call_template = lambda args, kws: template(
            tuple(map(numba.types.unliteral, args)), kws
        )
    _KERNELS.append(dispatcher)
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """A kernel merged into its one caller: each level of calls compiles all that is below it again."""
    return cast(Function, _njit(inline="always")(function))


def entry_point(function: Function) -> Function:
    """Compile a kernel that Python calls, and keep it in the user's cache folder."""
    usual_folder, _config.CACHE_DIR = _config.CACHE_DIR, str(_cache_folder())
    try:
        return cast(Function, _njit(cache=True)(function))
    except RuntimeError:  # no folder can be written to, so each process compiles for itself
        return cast(Function, _njit()(function))
    finally:
        _config.CACHE_DIR = usual_folder


def compile_now(entry: Any, signature: tuple[Any, ...], progress: Callable[[float], None]) -> None:
    """Load an entry point from the cache, or else compile it and report the fraction of kernels done."""

    class Listener(event.Listener):
        done = 0

        def on_start(self, _: Any) -> None:
            progress(min(0.99, self.done / len(_KERNELS)))

        def on_end(self, compiled: Any) -> None:
            self.done += compiled.data["dispatcher"] in _KERNELS

    collecting = gc.isenabled()
    with event.install_listener("numba:compile", Listener()):
        try:
            gc.disable()  # it would take a tenth of the time, and find little
            entry.compile(signature)
        except (OSError, EOFError, UnpicklingError):
            if not entry.signatures:  # the cache is damaged, rather than the disk full
                entry.recompile()  # which empties it
                entry.compile(signature)
        finally:
            if collecting:
                gc.enable()


def _cache_folder() -> Path:
    """numba notices a change only in the entry point's own file, so the name depends on all of them."""
    files = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]
    sources = b"".join(source for source in files if b"\n@kernel" in source)
    base = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("welch-xl", appauthor=False)
    return Path(base) / hashlib.sha256(sources).hexdigest()[:12]
