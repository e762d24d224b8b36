"""The factors by which two methods scale beta for a MooN vote. Both tables are at second hand."""

from __future__ import annotations

from collections.abc import Mapping

from rbd.model.parameters import Value

_TABLES: dict[str, dict[int, tuple[float, ...]]] = {  # by N, and then for M = 1, 2, ...
    # IEC 61508-6, Table D.5
    "iec": {2: (1,), 3: (0.5, 1.5), 4: (0.3, 0.6, 1.75), 5: (0.2, 0.4, 0.8, 2)},
    # SINTEF's PDS handbooks of 2013 and 2021
    "pds": {2: (1,), 3: (0.5, 2), 4: (0.3, 1.1, 2.8), 5: (0.2, 0.8, 1.6, 3.6), 6: (0.15, 0.6, 1.2, 1.9, 4.5)},
}


def _table_for(m: int, n: int, values: Mapping[str, Value]) -> dict[int, tuple[float, ...]] | None:
    """An NooN takes no factor."""
    return _TABLES.get(values["beta_factor"].word) if "beta_factor" in values and m < n else None


def factor_of(m: int, n: int, values: Mapping[str, Value]) -> Value | None:
    """None where a vote takes no factor, or where the table lacks it.

    >>> factor_of(2, 3, {"beta_factor": Value("beta_factor", 0, "iec")}).number
    1.5
    """
    table = _table_for(m, n, values)
    if table is None or n not in table or m < 1:
        return None
    return Value("beta_factor", float(table[n][m - 1]), owner=f"{m}oo{n}", location=values["beta_factor"].location)


def outside_table(m: int, n: int, values: Mapping[str, Value]) -> str | None:
    table = _table_for(m, n, values)
    if table is None or n in table:
        return None
    return (
        f"beta_factor = {values['beta_factor'].word} has no factor for {m}oo{n}, as its table ends at "
        f"{max(table)} children. Give this vote beta_factor = none, and a beta that includes your own factor."
    )
