from pathlib import Path

import pytest

from ordlib import read_columns


@pytest.fixture
def arrays(tmp_path):
    """Save text or bytes, and read the file back."""

    def arrays(content, **options):
        path = tmp_path / "my data.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_columns(path, **options)

    return arrays


@pytest.fixture
def read(arrays):
    """As `arrays`, but giving lists with None for missing."""

    def read(content, **options):
        columns = arrays(content, **options)
        return {name: [v if v == v else None for v in c.tolist()] for name, c in columns.items()}

    return read


@pytest.fixture
def sample():
    """The bytes of a made-up file in tests/input/samples."""
    return lambda name: (Path(__file__).parents[1] / "samples" / name).read_bytes()


@pytest.fixture
def remedy():
    """The options that the one warning of a call proposes."""

    def remedy(call, *args, match=None, **options):
        with pytest.warns(UserWarning, match=match) as caught:
            call(*args, **options)
        (warning,) = caught
        return {setting.option: setting.value for setting in warning.message.settings}

    return remedy
