"""Find what is wrong with a study's inputs, without running a model or writing a file."""

from collections.abc import Iterator

import xarray as xr

from chinookflow.datasets.sources import fetch_all
from chinookflow.errors import InputError
from chinookflow.formats.input_file import InputFile
from chinookflow.hydrology.drivers import map_drivers
from chinookflow.hydrology.extract import extract
from chinookflow.models.sit import r_inputs
from chinookflow.models.sit.settings import DRIVERS, FLOW_MONTHS, TEMPERATURE_MONTHS
from chinookflow.plan import SHARED, Plan, Role
from chinookflow.provenance import Provenance
from chinookflow.temperature.hec5q import aggregate


def check_inputs(plan: Plan) -> Iterator[tuple[bool, str]]:
    """For each input, whether it can be used, and a line that says what was found."""
    for owner in (SHARED, *plan.study.alternatives):
        for role, sources in plan.roles(owner).items():
            name = role.replace("_", " ") if owner == SHARED else f"{owner}, {role.replace('_', ' ')}"
            if any(source.file is None for source in sources):
                yield True, f"{name}: not read, since it is downloaded or generated when the study runs"
                continue
            try:
                dataset = _read(plan, owner, role, fetch_all(sources))
            except InputError as error:
                yield False, f"{name}: {error}"
                continue
            months = dataset.time.values.astype("M8[M]")
            notes = "".join(f"\n  {kind}: {text}" for kind, text in Provenance.of(dataset.attrs).notes)
            yield True, f"{name}: good, {months[0]} to {months[-1]}{notes}"


def _read(plan: Plan, owner: str, role: Role, files: list[InputFile]) -> xr.Dataset:
    match role:
        case "calsim":
            mapping, version = plan.study.mapping_of(owner), plan.study.alternatives[owner].calsim_version
            return map_drivers(extract(files, mapping, [DRIVERS], FLOW_MONTHS, version), mapping, [DRIVERS])
        case "hec5q":
            return aggregate(files, plan.study.temperature_of(owner), TEMPERATURE_MONTHS)
        case "prepared_flow":
            return r_inputs.read_prepared_flow(files)
        case "prepared_temperature":
            return r_inputs.read_prepared_temperature(files)
        case "sit_fixed":
            r_inputs.read_habitat(files)
            return r_inputs.read_baseline(files)
