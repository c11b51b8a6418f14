"""Turns the driver's errors into translated ones."""

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from .const import DOMAIN
from .driver.errors import DriverError, RequestError


def translated(
    error: DriverError, kind: type[HomeAssistantError] = HomeAssistantError
) -> HomeAssistantError:
    """Return the Home Assistant error that says the same."""
    if isinstance(error, RequestError):
        kind = ServiceValidationError
    return kind(
        translation_domain=DOMAIN,
        translation_key=str(error.key),
        translation_placeholders=error.details,
    )
