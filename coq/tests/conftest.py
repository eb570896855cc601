"""These tests need Coq and CaDiCaL, which scripts/check_coq installs."""

import pytest
from filelock import FileLock

from coq.driver.__main__ import BUILD_FOLDER, SEARCH
from coq.driver.build import Build
from coq.driver.splits import Splits


@pytest.fixture(scope="session")
def program():
    BUILD_FOLDER.mkdir(parents=True, exist_ok=True)
    with FileLock(BUILD_FOLDER / ".lock"):
        return Build(BUILD_FOLDER, 2).extracted_checker()


@pytest.fixture(scope="session")
def splits():
    return Splits.from_pack(SEARCH)
