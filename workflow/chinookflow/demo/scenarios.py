"""The demo's made-up operations. They share one run of weather, so they differ only as stated here."""

from typing import NamedTuple

from chinookflow.formats import dss


class Scenario(NamedTuple):
    diversions: float  # multiplies every diversion
    river_flows: float  # multiplies the Sacramento River's flow below Red Bluff
    x2_shift_km: float
    warming_c: float  # added to every river temperature
    dss_version: int


SCENARIOS = {
    "current": Scenario(diversions=1.0, river_flows=1.0, x2_shift_km=0, warming_c=0.0, dss_version=6),
    "less_diversion": Scenario(diversions=0.9, river_flows=1.04, x2_shift_km=-1, warming_c=-0.3, dss_version=7),
    "more_diversion": Scenario(diversions=1.1, river_flows=0.96, x2_shift_km=1, warming_c=0.7, dss_version=7),
}
SIT_FOLDER, HABITAT_FOLDER = "sit", "habitat"
HABITAT_FILES = PLAN, BATHYMETRY, LAND_COVER, LAYERS = (
    "river.p01.hdf",
    "bathymetry.tif",
    "land_cover.tif",
    "estuary.gpkg",
)
REARING_FOLDER, DAILY_PATTERN = "rearing", "bend_bridge.csv"
CURVES = ("upper_off_channel", "lower_off_channel", "mill_creek", "deer_creek", "feather_river", "american_river")
REARING_FILES = (DAILY_PATTERN, *(f"{curve}.csv" for curve in CURVES))
CHANNELS = 24  # of DSM2
SUFFIX = ".dss" if dss.is_supported() else ".csv"
