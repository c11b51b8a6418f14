"""Installs what Home Assistant would install at a start with the named integrations."""

import asyncio
import sys
from tempfile import TemporaryDirectory

from homeassistant import bootstrap, loader
from homeassistant.const import BASE_PLATFORMS
from homeassistant.core import HomeAssistant
from homeassistant.requirements import async_get_integration_with_requirements


async def install(folder: str, domains: list[str]) -> None:
    """Have core install them, without starting it."""
    hass = HomeAssistant(folder)
    loader.async_setup(hass)
    always = bootstrap.CORE_INTEGRATIONS | bootstrap.DEFAULT_INTEGRATIONS
    for domain in (*always, *BASE_PLATFORMS, *domains):
        await async_get_integration_with_requirements(hass, domain)


if __name__ == "__main__":
    with TemporaryDirectory() as empty:
        asyncio.run(install(empty, sys.argv[1:]))
