"""Tells the cells that name funds from those that only say something about them."""

from ..compare.funds import name_key
from . import words
from .dates import read_date

_PEER_GROUP = (
    r"(\w+ ){0,2}(sub ?)?(strategy|strategie|category|categorie|kategorie|categoria|sector|style|classification)"
    r"( name)?|(peer )?group|asset class|region|(fund )?type"
)
_FACT = (
    r"(\w+ )?(currency|ccy|wahrung|devise|divisa|moneda|valuta)( code)?|frequency|units?|source|status|domicile"
    r"|country|(index )?level|(inception|launch|start|end|base)( date)?|as (of|at)( date)?|(last )?updated?"
)
_CURRENCY = (
    r"(in )?(usd|eur|gbp|gbx|chf|jpy|cad|aud|nzd|sek|nok|dkk|cny|rmb|hkd|sgd|twd|krw|inr|brl|mxn|zar|pln|czk|huf|rub"
    r"|(local|base)( currency| ccy)?|euros?|((us|u s|canadian|australian) )?dollars?|(british )?pounds?( sterling)?"
    r"|sterling|(japanese )?yen|swiss francs?)"
)
# What fund databases put over their names.
_INVESTMENT = r"(group )?investments?|scheme"


def heads_names(label: str) -> bool:
    return words.means(label, f"{words.NAME}|{_INVESTMENT}") and not words.means(label, _PEER_GROUP)


def heads_facts(label: str, group: str | None = None) -> bool:
    """Whether the cells under or beside this label are such as strategies or currencies. `group` is the user's."""
    is_the_group = group is not None and name_key(label) == name_key(group)
    return is_the_group or words.means(label, f"{_PEER_GROUP}|{_FACT}")


def is_no_name(text: str) -> bool:
    """A currency or a date. Several of them may well head exchange rates or vintages, but one names no fund."""
    return words.means(text, _CURRENCY) or bool(read_date(text))
