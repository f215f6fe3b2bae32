"""The tests use the program that $ISOGENIES names, as scripts/test arranges."""

from collections.abc import Iterator

import pytest

import isogenies


@pytest.fixture(autouse=True)
def default_settings() -> Iterator[None]:
    yield
    isogenies.configure()
