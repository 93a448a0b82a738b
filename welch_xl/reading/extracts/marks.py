"""The words and signs by which a report marks the lines that are not data."""

import re

_TOTAL = (
    r"(?:sub-? ?)?tota(?:ls?|al|le|ux)|(?<![a-z] )sum(?!\()|sum[am]|somme|(?:zwischen|gesamt|end)?summe"
    r"|gesamt(?:ergebnis)?|ergebnis|overall result|(?:carried|brought) forward"
)
_LEVEL = r"grand|final|report|overall|page|item|product|material|warehouse|whse|location|plant|week|group"

TOTAL_WORD = re.compile(rf"(?<![\w-])(?:{_TOTAL})(?![\w-])", re.IGNORECASE)
#: A cell that says "total" and nothing that could be a product's name.
TOTAL_LABEL = re.compile(
    rf"\W*(?:(?:{_LEVEL}) +)?(?:{_TOTAL})(?: +(?:for|of|by|all|{_LEVEL})\b.*)?\W*|all (?:items|products)",
    re.IGNORECASE,
)
#: The other summary lines, which no sum can check.
STATISTIC = re.compile(
    r"\W*(?:min|max|avg|average|minimum|maximum|(?:record |row )?count"
    r"|(?:total|number of) (?:records|rows|lines))\W*",
    re.IGNORECASE,
)
PAGE = re.compile(r"\b(?:page|seite|p[aá]gina)[ .:]*\d+(?: *(?:of|/) *\d+)?\W*$", re.IGNORECASE)
REMARK = re.compile(
    r"\bend of\b|\be n d\b|\d (?:records?|rows?)\b|^\W*(?:continued|eof|end)\W*$|^(?:printed|generated)\b",
    re.IGNORECASE,
)
RULE = re.compile(r"(?=[-=_|+ ]++$).*[-=_]{3}")
#: What stands in a number's place when it did not fit or could not be worked out.
NO_NUMBER = re.compile(r"[+*#?]+|#.*|n/?a|null|nan|err(?:or)?|tb[acd]", re.IGNORECASE)


def pattern_of(line: str) -> str:
    """What a page heading keeps from page to page, while its number and time change.

    >>> pattern_of("01/04/27  6:12   STOCK   PAGE  9") == pattern_of("01/04/27 11:15   STOCK   PAGE 10")
    True
    """
    return " ".join(re.sub(r"\d+", "9", line).split())
