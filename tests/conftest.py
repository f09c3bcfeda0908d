from pathlib import Path

import pytest
from hypothesis import settings

from helpers import SHARED, require

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def no_network(tmp_path_factory):
    """Downloads come from a folder, whether it exists or not, and stay out of the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CHINOOKFLOW_MIRROR", str(SHARED / "mirror"))
        patch.setenv("CHINOOKFLOW_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def shared() -> Path:
    require(SHARED.is_dir(), "the real data, in ../shared, is absent")
    return SHARED


@pytest.fixture(scope="session")
def stand_ins(tmp_path_factory):
    """A folder of the SIT model's fixed inputs, synthetic."""
    from chinookflow.demo.writers import write_sit_stand_ins

    folder = tmp_path_factory.mktemp("synthetic-sit")
    write_sit_stand_ins(folder)
    return folder
