"""An ESPHome device with our package, on loopback, speaking the real plain-text API.

tests/e2e/test_esphome.py holds the real package to the same answers.
"""

from contextlib import suppress
import socket
from threading import Event, Thread
import time

from aioesphomeapi import MESSAGE_TYPE_TO_PROTO, api_pb2 as api
from pytest_homeassistant_custom_component.common import MockConfigEntry

from homeassistant.helpers import device_registry as dr

TYPES = {message: number for number, message in MESSAGE_TYPE_TO_PROTO.items()}
MESSAGE_LENGTHS = {0x1B: 3, 0x1C: 2, 0x1D: 2}


def varint(number):
    low, high = number & 0x7F, number >> 7
    return bytes([low | 0x80]) + varint(high) if high else bytes([low])


def read_varint(stream):
    (byte,) = stream.read(1)
    return byte & 0x7F | (read_varint(stream) << 7 if byte & 0x80 else 0)


class FakeESPHome:
    def __init__(self, name="hallway-leds", mac="98:35:69:ab:f6:79"):
        self.name, self.mac = name, mac
        self.actions = ["ltc32xx_v1"]
        self.chips = {}
        self.readable = set()
        self.bus_error = 0
        self.wants_encryption = False
        self.round_trip = 0
        # Cleared, requests are held up as on failing Wi-Fi, and arrive when it is set.
        self.reachable = Event()
        self.reachable.set()
        # The time at which each was carried out, and its data.
        self.requests = []
        self.clients = set()
        self.port = 0
        self._threads = []

    def start(self):
        self._server = socket.create_server(("127.0.0.1", self.port))
        self.port = self._server.getsockname()[1]
        self._spawn(self._accept)

    def stop(self):
        for open_socket in (self._server, *self.clients):
            with suppress(OSError):
                open_socket.shutdown(socket.SHUT_RDWR)
        self.reachable.set()
        while self._threads:
            self._threads.pop(0).join()
            for client in list(self.clients):
                with suppress(OSError):
                    client.shutdown(socket.SHUT_RDWR)

    def take(self):
        taken, self.requests = self.requests, []
        return [data for _, data in taken]

    def _spawn(self, target, *args):
        thread = Thread(target=target, args=args, daemon=True)
        self._threads.append(thread)
        thread.start()

    def _accept(self):
        with self._server, suppress(OSError):
            while True:
                client, _ = self._server.accept()
                client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self.clients.add(client)
                self._spawn(self._serve, client)

    def _serve(self, client):
        with client, client.makefile("rb") as stream, suppress(OSError):
            while stream.read(1) == b"\0":
                size, kind = read_varint(stream), read_varint(stream)
                request = MESSAGE_TYPE_TO_PROTO[kind].FromString(stream.read(size))
                if self.wants_encryption:
                    client.sendall(b"\x01\x00\x13\x01Bad indicator byte")
                    continue
                for reply in self._answer(request):
                    body = reply.SerializeToString()
                    header = b"\0" + varint(len(body)) + varint(TYPES[type(reply)])
                    client.sendall(header + body)
        self.clients.discard(client)

    def _answer(self, request):
        match request:
            case api.HelloRequest():
                yield api.HelloResponse(
                    api_version_major=1, api_version_minor=14, name=self.name
                )
            case api.PingRequest():
                yield api.PingResponse()
            case api.DeviceInfoRequest():
                yield api.DeviceInfoResponse(
                    name=self.name, mac_address=self.mac.upper()
                )
            case api.ListEntitiesRequest():
                arguments = [
                    {"name": "address", "type": api.SERVICE_ARG_TYPE_INT},
                    {"name": "data", "type": api.SERVICE_ARG_TYPE_STRING},
                ]
                for name in self.actions:
                    yield api.ListEntitiesServicesResponse(name=name, args=arguments)
                yield api.ListEntitiesDoneResponse()
            case api.ExecuteServiceRequest():
                self.reachable.wait()
                time.sleep(self.round_trip / 2)
                error = self._perform(request.args[0].int_, request.args[1].string_)
                time.sleep(self.round_trip / 2)
                yield api.ExecuteServiceResponse(
                    call_id=request.call_id, success=not error, error_message=error
                )

    def _perform(self, address, data):
        self.requests.append((time.monotonic(), data))
        if self.bus_error:
            return f"bus error {self.bus_error}"
        if data == "read":
            return "" if address in self.readable else "not acknowledged"
        payload, length = bytes.fromhex(data), MESSAGE_LENGTHS[address]
        if len(payload) % length or len(payload) > 192:
            return "wrong length"
        if (chip := self.chips.get(address)) is None:
            return "not acknowledged"
        for start in range(0, len(payload), length):
            chip.receive(payload[start : start + length])
            chip.stop()
        return ""


def announce(hass, device, title="Hallway", **data):
    """Give Home Assistant what its ESPHome integration would have for a device."""
    entry = MockConfigEntry(
        domain="esphome",
        title=title,
        unique_id=device.mac,
        data={
            "host": "127.0.0.1",
            "port": device.port,
            "password": "",
            "noise_psk": "",
            "device_name": device.name,
            **data,
        },
    )
    entry.add_to_hass(hass)
    dr.async_get(hass).async_get_or_create(
        config_entry_id=entry.entry_id, connections={("mac", device.mac)}, name=title
    )
    for action in device.actions:
        name = f"{device.name.replace('-', '_')}_{action}"
        hass.services.async_register("esphome", name, lambda call: None)
    return entry
