"""Find what is wrong with a study's inputs, without running a model or writing a file."""

from collections.abc import Iterator

import xarray as xr

from chinookflow.datasets.sources import fetch_all
from chinookflow.errors import InputError
from chinookflow.habitat.area_tables import area_table
from chinookflow.habitat.settings import SETTINGS_OF
from chinookflow.habitat.stage import channels_of, read_stage
from chinookflow.hydrology.drivers import map_drivers
from chinookflow.hydrology.extract import extract
from chinookflow.models.sit import r_inputs
from chinookflow.models.sit.settings import TEMPERATURE_MONTHS
from chinookflow.plan import SHARED, Plan, Role
from chinookflow.provenance import Provenance
from chinookflow.temperature.hec5q import aggregate

Read = dict[tuple[str, Role], xr.Dataset]


def check_inputs(plan: Plan) -> Iterator[tuple[bool, str]]:
    """For each input, whether it can be used, and a line that says what was found."""
    read: Read = {}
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
            drivers = plan.drivers(owner)
            return map_drivers(extract(files, mapping, drivers, plan.flow_months, version), mapping, drivers)
        case "hec5q":
            return aggregate(files, plan.study.temperature_of(owner), TEMPERATURE_MONTHS)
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
        case "sit_fixed":
            r_inputs.read_habitat(files)
            return r_inputs.read_baseline(files)
