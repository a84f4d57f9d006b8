"""What a column's header says: which quantity it holds, and in what unit."""

import re
import unicodedata
from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from linelab.units import MW, cm, ft, hour, inch, kA, km, kV, kW, mA, mile, minute, mm, mV

Units = Mapping[str, float]

LENGTH: Units = {"m": 1, "cm": cm, "mm": mm, "ft": ft, "in": inch}
POWER: Units = {"W": 1, "kW": kW, "MW": MW, "GW": 1e9}
ENERGY: Units = {f"{name}h": size * hour for name, size in POWER.items()}
LOAD: Units = {**POWER, **ENERGY}
VOLTAGE: Units = {"V": 1, "mV": mV, "kV": kV}
CURRENT: Units = {"A": 1, "mA": mA, "kA": kA, "µA": 1e-6}
RESISTANCE: Units = {"ohm": 1, "kohm": 1e3}
TIME: Units = {"h": hour, "min": minute, "s": 1, "d": 24 * hour}
RESISTANCE_PER_LENGTH: Units = {
    "ohm/km": 1 / km,
    "ohm/m": 1,
    "mohm/m": 1e-3,
    "ohm/mile": 1 / mile,
    "ohm/kft": 1 / (1000 * ft),
    "ohm/ft": 1 / ft,
}

_HOURS = r"[ .·⋅*-]?h(?:ours?|rs?|eures?)?"
_SPELLINGS = {
    "wh": rf"w(?:atts?)?{_HOURS}\b",
    "ohm": "ω|ohms",
    "/": r"\bper\b|\bpar\b",
    "/km": r"[.·⋅ ]km\^?[-−]1",
    "u": "μ",
    "m": r"\bmet(?:re|er)s?\b",
    "mm": r"\bmillimet(?:re|er)s?\b",
    "kft": r"\b1000 ?ft\b",
    "ft": r"\b(?:feet|foot|pieds?)\b",
    "in": r"\b(?:inch|inches|pouces?)\b",
    "mile": r"\b(?:mi|miles)\b",
    "h": r"\b(?:hours?|hrs?|heures?)\b",
    "min": r"\b(?:minutes?|mn)\b",
    "s": r"\b(?:seconde?s?|sec)\b",
    "d": r"\b(?:days?|jours?)\b",
    "w": r"\bwatts?\b",
    "kw": r"\bkilow(?:atts?\b)?",
    "mw": r"\bmegaw(?:atts?\b)?",
    "v": r"\bvolts?\b",
    "a": r"\b(?:amps?|amperes?)\b",
}
# A load's unit anywhere, or another in brackets: but not in EUR/MWh, W/m2, 100 kW or "zone W".
_WITHIN = re.compile(
    r"(?<![a-z/])(?<!\d )(?<!per )((?:[kmg]|kilo|mega|(?<![^(\[_])|(?<=[ie]n )|(?<=: ))"
    rf"w(?:atts?)?(?:{_HOURS})?)(/h\b)?(?![a-z])(?! ?/(?!hh))"
    r"|[(\[](h|min|s|hours|minutes|seconds|[km]?(?:var?h?|a|v)|%|pu)[)\]]",
    re.IGNORECASE,
)
_MULTIPLE = re.compile(
    r"thousand|million|millier|tausend|[万千]|(\bx|[×*']) ?1?00|10\^", re.IGNORECASE
)
_BRACKETS = re.compile(r"(.*)[(\[]([^()\[\]]*)[)\]]\W*", re.DOTALL)


class Field(NamedTuple):
    """A column that a reader looks for. `units` is empty for a column of names."""

    name: str
    aliases: str = ""  # other names, with commas between them
    units: Units = MappingProxyType({})


def plain(text: str) -> str:
    """Text without case or accents."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", plain(name))


def _unit_key(unit: str) -> str:
    unit = plain(unit).replace("_", " ")
    for usual, others in _SPELLINGS.items():
        unit = re.sub(others, usual, unit)
    return re.sub(r"^(?:in|en) (?=\S)|\brms\b|\beff\b|[\s()\[\]]", "", unit.strip())


def factor(unit: str, units: Units) -> float | None:
    """The multiplier into SI of a unit as someone wrote it, or None if it is not in `units`."""
    key = _unit_key(unit)
    return next((size for name, size in units.items() if _unit_key(name) == key), None)


def unit_within(header: str) -> str:
    """The unit that stands anywhere in a long header, if one does, and with no multiplier."""
    if _MULTIPLE.search(header):
        return ""
    load, per_hour, other = match.groups("") if (match := _WITHIN.search(header)) else ("",) * 3
    return (load.rstrip("hH") if per_hour else load) or other


def case_is_doubtful(header: str, unit: str) -> bool:
    """Whether the letter's case points to one of milli and mega, and the subject to the other."""
    return bool(re.search(r"\bmW\b", unit) or (re.search(r"MV", unit) and not header.isupper()))


class Recogniser:
    """Finds which of some fields a header names."""

    def __init__(self, fields: tuple[Field, ...]) -> None:
        self._fields = {
            _key(name): field
            for field in fields
            for name in (field.name, *field.aliases.split(","))
            if name
        }

    def __call__(self, header: str) -> tuple[Field, str, bool] | None:
        """The field, its unit as written, and whether the header uses the field's own name."""
        if not 0 < len(header) <= 80:
            return None
        header = unicodedata.normalize("NFKC", header)
        bracketed = _BRACKETS.fullmatch(header)
        name, unit = bracketed.groups() if bracketed else (header, "")
        if field := self._fields.get(_key(name)):
            return field, unit.strip(), _key(name) == _key(field.name)
        # Without brackets (power_kW, power / kW), only a known unit can follow the name.
        for gap in re.finditer(r"[\s_/,:-]+", header):
            name, unit = header[: gap.start()], header[gap.end() :]
            field = self._fields.get(_key(name))
            if field and factor(unit, field.units) is not None:
                return field, unit, _key(name) == _key(field.name)
        return None
