"""Installs what Home Assistant would install at a start with the named integrations."""

import asyncio
from importlib.metadata import distributions
import sys
from tempfile import TemporaryDirectory

from homeassistant import bootstrap, loader
from homeassistant.const import BASE_PLATFORMS
from homeassistant.core import HomeAssistant
from homeassistant.requirements import async_get_integration_with_requirements

MAX_ROUNDS = 5


async def install(folder: str, domains: list[str]) -> None:
    """Have core install them, without starting it."""
    hass = HomeAssistant(folder)
    loader.async_setup(hass)
    always = bootstrap.CORE_INTEGRATIONS | bootstrap.DEFAULT_INTEGRATIONS
    for domain in (*always, *BASE_PLATFORMS, *domains):
        await async_get_integration_with_requirements(hass, domain)


def versions() -> dict[str, str]:
    """Return the version of each installed package."""
    return {package.name: package.version for package in distributions()}


def main(domains: list[str]) -> None:
    """Install until a round changes nothing.

    Core upgrades the dependencies of what it installs, even past a version that
    another requirement pins, and puts that version back at its next start.
    """
    for _ in range(MAX_ROUNDS):
        before = versions()
        with TemporaryDirectory() as empty:
            asyncio.run(install(empty, domains))
        if versions() == before:
            return
    sys.exit("Home Assistant's requirements keep replacing each other.")


if __name__ == "__main__":
    main(sys.argv[1:])
