"""A step returns tables with only the groups of arrays that it made. These put them together."""

from .._model.tables import Tables

NO_TABLES = Tables({}, {})


def combined(*pieces: Tables) -> Tables:
    """Where two have the same array or fact, the later one's is kept."""
    return Tables(
        {name: value for piece in pieces for name, value in piece.meta.items()},
        {name: array for piece in pieces for name, array in piece.arrays.items()},
    )


def only(tables: Tables, *groups: str) -> Tables:
    return combined(*(NO_TABLES.with_group(name, tables.group(name)) for name in groups))
