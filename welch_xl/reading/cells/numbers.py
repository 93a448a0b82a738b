"""Numbers as people and host systems write them, read a column at a time."""

import math
import re
import unicodedata
from collections.abc import Iterable

from welch_xl.reading.cells.grid import AmbiguousError, Cell, CellError, shown

_LONGEST_TEXT = 60
_PLAIN = re.compile(r"[0-9]{1,30}")
_CURRENCY = re.compile(r"(?:US|R|A|C|NZ)?[$€£¥₹]|\b(?:USD|EUR|GBP|CHF|SEK|NOK|DKK|PLN|KR\.?|ZŁ)(?![A-Z])")
_SIGNED = re.compile(
    r"\((?P<bracketed>.+)\)|-(?P<leading>.+)|(?P<trailing>.+)(?:-|CR)|\+?(?P<positive>[^+]+(?:\+\d+)?)\+?"
)
_OVERPUNCH = re.compile(r"[0-9]*[{}A-R]")
_SPELLING = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2014": "-", "\u2019": "'", "\u066b": "."})


def _digits_with(mark: str, grouping: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{grouping} '])(?:\d{{2,3}}(?P=gap))*\d{{3}}"
    return re.compile(rf"(?=\D?\d)(?P<whole>{grouped}|\d*)(?:[{mark}](?P<part>\d*))?(?P<power>E[-+]?\d+)?")


_FORMS = {".": _digits_with(".", ","), ",": _digits_with(",", ".")}


class NumberReader:
    """Reads the cells of one column, whose decimal mark is decided from all of them.

    Where the column does not show its mark, ``usual_mark`` stands in. Failing that, text such as
    ``1.234`` is refused, unless the column holds ``counts`` that can only be grouped in thousands.
    ``host`` admits a sign overpunched in the last digit. A lone dash is zero, and ``95%`` is 0.95.

    >>> read = NumberReader(["4.096", "332,50", "59-"])
    >>> read("4.096"), read("59-"), read(" ")
    (4096.0, -59.0, None)
    """

    def __init__(
        self, cells: Iterable[Cell], *, usual_mark: str = "", host: bool = False, counts: bool = False
    ) -> None:
        self._host = host
        self._readings = {text: readings(text, host=host) for text in set(cells) if isinstance(text, str)}
        #: The decimal marks that the column's own cells prove: none, one, or both where it is mixed.
        self.marks_shown = {next(iter(found)) for found in self._readings.values() if len(found) == 1}
        if self.marks_shown:
            self.mark = min(self.marks_shown) if len(self.marks_shown) == 1 else ""
        else:
            self.mark = usual_mark or (self._mark_of_counts() if counts else "")

    def __call__(self, cell: Cell) -> float | None:
        """The cell's number, or None if it is blank. Raises ``CellError`` for anything else."""
        if isinstance(cell, str):
            found = self._readings.get(cell) or readings(cell, host=self._host)
            if self.mark in found:
                return found[self.mark]
            if len(values := set(found.values())) == 1:
                return values.pop()
            if found:
                raise AmbiguousError(
                    f"is {shown(cell)}, which is {shown(found['.'])} with a decimal point "
                    f"and {shown(found[','])} with a decimal comma"
                )
            if not cell.strip():
                return None
        elif cell is None:
            return None
        elif isinstance(cell, int | float) and not isinstance(cell, bool) and math.isfinite(cell):
            return float(cell)
        raise CellError(f"is {shown(cell)}, not a number")

    @property
    def doubtful(self) -> list[str]:
        """The texts whose value depends on the decimal mark."""
        return sorted(text for text, found in self._readings.items() if len(set(found.values())) > 1)

    def _mark_of_counts(self) -> str:
        """Beside ``483``, ``13,570`` is grouped: no number format pads the decimals of only one of them."""
        doubtful = self.doubtful
        separators = {mark for text in doubtful for mark in _FORMS if mark in text}
        bare = [found["."] for text, found in self._readings.items() if found and text.strip().isdecimal()]
        padded = any(text.strip().endswith("0") for text in doubtful)
        if len(separators) == 1 and padded and 0 < max(bare, default=0) < 1000:
            return "," if "." in separators else "."
        return ""


def readings(text: str, *, host: bool = False) -> dict[str, float]:
    """The text's value under each decimal mark that can read it; empty if it is no number.

    >>> readings("1,234"), readings("(1 234,5)"), readings("12J", host=True)
    ({'.': 1234.0, ',': 1.234}, {',': -1234.5}, {'.': -121.0, ',': -121.0})
    """
    text = text.strip()
    if _PLAIN.fullmatch(text):
        return dict.fromkeys(_FORMS, float(text))
    if len(text) > _LONGEST_TEXT:
        return {}
    if host and _OVERPUNCH.fullmatch(text):
        negative, digit = divmod("{ABCDEFGHI}JKLMNOPQR".index(text[-1]), 10)
        return dict.fromkeys(_FORMS, float(f"{'-' * negative}{text[:-1]}{digit}") + 0.0)
    if not text.isascii():
        if any(unicodedata.category(character) == "No" for character in text):
            return {}  # normalising would make a digit of a footnote mark or a fraction
        text = unicodedata.normalize("NFKC", text).translate(_SPELLING)
    text = _CURRENCY.sub("", text.upper(), count=1).strip().removeprefix("'")
    if text in ("-", "--"):
        return dict.fromkeys(_FORMS, 0.0)
    if not host:
        text = re.sub(r"(?<=\d)([.,])--?$", r"\g<1>0", text)  # a price with no cents, not a trailing minus
    signed = _SIGNED.fullmatch(text.removesuffix("%"))
    if not signed:
        return {}
    sign = "" if signed["positive"] else "-"
    digits = next(part for part in signed.groups() if part).strip()
    found = {}
    for mark, form in _FORMS.items():
        if parts := form.fullmatch(digits):
            whole = parts["whole"].replace(parts["gap"] or " ", "")
            power = int((parts["power"] or "E0")[1:]) - 2 * text.endswith("%")
            value = float(f"{sign}0{whole}.{parts['part'] or 0}E{power}") + 0.0
            if math.isfinite(value):
                found[mark] = value
    return found
