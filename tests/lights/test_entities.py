"""The entities that each chip has."""

import pytest

from homeassistant.helpers import entity_registry as er
from tests.support.bench import MODELS


@pytest.mark.parametrize("model", MODELS)
async def test_entities(hass, bench, snapshot, model):
    rig = await bench.add(model)
    entities = er.async_entries_for_config_entry(er.async_get(hass), rig.entry.entry_id)
    assert {
        e.entity_id: (e.original_name, e.entity_category and e.entity_category.value)
        for e in entities
    } == snapshot
