"""Steps that may fail without stopping the work."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

_log = logging.getLogger(__name__)


@contextmanager
def optional(step: str) -> Iterator[None]:
    """For a step that Excel may refuse, such as page set-up with no printer, and the plan can do without."""
    try:
        yield
    except Exception:
        _log.warning("Skipped: %s", step, exc_info=True)
