"""The row of titles in a fund list: which of its columns are our fields, and which are the analyst's own."""

from typing import NamedTuple

from ..compare.funds import name_key
from ..compare.upkeep import AND
from ..core.arguments import KappaError
from ..messages import listed
from .cells import column_letters
from .verdict import Role

FIELDS = ("name", "role", "units", "group", "index")
WHY = "why"  # `kappa-xl columns` writes it. A doubt that is left there stays in the fund's note.
ALIAS, WEIGHT = "alias", "weight"
_ALL_FIELDS = (*FIELDS, WHY, ALIAS, WEIGHT)
FIELDS_OF_AN_ENTRY = (*FIELDS[1:], ALIAS, WEIGHT)
# These count where the list lacks the field's own title. The first that is there wins.
_OTHER_TITLES = {
    "name": ("fund name", "fund", "manager"),
    "units": ("unit",),
    "group": ("peer group", "strategy"),
    ALIAS: ("aliases",),
    WEIGHT: ("weights", "weight %", "weight (%)"),
}
_AS_READ = ("periods", "first", "last", "frequency")  # `kappa-xl columns` writes these too, and nothing reads them


class Titles(NamedTuple):
    row: int
    fields: dict[str, int]  # the place of each of ours that is there
    own: dict[str, int]
    weights: list[int]  # on Funds, the analyst may have given that title to a column of their own too

    def fields_in(self, row: list[str]) -> dict[str, str]:
        weight = AND.join(filter(None, (row[place] for place in self.weights if place < len(row))))
        return dict.fromkeys(_ALL_FIELDS, "") | dict(_cells(row, self.fields)) | {WEIGHT: weight}

    def own_in(self, row: list[str]) -> tuple[tuple[str, str], ...]:
        return _cells(row, self.own)


def _cells(row: list[str], places: dict[str, int]) -> tuple[tuple[str, str], ...]:
    return tuple((title, row[place] if place < len(row) else "") for title, place in places.items())


def titles_of(rows: list[list[str]]) -> Titles:
    header = _header_of(rows)
    keys = [name_key(title.replace("_", " ")) for title in rows[header]]
    if twice := [field for field in (*FIELDS, ALIAS) if keys.count(field) > 1]:
        raise KappaError(f"the fund list has two columns headed {listed(twice)}")
    fields = {}
    for field in _ALL_FIELDS:
        if title := next((each for each in (field, *_OTHER_TITLES.get(field, ())) if each in keys), None):
            fields[field] = keys.index(title)
    weights = [place for place, key in enumerate(keys) if WEIGHT in fields and key == keys[fields[WEIGHT]]]
    is_our_listing = set(_AS_READ) <= set(keys)
    own: dict[str, int] = {}
    for place, title in enumerate(rows[header]):
        if place in (*fields.values(), *weights) or (is_our_listing and keys[place] in _AS_READ):
            continue
        has_texts = any(place < len(row) and row[place] for row in rows[header + 1 :])
        if title or (has_texts and place > fields["name"]):
            lettered = f"{title or 'Column'} {column_letters(place)}"
            own[title if title and title not in own else lettered] = place
    return Titles(header, fields, own, weights)


def is_title_of_names(text: str) -> bool:
    return name_key(text.replace("_", " ")) in ("name", *_OTHER_TITLES["name"])


def _header_of(rows: list[list[str]]) -> int:
    for number, row in enumerate(rows):
        if "name" in map(name_key, row):
            return number
    for number, row in enumerate(rows):
        for place in (place for place, title in enumerate(row) if is_title_of_names(title)):
            # In a list without titles, "fund" is a role.
            if {each[place].lower() for each in rows[number + 1 :] if place < len(each)} - {"", *Role}:
                return number
    raise KappaError(f'the fund list needs a column headed "name"; it may also have {", ".join(FIELDS_OF_AN_ENTRY)}')
