"""Turns the driver's errors into translated ones, and quotes users' values in them."""

from decimal import Decimal

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from .const import DOMAIN
from .driver.errors import DriverError, RequestError

LONGEST_QUOTE = 100
ELLIPSIS = "…"


def translated(
    error: DriverError, kind: type[HomeAssistantError] = HomeAssistantError
) -> HomeAssistantError:
    """Return the Home Assistant error with the same translation key and details.

    A refused request is the caller's mistake, so it is always a validation error.
    """
    if isinstance(error, RequestError):
        kind = ServiceValidationError
    return kind(
        translation_domain=DOMAIN,
        translation_key=str(error.key),
        translation_placeholders=error.details,
    )


def quoted(value: object) -> str:
    """Return a user's value as text for an error, cut at 100 characters."""
    try:
        text = str(value)
    except ValueError, RecursionError:
        # Python refuses to print a number of over 4,300 digits, or a list with one.
        text = str(Decimal(value)) if isinstance(value, int) else ELLIPSIS
    if len(text) > LONGEST_QUOTE:
        text = text[: LONGEST_QUOTE - len(ELLIPSIS)] + ELLIPSIS
    # Half of a surrogate pair is not UTF-8, so the error could not be sent.
    return text.encode(errors="replace").decode()
