"""Telling which table, column or setting a name means, and which it only resembles."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from welch_xl.reading.cells.grid import Cell
from welch_xl.reading.detect import wordings
from welch_xl.reading.detect.fields import NUMERIC, Field

_LONGEST_NAME = 80
_SPELLINGS = {
    "changeover": "setup", "qty": "quantity", "hours": "hour", "hrs": "hour", "hr": "hour", "weeks": "week",
    "wks": "week", "wk": "week", "minimum": "min", "maximum": "max", "number": "no", "#": "no", "/": "per",
}  # fmt: skip
_SPELLING = re.compile("|".join(_SPELLINGS))
_BRACKETS = re.compile(r"\([^)]*\)|\[[^]]*\]|[,\n].*", re.DOTALL)
# Not after a figure: "3 shifts" is a remark.
_OTHER_UNITS = (
    r"(?<!\d[ -])\b(?:days?|daily|mins?|minutes?|secs?|seconds?|shifts?|month\w*|year\w*|yr|annu\w+)\b"
)
_THOUSANDS = r"(?<![\d,.])(?:1[,.]?)?000s?\b|thousand|\bk\b"
# Units that are right for some fields and would be misread in these.
_WRONG_UNITS = {
    "Rate": r"\b(?:weeks?|wk)\b|\b(?:hours?|hrs?|h) ?(?:/|per\b)",
    "Holding cost": r"%|\bp\.?a\b",
    "Safety stock": r"\b(?:weeks?|wks?|pallets)\b|%",
    "Forecast error": "%",
    "Unit cost": r"%|\b(?:hours?|hrs?|h|runs?|lots?|batch\w*|pallets?|100)\b",
    "Late cost": r"%|\b(?:hours?|hrs?|h|orders?|pallets?|100)\b",
    "Min lot": r"\b(?:hours?|hrs?|h|weeks?|wks?|pallets)\b",
}


@lru_cache(maxsize=4096)
def key(name: str) -> str:
    """A name without case, accents, spacing, plural or abbreviation.

    >>> key("Change-over  Hrs") == key("setup_hours")
    True
    """
    letters = re.sub(r"[^\w#/]|_", "", unicodedata.normalize("NFKD", name).casefold())
    return _spelt(letters).removesuffix("s")


def _spelt(letters: str) -> str:
    return _SPELLING.sub(lambda match: _SPELLINGS[match[0]], letters)


def _lines(listed: str, table: str) -> Iterator[tuple[str, list[str]]]:
    for line in listed.replace(",\n  ", ", ").strip().splitlines():
        scope, others = line.split(": ")
        tables, _, name = scope.rpartition("/")
        if not tables or (table and table in tables):
            yield name, others.split(", ")


@dataclass(frozen=True)
class Match:
    name: str
    rank: int  # the higher, the less sure
    wording: int  # its place among all the name's wordings; 0 is the name itself
    remarked: bool = False  # it matched only without its remark in brackets


class Vocabulary:
    """Names with their other wordings, from one of the lists in ``wordings``; by default, all its names."""

    def __init__(self, listed: str, names: Iterable[str] = (), table: str = "") -> None:
        lines = list(_lines(listed, table))
        self._matches: dict[str, Match] = {}
        self._patterns: list[tuple[re.Pattern[str], Match]] = []
        for name in names or dict(lines):
            ranks = [[name], *(others for meant, others in lines if meant == name)]
            ranked = [(2 * rank, text) for rank, others in enumerate(ranks) for text in others]
            for place, (rank, text) in enumerate(ranked):
                match = Match(name, rank, 0 if key(text) == key(name) else place)
                if re.search(r"[(|?]", text):
                    self._patterns.append((re.compile(_spelt(text.replace(" ", ""))), match))
                else:
                    self._matches[key(text)] = match
        self._find = lru_cache(maxsize=4096)(self._found)

    def match(self, cell: Cell) -> Match | None:
        """What the cell names. A remark in brackets, such as its units, is passed over."""
        if not isinstance(cell, str) or len(cell) > _LONGEST_NAME:
            return None
        if found := self._find(key(cell)):
            return found
        found = self._find(key(_BRACKETS.sub("", cell)))
        return found and replace(found, rank=found.rank + 1, remarked=True)

    def name_of(self, cell: Cell) -> str:
        return match.name if (match := self.match(cell)) else ""

    def _found(self, typed: str) -> Match | None:
        fitting = (m for pattern, m in self._patterns if any(map(pattern.fullmatch, (typed, f"{typed}s"))))
        return self._matches.get(typed) or next(fitting, None) if typed else None

    def misspelt(self, cell: Cell) -> str | None:
        """The name that the cell is a slip or two of the keyboard away from."""
        if not isinstance(cell, str) or len(cell) > _LONGEST_NAME:
            return None
        typed = key(_BRACKETS.sub("", cell))
        for known, match in self._matches.items():
            if len(known) > 5:
                if is_slip(typed, known, 2 if not match.wording and len(known) > 8 else 1):
                    return match.name
            # A short word is one slip from other words, Mode from Model; so no other letter may come in.
            elif not match.wording and set(typed) <= set(known) and is_slip(typed, known):
                return match.name
        return None

    def resembled(self, cell: Cell) -> str | None:
        """The name that the cell contains or is otherwise like: "Min lot pallets", "Safety days"."""
        if not isinstance(cell, str) or len(cell) > _LONGEST_NAME:
            return None
        words = [key(word) for word in re.findall(r"[^\W_]+", cell)]
        phrases = {"".join(words[start:stop]) for stop in range(len(words) + 1) for start in range(stop)}
        names = [match.name for match in self._matches.values() if not match.wording]
        contained = [name for name in names if key(name) in phrases]
        begun = [name for name in names if len(first := key(name.split()[0])) > 5 and [first] == words[:1]]
        cut_short = [name for name in names if len(key(cell)) > 5 and key(name).startswith(key(cell))]
        slipped = [name for name in names if is_slip(key(cell), key(name))]
        return next(iter(contained + begun + cut_short + slipped), None)


OTHER_COLUMNS = Vocabulary(wordings.OTHER_COLUMNS)


@cache
def vocabulary_of(table: str, fields: tuple[Field, ...]) -> Vocabulary:
    return Vocabulary(wordings.FIELDS, [field.name for field in fields], table)


def wrong_unit(heading: str, field: Field) -> str | None:
    """A unit in the heading's brackets in which the field's figures would be misread.

    >>> wrong_unit("Rate (cases/min)", Field("Rate", "number", ""))
    'min'
    """
    if field.kind not in NUMERIC:
        return None
    pattern = "|".join(filter(None, (_OTHER_UNITS, _THOUSANDS, _WRONG_UNITS.get(field.name))))
    remarks = " ".join(_BRACKETS.findall(heading)) + "%" * ("%" in heading)
    found = re.search(pattern, remarks, re.IGNORECASE)
    return found and found[0]


def is_slip(typed: str, known: str, slips: int = 1) -> bool:
    """Whether that many letters added, dropped, changed or swapped make one the other."""
    if abs(len(typed) - len(known)) > slips:
        return False
    while typed and known and typed[0] == known[0]:
        typed, known = typed[1:], known[1:]
    if not typed or not known:
        return True
    rests = [(typed[1:], known), (typed, known[1:]), (typed[1:], known[1:])]
    if typed[:2] == known[1::-1]:
        rests.append((typed[2:], known[2:]))
    return slips > 0 and any(is_slip(*rest, slips - 1) for rest in rests)
