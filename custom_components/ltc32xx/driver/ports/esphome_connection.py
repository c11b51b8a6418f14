"""A connection to an ESPHome device, kept up by a thread with a loop of its own.

On Home Assistant's loop, frames would stall whenever that loop does. aioesphomeapi is
imported late, as only those who use ESPHome have it.
"""

import asyncio
from collections.abc import Callable, Coroutine
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
import logging
from threading import Event, Thread
import time
from typing import TYPE_CHECKING, Any

from ..errors import ChipError, Fault

if TYPE_CHECKING:
    from aioesphomeapi.client import APIClient
    from aioesphomeapi.model import ExecuteServiceResponse, UserService

_LOGGER = logging.getLogger(__name__)

# The action in esphome/ltc32xx.yaml, and how its name begins in every version.
ACTION = "ltc32xx_v1"
ANY_ACTION = "ltc32xx_v"

# All in seconds. Two answers must fit in the time after which a write counts as hung.
ANSWER_TIMEOUT = 2.0
# For this long after a request that is still unanswered, others fail at once.
LATE_ANSWER_TIMEOUT = 5.0
CONNECT_TIMEOUT = 10.0
RETRY_DELAY = 1.0
# The wait after a wrong key, or another device at the address. It is longer, because
# each attempt may trigger that device's own automations for a client that connects.
MISMATCH_DELAY = 10.0
# A device that lost power does not close the connection. The next ping finds it out.
PING_INTERVAL = 3.0


@dataclass(frozen=True, slots=True)
class Endpoint:
    """Where a device is now, and the secrets that it asks for."""

    addresses: list[str]
    port: int
    mac: str
    password: str | None = field(repr=False)
    key: str | None = field(repr=False)


# Asked before every attempt to connect. It may fail with a ChipError.
type Locator = Callable[[], Future[Endpoint]]
type _Action = Callable[
    [dict[str, Any]], Coroutine[Any, Any, ExecuteServiceResponse | None]
]


class Connection:
    """Connects, and connects again whenever it has to, until it is closed."""

    def __init__(
        self, name: str, locate: Locator, on_change: Callable[[], None]
    ) -> None:
        """Start connecting. on_change is called when the device comes or goes."""
        self.name = name
        # Counts the connections made. Before each, the device may have restarted.
        self.arrivals = 0
        # Set once the first attempt to connect has succeeded or failed.
        self.has_tried = Event()
        self._locate = locate
        self._on_change = on_change
        # Until this time, a request waits for that first attempt.
        self._patient_until = time.monotonic() + ANSWER_TIMEOUT
        # Performs the package's action on the device. Without it, the fault says why.
        self._action: _Action | None = None
        self._fault = Fault.BRIDGE_OFFLINE
        self._requests: set[asyncio.Task[Any]] = set()
        # The latest request that was not answered in time.
        self._late: Future[str] | None = None
        # Ends the present connection.
        self._ended = asyncio.Event()
        # Ends the wait before the next attempt.
        self._moved = asyncio.Event()
        self._loop = asyncio.new_event_loop()
        self._task = self._loop.create_task(self._stay_connected())
        self._thread = Thread(target=self._run, name="ltc32xx bridge", daemon=True)
        self._thread.start()

    def request(self, address: int, data: str) -> str:
        """Perform the package's action and return its error, if any. It blocks."""
        self.has_tried.wait(self._patient_until - time.monotonic())
        if self._late and not self._late.done():
            raise ChipError(Fault.BRIDGE_OFFLINE, device=self.name)
        answer = asyncio.run_coroutine_threadsafe(
            self._request(address, data), self._loop
        )
        try:
            return answer.result(ANSWER_TIMEOUT)
        except TimeoutError:
            # The request may still reach the chip, so the connection is kept. On a new
            # one, a later write could arrive first, and be overwritten by this one.
            self._late = answer
            answer.add_done_callback(lambda _: self._on_change())
        except CancelledError:
            pass
        raise ChipError(Fault.BRIDGE_OFFLINE, device=self.name)

    def describe(self) -> dict[str, Any]:
        """Return what diagnostics should show."""
        state = "connected" if self._action else self._fault
        return {"state": state, "arrivals": self.arrivals}

    def reconnect(self) -> None:
        """Drop the connection, so that the device is located anew."""
        self._loop.call_soon_threadsafe(self._moved.set)
        # A lambda, because each attempt has a new event.
        self._loop.call_soon_threadsafe(lambda: self._ended.set())

    def close(self) -> None:
        """Disconnect and end the thread. It blocks."""
        self._loop.call_soon_threadsafe(self._task.cancel)
        self._thread.join(ANSWER_TIMEOUT)

    def _run(self) -> None:
        with (
            asyncio.Runner(loop_factory=lambda: self._loop) as runner,
            suppress(asyncio.CancelledError),
        ):
            runner.get_loop().run_until_complete(self._task)

    async def _stay_connected(self) -> None:
        while True:
            fault = Fault.BRIDGE_OFFLINE
            delay = RETRY_DELAY
            self._moved.clear()
            try:
                if mismatch := await self._connect_once():
                    fault = mismatch
                    delay = MISMATCH_DELAY
            except ChipError as error:
                fault = Fault(error.key)
            except Exception as error:  # noqa: BLE001 - nothing may end the retries
                # Log only the type, because the text might quote the key.
                _LOGGER.debug("%s: %s", self.name, type(error).__name__)
            self._set_state(None, fault)
            with suppress(TimeoutError):
                await asyncio.wait_for(self._moved.wait(), delay)

    async def _connect_once(self) -> Fault | None:
        """Stay connected while possible. Return a fault for the wrong key or device."""
        ended = asyncio.Event()
        self._ended = ended
        endpoint = await asyncio.wrap_future(self._locate())
        from aioesphomeapi import core as errors
        from aioesphomeapi.client import APIClient

        client = APIClient(
            endpoint.addresses[0],
            endpoint.port,
            endpoint.password,
            addresses=endpoint.addresses,
            noise_psk=endpoint.key,
            # An encrypted device names itself before the key is tried.
            expected_mac=endpoint.mac.replace(":", ""),
            client_info="Home Assistant LTC32xx",
            keepalive=PING_INTERVAL,
            provide_time=False,
        )

        async def on_stop(expected: bool) -> None:
            ended.set()

        try:
            async with asyncio.timeout(CONNECT_TIMEOUT):
                await client.connect(on_stop, login=True, log_errors=False)
                device, _, actions = await client.device_info_and_list_entities()
            # Another MAC address means that another device now has this IP address.
            if device.mac_address.lower() != endpoint.mac:
                return Fault.BRIDGE_OFFLINE
            self._arrive(client, actions)
            await ended.wait()
        except errors.BadMACAddressAPIError:
            return Fault.BRIDGE_OFFLINE
        except (
            errors.EncryptionPlaintextAPIError,
            errors.InvalidAuthAPIError,
            errors.InvalidEncryptionKeyAPIError,
            errors.RequiresEncryptionAPIError,
        ):
            return Fault.BRIDGE_REFUSED
        finally:
            await client.disconnect(force=True)
        return None

    def _arrive(self, client: APIClient, actions: list[UserService]) -> None:
        """Note a new connection, and find the package's action among the device's."""
        self.arrivals += 1
        by_name = {action.name: action for action in actions}
        if ACTION in by_name:
            perform = partial(
                client.execute_service,
                by_name[ACTION],
                return_response=False,
                timeout=LATE_ANSWER_TIMEOUT,
            )
            self._set_state(perform, Fault.BRIDGE_OFFLINE)
        elif any(name.startswith(ANY_ACTION) for name in by_name):
            self._set_state(None, Fault.WRONG_PACKAGE)
        else:
            self._set_state(None, Fault.NO_PACKAGE)

    def _set_state(self, action: _Action | None, fault: Fault) -> None:
        """Note whether the device can be used, and tell the ports if that is news."""
        changed = action != self._action or fault != self._fault
        self._action = action
        self._fault = fault
        # Requests on the old connection will get no answer, but aioesphomeapi would go
        # on waiting for one.
        for request in self._requests:
            request.cancel()
        # The result of a prompt first attempt is no news, as requests wait for it.
        is_awaited = not self.has_tried.is_set() and (
            time.monotonic() < self._patient_until
        )
        if changed and not is_awaited:
            self._on_change()
        self.has_tried.set()

    async def _request(self, address: int, data: str) -> str:
        if self._action is None:
            raise ChipError(self._fault, device=self.name)
        from aioesphomeapi.core import APIConnectionError

        request = asyncio.create_task(self._action({"address": address, "data": data}))
        self._requests.add(request)
        request.add_done_callback(self._requests.discard)
        with suppress(APIConnectionError, TimeoutError):
            if answer := await request:
                if answer.success:
                    return ""
                return answer.error_message or "?"
        raise ChipError(Fault.BRIDGE_OFFLINE, device=self.name)
