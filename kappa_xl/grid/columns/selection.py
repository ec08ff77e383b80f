"""Keeps the series that the user named, before anything in the others can cause a refusal."""

from ...core.arguments import KappaError
from ..fields import owner_and_field
from ..options import Options
from ..table_body import Body, Column, listed, name_key


def select(bodies: list[Body], options: Options) -> list[Body]:
    if not (options.funds or options.exclude or options.benchmark or options.always):
        return bodies
    aliases = [[_aliases(column, body, len(bodies) > 1) for column in body.series] for body in bodies]
    offered = {name_key(name): name for series in aliases for names in series for name in names}
    wanted, unwanted = (_keys(entries, offered) for entries in (options.funds, options.exclude))
    benchmark = {_known(options.benchmark, offered)} if options.benchmark else set()
    if benchmark & unwanted:
        raise KappaError(f'"{options.benchmark}" is the benchmark, so it cannot be excluded')
    chosen, asked_for = [], wanted | benchmark
    overriding = asked_for | _keys(options.always, offered, strict=False)
    for body, series in zip(bodies, aliases, strict=True):
        keys = [set(map(name_key, names)) for names in series]
        kept = [place for place, own in enumerate(keys) if (not wanted or own & asked_for) and not own & unwanted]
        marked = [column._replace(asked_for=name_key(column.name) in overriding) for column in body.series]
        if kept:
            chosen.append(body._replace(series=marked).keeping(kept))
    if not chosen:
        raise KappaError("every fund is excluded, so none is left to read")
    return chosen


def _aliases(column: Column, body: Body, among_several: bool) -> list[str]:
    """What a series answers to: its own name, its ticker, and the name of a file that holds a single fund."""
    owner = (column.owner or owner_and_field(column.name)[0]) if body.wide else ""
    is_the_file = among_several or not (column.name and (owner or not body.wide))
    return [name for name in (column.name, owner, body.source if is_the_file else "") if name]


def _keys(entries: tuple[str, ...], offered: dict[str, str], strict: bool = True) -> set[str]:
    """Entries are split at commas, but the longest run of pieces that is a name comes first."""
    keys, most_pieces = set(), 1 + max((key.count(",") for key in offered), default=0)
    for entry in entries:
        pieces = entry.split(",")
        while pieces:
            runs = range(min(len(pieces), most_pieces), 0, -1)
            length = next((each for each in runs if name_key(",".join(pieces[:each])) in offered), 1)
            name, pieces = ",".join(pieces[:length]), pieces[length:]
            if name.strip() or not entry.strip(", "):
                keys.add(_known(name, offered) if strict else name_key(name))
    return keys


def _known(name: str, offered: dict[str, str]) -> str:
    if name_key(name) not in offered:
        raise KappaError(f'there is no column "{name.strip()}"; the columns are: {listed(offered.values())}')
    return name_key(name)
