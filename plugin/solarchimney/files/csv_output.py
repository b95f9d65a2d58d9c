"""CSV files of ours, in which users' text stays text."""

import pandas as pd


def as_text(cell: str) -> str:
    """A spreadsheet would run text that begins like a formula."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def as_csv(table: pd.DataFrame) -> bytes:
    safe = table.map(lambda cell: as_text(cell) if isinstance(cell, str) else cell)
    safe = safe.rename(columns=as_text)
    return safe.to_csv(index=False, lineterminator="\n", float_format="%.7g").encode()
