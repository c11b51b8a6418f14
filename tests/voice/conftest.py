"""Fixtures for the tests of Assist."""

import pytest

from tests.support.voice import add_with_assist


@pytest.fixture
async def rig(bench):
    return await add_with_assist(bench)
