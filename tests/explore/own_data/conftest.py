from tests.input.files.conftest import remedy, sample

__all__ = ["remedy", "sample"]
