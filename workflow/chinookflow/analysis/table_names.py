"""The files in results/<name>/tables, which the workflow must know before any model has run."""

from collections.abc import Mapping

DIFFERENCE, STOCHASTIC, README = "_percent_difference", "_stochastic", "README.txt"
ANNUAL = "annual_statistics"
OF_ANY_MODEL = (f"{ANNUAL}.csv", "headline.csv", "attribution.csv")
HABITAT_TABLES = ("habitat_capacity.csv", "habitat_area.csv")


def table_files(tables: Mapping[str, bool]) -> list[str]:
    """`tables` says of each table whether it has a stochastic counterpart."""
    return [
        f"{table}{suffix}.csv"
        for table, is_stochastic in tables.items()
        for suffix in ("", DIFFERENCE, *[STOCHASTIC] * is_stochastic)
    ]
