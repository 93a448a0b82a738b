"""What the ribbon calls. The names are written in WelchRibbon.bas, in add-ins that are already installed.

Each macro is a new Python process. Whatever goes wrong in it, loading the planner included, ends in
a plain message and an entry in the log.
"""

import io
import logging
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, suppress
from importlib import import_module
from logging.handlers import RotatingFileHandler

import xlwings as xw

from welch_xl import __version__
from welch_xl.addin.locations import log_file
from welch_xl.errors import InputError
from welch_xl.workbook.live.optional import optional

_log = logging.getLogger("welch_xl")
_LONGEST_MESSAGE = 1500  # a message box does not scroll


def plan() -> None:
    _run("plan")


def check() -> None:
    _run("check")


def refresh() -> None:
    _run("refresh")


def compare() -> None:
    _run("compare")


def new_blank() -> None:
    _run("new_blank")


def new_example() -> None:
    _run("new_example")


def show_help() -> None:
    _run("show_help")


def answer() -> None:
    """No button's: ``doctor --excel`` has Excel call it, to see that Excel can start Python."""
    _run("answer")


def _run(action: str) -> None:
    with _logged():
        _log.info("%s with welch-xl %s and xlwings %s", action, __version__, xw.__version__)
        try:
            book = xw.Book.caller()
            app = book.app
        except Exception:
            _log.exception("Excel cannot be reached")
            # xlwings shows what a failed process leaves on standard error.
            sys.exit(f"welch-xl cannot reach this workbook. Run welch-xl doctor. The log is {log_file()}")
        message = _outcome(action, book)
        with optional("resetting the status bar"):
            app.status_bar = False
        if message:
            _log.info(message)
            with optional("showing the message"):  # on a Mac it also fails when it is left open for long
                app.alert(message[:_LONGEST_MESSAGE], "welch-xl")


def _outcome(action: str, book: xw.Book) -> str | None:
    try:
        with _alone():
            with optional("showing progress"):
                book.app.status_bar = "welch-xl: starting"
            message: str | None = getattr(import_module("welch_xl.addin.actions"), action)(book)
            return message
    except InputError as error:
        return str(error)
    except Exception:
        _log.exception("%s failed", action)
        return (
            "welch-xl could not finish. If a cell is being edited or a dialog is open, close it and click "
            f"again.\n\nThe details are in {log_file()}"
        )


@contextmanager
def _logged() -> Iterator[None]:
    """Standard error goes to the log too: a Mac would show anything on it as an error."""
    handler: logging.Handler = logging.NullHandler()
    with suppress(OSError):
        log_file().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_file(), maxBytes=1_000_000, backupCount=1, encoding="utf-8")
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    _log.addHandler(handler)
    _log.setLevel(logging.INFO)
    with redirect_stderr(io.StringIO()) as stray:
        try:
            yield
        finally:
            if stray.getvalue():
                _log.info("Standard error: %s", stray.getvalue())
            _log.removeHandler(handler)
            handler.close()


@contextmanager
def _alone() -> Iterator[None]:
    """A Mac's Excel does not wait for Python, so a second click could draw over the first."""
    with ExitStack() as held:
        if sys.platform == "darwin":
            import fcntl

            try:
                lock = held.enter_context(log_file().with_suffix(".lock").open("w"))
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError("welch-xl is still working on your last click. Wait for it.") from None
            except OSError:
                _log.warning("Going on without a lock", exc_info=True)
        yield
