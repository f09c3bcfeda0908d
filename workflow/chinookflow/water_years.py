"""The Sacramento Valley's types of water year."""

from chinookflow.resources import load_resource

TYPES = ("Wet", "Above normal", "Below normal", "Dry", "Critical")  # CalSim numbers them from 1
NO_TYPE = "No type"


def historical_types() -> dict[int, str]:
    types = load_resource("water-year-types.yaml")["types"]
    return dict(sorted((year, name) for name, years in types.items() for year in years))
