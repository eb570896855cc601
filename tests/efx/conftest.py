import pytest

import efx


@pytest.fixture
def read(tmp_path):
    """Read valuations from text or bytes, saved under a name."""

    def read(content, name="values.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return efx.read_valuations(path, **options)

    return read
