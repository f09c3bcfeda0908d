"""The demo's made-up operations. They share one run of weather, so they differ only as stated here."""

from typing import NamedTuple

from chinookflow.formats import dss


class Scenario(NamedTuple):
    diversions: float  # multiplies every diversion
    warming_c: float  # added to every river temperature
    dss_version: int


SCENARIOS = {
    "current": Scenario(diversions=1.0, warming_c=0.0, dss_version=6),
    "less_diversion": Scenario(diversions=0.9, warming_c=-0.3, dss_version=7),
    "more_diversion": Scenario(diversions=1.1, warming_c=0.7, dss_version=7),
}
SIT_FOLDER = "sit"
SUFFIX = ".dss" if dss.is_supported() else ".csv"
