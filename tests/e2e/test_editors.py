"""The configuration that the demo shares with these tests."""

import pytest

from .looking import eventually


@pytest.mark.parametrize(
    ("domain", "saved"),
    [
        ("scene", {"name": "Evening", "entities": {"light.status": "on"}}),
        ("script", {"alias": "Evening", "sequence": [{"delay": 1}]}),
    ],
)
def test_what_an_editor_saves_appears(home, domain, saved):
    def exists():
        return f"{domain}.evening" in [s["entity_id"] for s in home.api("states")]

    home.api(f"config/{domain}/config/evening", saved)
    eventually(exists, True)
    home.api(f"config/{domain}/config/evening", method="DELETE")
    eventually(exists, False)
