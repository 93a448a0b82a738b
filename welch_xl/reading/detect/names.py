"""Telling which table, column or setting a name means, and which it only resembles."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache

from welch_xl.reading.cells.grid import Cell
from welch_xl.reading.detect.fields import NUMERIC, Field
from welch_xl.reading.detect.wordings import FIELD_WORDINGS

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
    "Min lot": r"\b(?:hours?|hrs?|h|weeks?|wks?|pallets)\b",
}
_TOTALS = r"(?:grand |sub[- ]?)?(?:totals?|totaal|totale|sum|summe|gesamt(?:summe)?|somme|suma)"
_TOTALS += "|average|итого|合计|合計"
_TOTAL = re.compile(rf"\W*(?:{_TOTALS})\W*", re.IGNORECASE)
_TOTAL_OF = re.compile(rf"\W*(?:{_TOTALS})[ :].*|.* (?:{_TOTALS})\W*", re.IGNORECASE)


@lru_cache(maxsize=4096)
def key(name: str) -> str:
    """A name without case, accents, spacing, plural or abbreviation.

    >>> key("Change-over  Hrs") == key("setup_hours")
    True
    """
    letters = re.sub(r"[^\w#/]|_", "", unicodedata.normalize("NFKD", name).casefold())
    return _SPELLING.sub(lambda match: _SPELLINGS[match[0]], letters).removesuffix("s")


@dataclass(frozen=True)
class Match:
    name: str
    rank: int  # 0 for the name itself; the higher, the less sure
    remarked: bool = False  # it matched only without its remark in brackets


class Vocabulary:
    """A set of names with their other wordings."""

    def __init__(self, wordings: Mapping[str, Iterable[str]]) -> None:
        self._matches = {
            key(wording): Match(name, 2 * rank)
            for name, others in wordings.items()
            for rank, wording in enumerate([name, *others])
        }

    def match(self, cell: Cell) -> Match | None:
        """What the cell names. A remark in brackets, such as its units, is passed over."""
        if not isinstance(cell, str) or len(cell) > _LONGEST_NAME:
            return None
        if found := self._matches.get(key(cell)):
            return found
        found = self._matches.get(key(_BRACKETS.sub("", cell)))
        return found and Match(found.name, found.rank + 1, remarked=True)

    def misspelt(self, cell: Cell) -> str | None:
        """The name that the cell is a slip or two of the keyboard away from."""
        if not isinstance(cell, str) or len(cell) > _LONGEST_NAME:
            return None
        typed = key(_BRACKETS.sub("", cell))
        for known, match in self._matches.items():
            if len(known) > 5:
                if is_slip(typed, known, 2 if match.rank == 0 and len(known) > 8 else 1):
                    return match.name
            # A short word is one slip from other words, Mode from Model; so no other letter may come in.
            elif match.rank == 0 and set(typed) <= set(known) and is_slip(typed, known):
                return match.name
        return None

    def resembled(self, cell: Cell) -> str | None:
        """The name that the cell contains or is otherwise like: "Min lot pallets", "Safety days"."""
        if not isinstance(cell, str) or len(cell) > _LONGEST_NAME:
            return None
        words = [key(word) for word in re.findall(r"[^\W_]+", cell)]
        phrases = {"".join(words[start:stop]) for stop in range(len(words) + 1) for start in range(stop)}
        names = [match.name for match in self._matches.values() if match.rank == 0]
        contained = [name for name in names if key(name) in phrases]
        begun = [name for name in names if len(first := key(name.split()[0])) > 5 and [first] == words[:1]]
        cut_short = [name for name in names if len(key(cell)) > 5 and key(name).startswith(key(cell))]
        slipped = [name for name in names if is_slip(key(cell), key(name))]
        return next(iter(contained + begun + cut_short + slipped), None)


@cache
def vocabulary_of(table: str, fields: tuple[Field, ...]) -> Vocabulary:
    return Vocabulary(
        {
            field.name: FIELD_WORDINGS.get(field.name, []) + FIELD_WORDINGS.get(f"{table}/{field.name}", [])
            for field in fields
        }
    )


def wrong_unit(heading: str, field: Field) -> str | None:
    """A unit in the heading's brackets in which the field's figures would be misread.

    >>> wrong_unit("Rate (cases/min)", Field("Rate", "number", ""))
    'min'
    """
    if field.kind not in NUMERIC or key(heading) in map(key, FIELD_WORDINGS.get(field.name, [])):
        return None
    pattern = "|".join(filter(None, (_OTHER_UNITS, _THOUSANDS, _WRONG_UNITS.get(field.name))))
    remarks = " ".join(_BRACKETS.findall(heading)) + "%" * ("%" in heading)
    found = re.search(pattern, remarks, re.IGNORECASE)
    return found and found[0]


def is_total(cell: Cell, *, alone: bool = False) -> bool:
    """Whether the cell labels a total: "Total", or unless it must stand ``alone``, "L1 total"."""
    if not isinstance(cell, str) or len(cell) > _LONGEST_NAME:
        return False
    return bool(_TOTAL.fullmatch(cell) or (not alone and _TOTAL_OF.fullmatch(cell)))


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
