"""The headings that host systems give their columns. Within each list, an earlier pattern wins."""

import re
import unicodedata
from functools import lru_cache

_NUMBER = "(?:number|num|nbr|no|nr|code|cd|id|ref)"
_THING = "(?:item|itm|product|prod|material|matl|mat|part|article|sku|stockitem)"
_QUANTITY = "(?:quantity|qty|qnty|units|cases|volume|pieces|pcs)"
_OF = "(?:total|current|opening|closing|physical|net|weekly|daily|sales|customer|gross)?"
_STOCK = "(?:onhand|onhd|oh|soh|qoh|instock|unrestricted(?:use)?|stock|inventory|balance|bal|bestand)"

ITEM = (
    f"(?:2nd|fg|our)?(?:{_THING}|stock){_NUMBER}|sku|artikel(?:nummer|nr)|materialnummer|codearticle"
    r"|iprod|itnbr|matnr|(?:\w\w)?(?:litm|itno)",
    f"{_THING}s?|code|artikel|articulo|articolo|producto|produit|produkt|produto|codigo|rowlabels",
)
ON_HAND = (
    f"{_OF}{_QUANTITY}?{_STOCK}(?:onhand|stock|inventory|balance|bal|level)?{_QUANTITY}?"
    "|lagerbestand|freiverwendbar|labst|existencias?|estoque|giacenza|voorraad",
    f"{_OF}{_QUANTITY}|menge|quantite|cantidad|quantita|quantidade|aantal|sumof(?:{_QUANTITY}|{_STOCK})",
    f"{_QUANTITY}?(?:available|avail)(?:{_QUANTITY}|stock)?|(?:grand)?total",
)
DEMAND = (
    f"{_OF}{_QUANTITY}?(?:forecast|fcst|demand|requirements?|reqmt|required|open(?:orders?)?|outstanding"
    f"|remaining|planned){_QUANTITY}?|{_QUANTITY}due|bedarf(?:smenge)?|prognose|prevision|demanda|demande",
    f"{_OF}{_QUANTITY}?(?:orders?|ordered|ord){_QUANTITY}?|{_OF}{_QUANTITY}|sumof{_QUANTITY}"
    "|menge|quantite|cantidad|quantita|quantidade|aantal",
)
DATE = (
    "(?:date)?(?:due|required|requirements?|reqmts?|reqd?|request(?:ed)?|need(?:ed|by)?|forecast|fcst|demand)"
    "(?:ship|delivery)?(?:date|dte|dt|week)?|bedarfstermin",
    "(?:planned|scheduled)?(?:ship|shipping|delivery|deliv|dlv|promised?)(?:date|dte|dt|week)|lieferdatum",
    "date|day|datum|fecha|data|termin|(?:week|wk)(?:start|starting|beginning|commencing|of|end|ending)(?:date)?|w[ce]",
    f"(?:iso|calendar|cal|year|yr)?(?:week|wk){_NUMBER}?|period(?:start)?|bucket|kw|woche|semaine|semana",
)
YEAR = ("(?:iso|calendar)?(?:year|yr)|jahr",)
PAST_DUE = (f"(?:pastdue|overdue|backlog|arrears|late){_QUANTITY}?",)
DESCRIPTION = (f"{_THING}?(?:description|descr?|name)|bezeichnung",)
UNIT = ("(?:base|stock)?(?:unit|uom|um|bun|unitofmeasure)",)
# Columns that tell an item's rows apart, though they may hold plain numbers.
PLACE = (f"(?:wh|whs|whse|warehouse|sloc|loc|location|bin|plant|site|lot|batch|order|customer){_NUMBER}?",)


def squeezed(heading: str) -> str:
    """A heading without case, accents, blanks and punctuation.

    >>> squeezed("Item #"), squeezed("Quantité")
    ('itemno', 'quantite')
    """
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", heading.replace("#", "no")).casefold()))


@lru_cache(maxsize=4096)
def rank(heading: str, patterns: tuple[str, ...]) -> int | None:
    """The first pattern that the heading fits, its unit aside.

    >>> rank("Qty on hand (cases)", ON_HAND), rank("Qty", ON_HAND), rank("Qty allocated", ON_HAND)
    (0, 1, None)
    """
    bare = squeezed(
        re.sub(r"(?i)[(\[](?:in )?(?:[a-z]{1,3}|cases?|units?|each|[cymd/.-]+)[)\]]", "", heading[:80])
    )
    return next((place for place, pattern in enumerate(patterns) if re.fullmatch(pattern, bare)), None)
