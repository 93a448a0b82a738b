"""How Excel spells number formats in some of its languages."""

import re
from dataclasses import dataclass

_LITERAL = r'"[^"]*"|\\.|\[\w{3,}\]'


@dataclass(frozen=True)
class Language:
    general: str
    symbols: str  # the decimal mark, the thousands mark, and year, month, day, hour, minute and second

    @property
    def international(self):
        settings = dict(zip((3, 4, 19, 20, 21, 22, 23, 24, 26), (*self.symbols, self.general), strict=True))
        return tuple(settings.get(index, 0.0) for index in range(1, 46))

    def spelt(self, english):
        """A format that is stored in English, as this language shows it."""
        local = dict(zip(".,ymdh", self.symbols, strict=False))
        local |= {"General": self.general, "mm": 2 * self.symbols[6]}
        token = rf"{_LITERAL}|General|(?<=:)mm|."
        return re.sub(token, lambda found: local.get(found[0], found[0]), english)

    def read(self, spelt):
        """In English. What this language does not understand becomes a question mark."""
        english = dict.fromkeys(("y", "m", "d", "h", "General"), "?") | {self.general: "General"}
        english |= dict(zip(self.symbols, ".,ymdhms", strict=True))
        if self.symbols[3] != self.symbols[6]:  # then neither letter does for the other
            english[f":{self.symbols[3]}"] = ":?"
            english |= {self.symbols[6]: "?", f":{2 * self.symbols[6]}": ":mm"}
        token = "|".join([_LITERAL, *map(re.escape, sorted(english, key=len, reverse=True))])
        return re.sub(token, lambda found: english.get(found[0], found[0]), spelt)


ENGLISH = Language("General", ".,ymdhms")
GERMAN = Language("Standard", ",.JMThms")
SPANISH = Language("Estándar", ",.amdhms")
DUTCH = Language("Standaard", ",.jmdums")
FINNISH = Language("Yleinen", ",\xa0vkptms")
