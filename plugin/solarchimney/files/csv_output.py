"""CSV files of ours, in which users' text stays text."""

import io

import pandas as pd


def as_text(cell: str) -> str:
    """A spreadsheet would run text that begins like a formula."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def as_csv(table: pd.DataFrame) -> bytes:
    safe, file = table.rename(columns=as_text), io.BytesIO()
    for place, (_, column) in enumerate(table.items()):
        if not pd.api.types.is_numeric_dtype(column):
            cells = column.map(lambda cell: as_text(cell) if isinstance(cell, str) else cell)
            safe.isetitem(place, cells.to_numpy())
    safe.to_csv(file, index=False, lineterminator="\n", float_format="%.7g", chunksize=500)
    return file.getvalue()
