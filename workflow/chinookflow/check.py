"""Find what is wrong with a study's inputs, without running a life cycle or writing a file."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from chinookflow.datasets.sources import Source, fetch_all
from chinookflow.errors import InputError
from chinookflow.formats.input_file import InputFile
from chinookflow.habitat.area_tables import area_table
from chinookflow.habitat.settings import SETTINGS_OF
from chinookflow.habitat.stage import channels_of, read_stage
from chinookflow.hydrology.daily_flows import read_pattern
from chinookflow.hydrology.drivers import map_drivers
from chinookflow.hydrology.extract import extract
from chinookflow.hydrology.year_types import year_types
from chinookflow.models.delta_survival.survival import survival_table
from chinookflow.models.egg_mortality.redds import miles_in_use, redd_shares
from chinookflow.models.egg_mortality.simulate import simulate
from chinookflow.models.lcm.posterior import parameters_of
from chinookflow.models.lcm.series import OwnSeries
from chinookflow.models.lcm.settings import LcmSettings
from chinookflow.models.sit import parameter_sets, r_inputs
from chinookflow.models.sit.restoration import read_strategy
from chinookflow.models.sit.settings import SitSettings
from chinookflow.models.wrhap.areas import area_curves
from chinookflow.models.wrhap.settings import LOCATIONS, WrhapSettings
from chinookflow.plan import SHARED, Plan, Role
from chinookflow.provenance import Provenance
from chinookflow.temperature.daily import at_places
from chinookflow.temperature.hec5q import aggregate
from chinookflow.temperature.river_miles import at_river_miles
from chinookflow.temperature.spawning import spawning_temperature

Read = dict[tuple[str, Role], xr.Dataset]


def check_inputs(plan: Plan) -> Iterator[tuple[bool, str]]:
    """For each input, whether it can be used, and a line that says what was found."""
    read: Read = {}
    yield from ((True, f"{name}: Warning: {text}") for name, texts in plan.study.not_run().items() for text in texts)
    for owner in (SHARED, *plan.study.alternatives):
        # Stage comes last, since the area tables say which channels it must have.
        for role, sources in sorted(plan.roles(owner).items(), key=lambda item: item[0] == "dsm2"):
            name = role.replace("_", " ") if owner == SHARED else f"{owner}, {role.replace('_', ' ')}"
            if any(source.file is None for source in sources):
                yield True, f"{name}: not read, since some of it is downloaded or generated when the study runs"
                continue
            try:
                dataset = _read(plan, owner, role, read)
            except InputError as error:
                yield False, f"{name}: {error}"
                continue
            if dataset is None:
                yield True, f"{name}: not read, since the GIS layers were not"
                continue
            if role in SETTINGS_OF:
                read[owner, role] = dataset
            months = dataset.time.values.astype("M8[M]") if "time" in dataset else []
            period = f", {months[0]} to {months[-1]}" if len(months) else ""
            notes = "".join(f"\n  {kind}: {text}" for kind, text in Provenance.of(dataset.attrs).notes)
            yield True, f"{name}: good{period}{notes}"


def _read(plan: Plan, owner: str, role: Role, read: Read) -> xr.Dataset | None:
    if role == "river" or role == "delta" or role == "bay":
        return area_table(role, SETTINGS_OF[role](**plan.area_settings(owner, role)))
    files = fetch_all(plan.sources(owner, role))
    match role:
        case "calsim":
            mapping, version = plan.study.mapping_of(owner), plan.study.alternatives[owner].calsim_version
            if not (drivers := plan.drivers(owner)):
                return year_types(None, files)
            return map_drivers(extract(files, mapping, drivers, plan.flow_months(owner), version), mapping, drivers)
        case "hec5q":
            return _temperatures(plan, owner, files)
        case "spawning_temperature":
            return spawning_temperature(files, plan.study.lcm_of(owner).spawning_locations)
        case "lcm":
            return _lcm_tables(plan.study.lcm_of(owner))
        case "wrhap_areas":
            return area_curves(WrhapSettings.model_validate({"areas": plan.wrhap_curves(owner)}).areas)
        case "daily_pattern":
            return xr.Dataset(attrs=read_pattern(Source.model_validate(plan.sources(owner, role)[0]))[1].attrs())
        case "gauges" | "lcm_record" | "wrhap_record" | "sit_curves":
            raise AssertionError("these always include downloads")
        case "redds":
            return redd_shares(plan.study.egg_mortality_of(plan.study.baseline).redds)
        case "year_types":
            return year_types(plan.study.year_types, [])
        case "dsm2":
            habitat = plan.study.habitat_of(owner)
            keys = [(plan.owner_of(owner, part), part) for part in habitat.staged()]
            if not all(key in read for key in keys):
                return None
            return read_stage(files, channels_of(read[key] for key in keys), **habitat.stage_settings())
        case "prepared_flow":
            return r_inputs.read_prepared_flow(files)
        case "prepared_temperature":
            return r_inputs.read_prepared_temperature(files)
        case "sit_winter" | "sit_spring":
            r_inputs.read_habitat(files, role.removeprefix("sit_"))
            return r_inputs.read_baseline(files, role.removeprefix("sit_"))
        case "sit_sets" | "restoration":
            return _sit_tables(plan.study.sit_of(plan.study.baseline if owner == SHARED else owner), role)


def _sit_tables(settings: SitSettings, role: Role) -> xr.Dataset:
    provenance = Provenance()
    for run in settings.runs:
        first, last = settings.of_run(run).years
        if role == "sit_sets":
            parameter_sets.parameters_of(run, settings, provenance)
        elif settings.restoration:
            read_strategy(settings.restoration, np.arange(first, last + 1), provenance)
    return xr.Dataset(attrs=provenance.attrs())


def _lcm_tables(settings: LcmSettings) -> xr.Dataset:
    """Whether they cover the broods is known only when the study runs."""
    provenance = Provenance()
    for run in settings.runs:
        OwnSeries(settings.series, run, provenance)
        parameters_of(run, settings, provenance)
    if table := settings.delta_survival.table:
        survival_table(table, np.array([], "M8[M]"), provenance)
    return xr.Dataset(attrs=provenance.attrs())


def _temperatures(plan: Plan, owner: str, files: list[InputFile]) -> xr.Dataset:
    """The egg models take no time, so they are run, to find the years that they would leave out."""
    study, found = plan.study, []
    if study.runs("sit", owner):
        found.append(aggregate(files, study.temperature_of(owner), study.sit_of(owner).temperature_months()))
    if study.runs("egg_mortality", owner):
        settings = study.egg_mortality_of(owner)
        redds = redd_shares(settings.redds)
        found.append(simulate(at_river_miles(files, miles_in_use(redds), settings), redds, settings))
    if study.runs("wrhap", owner) and study.alternatives[owner].calsim:
        wrhap = study.wrhap_of(owner)
        found.append(at_places(files, LOCATIONS | wrhap.locations, wrhap.monthly_temperatures == "smooth"))
    return found[0].assign_attrs(Provenance.of(*(each.attrs for each in found)).attrs())
