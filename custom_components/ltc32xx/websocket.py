"""Serves the dashboard card's modules, and the command that a card subscribes with."""

from functools import partial
from pathlib import Path
from typing import Any
from zlib import crc32

import voluptuous as vol

from homeassistant.components import frontend, websocket_api
from homeassistant.components.http import StaticPathConfig
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr

from .card.stream import Stream
from .card.viewer import Viewer
from .const import DOMAIN

CARD_FOLDER = Path(__file__).parent / "www"


async def async_setup(hass: HomeAssistant) -> None:
    """Register the command, and the card if there is a frontend."""
    websocket_api.async_register_command(hass, _subscribe)
    if frontend.DOMAIN in hass.config.components:
        await _async_serve_card(hass)


async def _async_serve_card(hass: HomeAssistant) -> None:
    # Browsers cache modules for weeks, so the address changes whenever the modules do.
    checksum = await hass.async_add_executor_job(_card_checksum)
    cached = StaticPathConfig(f"/{DOMAIN}/{checksum}", str(CARD_FOLDER))
    # A dashboard that lists the card as a resource needs an address that never changes.
    permanent = StaticPathConfig(f"/{DOMAIN}", str(CARD_FOLDER), cache_headers=False)
    await hass.http.async_register_static_paths([cached, permanent])
    frontend.add_extra_js_url(hass, f"{cached.url_path}/ltc32xx-card.js")


def _card_checksum() -> str:
    checksum = 0
    for module in sorted(CARD_FOLDER.glob("*.js")):
        checksum = crc32(module.read_bytes(), checksum)
    return f"{checksum:08x}"


@websocket_api.websocket_command(
    {
        vol.Required("type"): f"{DOMAIN}/subscribe",
        vol.Required("device_id"): str,
        vol.Optional("language"): str,
    }
)
@callback
def _subscribe(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: dict[str, Any]
) -> None:
    """Stream what a chip shows. The device is the chip's own, or one beneath it."""
    device, entry = dr.async_get_device_and_config_entry_for_domain(
        hass, msg["device_id"], domain=DOMAIN
    )
    if device is None or entry is None:
        connection.send_error(
            msg["id"],
            websocket_api.ERR_NOT_FOUND,
            "Unknown device",
            translation_domain=DOMAIN,
            translation_key="unknown_device",
        )
        return
    viewer = Viewer(hass, entry, connection.user, msg.get("language"))
    stream = Stream(viewer, device.id, partial(connection.send_event, msg["id"]))
    connection.subscriptions[msg["id"]] = stream.stop
    connection.send_result(msg["id"])
    stream.start()
