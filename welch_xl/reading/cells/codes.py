"""Item and line codes: always text, and matched loosely only where that leaves no doubt."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from welch_xl.reading.cells.grid import AmbiguousError, Cell, CellError, shown

_INVISIBLE = re.compile("[\x00-\x1f\x7f\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ufffe\uffff]")


def code_text(cell: Cell) -> str:
    """The code in a cell; empty if it is blank. Raises ``CellError`` for a date or an error cell.

    >>> code_text(1001.0), code_text(" 004810 "), code_text(None)
    ('1001', '004810', '')
    """
    if isinstance(cell, str):
        return unicodedata.normalize("NFC", " ".join(_INVISIBLE.sub("", " ".join(cell.split())).split()))
    if cell is None:
        return ""
    if isinstance(cell, int | float):
        if not abs(cell) < 1e15:
            raise CellError(f"is {shown(cell)}, a number too long for Excel to keep all its digits")
        return shown(cell)
    raise CellError(f"is {shown(cell)}, not a code")


def loose(code: str) -> str:
    """What is left of a code when case, padding and leading zeros are lost.

    >>> loose("004810"), loose("4810.0"), loose("Ab-1")
    ('4810', '4810', 'ab-1')
    """
    code = unicodedata.normalize("NFKC", code).strip().removeprefix("'").casefold()
    return re.sub(r"^(\d+)\.0$", r"\1", code).lstrip("0") or "0"


class Codes:
    """The known codes, for matching others against.

    >>> Codes(["004810", "A1"]).match("4810"), Codes(["004810"]).match("9")
    ('004810', None)
    """

    def __init__(self, codes: Iterable[str]) -> None:
        self._exact = dict.fromkeys(codes)
        self._loose: dict[str, list[str]] = defaultdict(list)
        for code in self._exact:
            self._loose[loose(code)].append(code)

    def __contains__(self, code: str) -> bool:
        return code in self._exact

    def has_like(self, code: str) -> bool:
        return loose(code) in self._loose

    def match(self, code: str) -> str | None:
        """The known code that is meant, if any. Raises ``AmbiguousError`` if several could be."""
        if code in self._exact:
            return code
        found = self._loose.get(loose(code), []) if code else []
        if len(found) > 1:
            raise AmbiguousError(f"is {shown(code)}, which could be {' or '.join(found)}")
        return found[0] if found else None
