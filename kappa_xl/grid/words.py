"""The words that mark a header or a row for what it is."""

import re
import unicodedata

_MONTH_NAMES = (
    "january januar janvier janv enero ene gennaio gen januari janeiro janner",
    "february februar fevrier fevr fev febrero febbraio februari fevereiro",
    "march marz mrz mars marzo maart mrt marco",
    "april avril avr abril abr aprile",
    "may mai mayo maggio mag mei maio",
    "june juni juin junio giugno giu junho",
    "july juli juillet juil julio luglio lug julho",
    "august aout agosto ago augustus",
    "september sept septembre septiembre settembre set setembro",
    "october oktober okt octobre octubre ottobre ott outubro out",
    "november novembre noviembre novembro",
    "december dezember dez decembre diciembre dic dicembre dezembro",
)
MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in (names[:3], *names.split())}

YEAR = "year|yr|jahr|annee|an|ano|anno|jaar"
MONTH = "month|mth|monat|mois|mes|mese|maand"
DATE = (
    rf"((as of|end|report|reporting|valuation|nav|trade|value) )?({YEAR}|{MONTH}|date|datum|fecha|data|period|periode"
    r"|quarter|week|day|time|timestamp|as ?of|yyyymm|yyyymmdd|year ?month)s?( (end|ending|ended|date|no))?"
)
FUND = (
    r"((fund|fonds|fondo|manager|portfolio|product|security|series|asset|strategy|index|share class)s? ?)?"
    r"(name|id|code|no)?|ticker|symbol|isin|cusip|permno|variable"
)
NAME = r".*\bname|fund|fonds|manager"
RETURN = r".*\b(returns?|ret|ror|perf|performance|rendite|rendement|mtd)\b.*"
CUMULATIVE = r".*\b(ytd|qtd|itd|cum|cumulative|annuali[sz]ed|benchmark)\b.*"
PRICE = r".*\b(nav|price|level|close|kurs)\b.*"
REMARK = r"comments?|notes?|remarks?|status|source|currency|ccy|flag|type"
SUMMARY = (
    r"((grand|sub) ?)?totals?|sum|summe|gesamt|average|avg|mean|mittelwert|moyenne|median|min|max|minimum|maximum"
    r"|count|std|stdev|st ?dev|std dev|sd|standard deviation|ytd|qtd|itd|cumulative"
)


def plain(cell: object) -> str:
    """Lower case, without accents, punctuation or anything in brackets."""
    text = unicodedata.normalize("NFKD", str(cell)).casefold()
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"\(.*?\)|\[.*?\]", " ", text)))


def means(cell: object, pattern: str) -> bool:
    return isinstance(cell, str) and len(cell) < 100 and bool((text := plain(cell)) and re.fullmatch(pattern, text))
