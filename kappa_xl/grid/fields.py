"""The headings of a price download, in the vendors' main languages."""

import re
from enum import Enum
from functools import lru_cache

from .words import compiled, plain

_CLOSE = (
    r"close( last)?|closing|schluss|cloture|cierre|chiusura|fechamento|slot|luk|lukke|slut|stangning|paatos"
    r"|zamkniecie|kapanıs|kapanis|закрытие|цена закрытия|收盘|收盤|終値|종가"
)
_PRICE = r"( ?(price|kurs|koers|cours|prezzo|precio|value|价|價))?"
_NAV = (
    r"((unit|accum|accumulated|acc) )?(navs?|net asset value)( per (share|unit))?|vl|valeur liquidative|niw"
    r"|valor liquidativo|(valor da |vl )?(cota|quota)|anteilswert|indre værdi|(单位|累计)?净值|基準価額"
)
_ADJUSTED = r"adj|adjusted|adjust|bereinigter?|ber|ajustee?|ajustado|aj|rettificata|rett|aggiustata|justerad|justeret"
VOLUME = (
    r"(px |adj ?|total )?(volume|volumen|volumi|volym|wolumen|umsatz|turnover)|open int(erest)?|shares traded"
    r"|объем|成交[量额]|出来高|거래량"
)
ASSETS = (
    r"aum|(total )?net ?assets|total assets|fund size|(cur )?(market|mkt) ?cap|shares outstanding|shrout"
    r"|fondsvolumen|fondsvermogen|encours|actif net|patrimonio( liquido| netto)?|attivi in gestione|純資産総額"
)


class Field(Enum):
    """In the order in which a fund's price is looked for."""

    ADJUSTED = (
        rf"({_ADJUSTED}) ?(({_CLOSE}|{_NAV}|last){_PRICE}|price|kurs)?"
        rf"|({_CLOSE}|{_NAV}|price|cours){_PRICE} ?({_ADJUSTED})"
        r"|((gross|net) )?(tot|total) return( (index|price|level|nav))?( (gross|net))?( dvds)?|tri|reinvested nav"
        r"|[前后]?复权.*|調整後終値|修正終値|수정 ?종가|分配金再投資基準価額"
    )
    CLOSE = rf"(px |official )?({_CLOSE}){_PRICE}|{_NAV}|fund net asset val"
    LAST = (
        rf"(px )?(last|ltp|settle|zuletzt|letzter|dernier|ultimo|laatste|senaste|sidste|ostatnio){_PRICE}"
        r"|price( index)?|kurs|koers|cours|prezzo|precio|preco|цена"
    )
    RANGE = (
        rf"(px |adj ?|adjusted |(bid|ask|mid) ?)?(open|opening|high|low"
        r"|eroffn|eroffnung|erster|hoch|tief|ouv|ouverture|plus haut"
        rf"|plus bas|apertura|abertura|maximo|minimo|maxima|minima|massimo|otwarcie|najwyzszy|najnizszy|hoog|laag"
        rf"|откр|открытие|макс|мин|开盘|最高|最低|始値|高値|安値|시가|고가|저가){_PRICE}"
    )
    OTHER_PRICE = (
        rf"(px )?((bid|ask|mid)( ?close)?|offer|vwap|prev ?close|previous close|pre close){_PRICE}"
        r"|(average|repurchase|sale|redemption) price|ausgabepreis|rucknahmepreis"
    )
    CHANGE = (
        r"((daily|monthly|pct|percent|net) )?(change|chg|returns?|ret|rendite|variation|var|veranderung)"
        r"( (pct|percent|net))?( 1d)?|日?增长率|涨跌幅?|前日比"
    )
    QUANTITY = rf"{VOLUME}|{ASSETS}|(px |adj ?|total )?(vol|trades|amount)|(total )?(net ?)?assets?|tna|shares"
    PAYOUT = (
        r"(ex |accum )?(dividends?|div)( ?(amount|cash))?|capital gains|分配金"
        r"|(stock )?splits?( ?(ratio|factor|coefficient))?"
    )


PRICES = (Field.ADJUSTED, Field.CLOSE, Field.LAST)
AMOUNTS = (Field.QUANTITY, Field.PAYOUT)
_BREAK = re.compile(r"[\W_]+")


@lru_cache(maxsize=1024)
def field_of(heading: str) -> Field | None:
    text = re.sub(r"^\d ", "", plain(heading)) if len(heading) < 60 else ""  # one vendor numbers its fields
    return next((field for field in Field if text and compiled(field.value).fullmatch(text)), None)


def splits(heading: str) -> list[tuple[str, str]]:
    """Each way to take "AAPL.Close" or "Close AAPL" as an owner and a field, the longest field first."""
    inner = [gap for gap in _BREAK.finditer(heading) if gap.start() > 0 and gap.end() < len(heading)]
    halves = [(heading[: gap.start()].strip("('\" "), heading[gap.end() :].strip(")'\" ")) for gap in inner]
    return sorted([*halves, *((after, before) for before, after in halves)], key=lambda pair: -len(pair[1]))


def owner_and_field(heading: str) -> tuple[str, str]:
    """The field is "" unless it is a known one, and the owner is "" if the whole heading is a field."""
    if field_of(heading):
        return "", heading
    return next(((owner, field) for owner, field in splits(heading) if field_of(field)), (heading, ""))
