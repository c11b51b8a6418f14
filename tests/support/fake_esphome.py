"""An ESPHome device with our package, on loopback, speaking the real API.

tests/e2e/test_esphome.py holds the real package to the same answers.
"""

from base64 import b64decode
from contextlib import suppress
import socket
import struct
from threading import Event, Thread
import time
from typing import NamedTuple

from aioesphomeapi import MESSAGE_TYPE_TO_PROTO, api_pb2 as api
from cryptography.exceptions import InvalidTag
from noise.connection import NoiseConnection
from pytest_homeassistant_custom_component.common import MockConfigEntry

from homeassistant.helpers import device_registry as dr

TYPES = {message: number for number, message in MESSAGE_TYPE_TO_PROTO.items()}
MESSAGE_LENGTHS = {0x1B: 3, 0x1C: 2, 0x1D: 2}


class Outcomes(NamedTuple):
    """ESPHome's error codes for a read, a write of nothing and a write of data."""

    read: int
    probe: int
    write: int


class Platform(NamedTuple):
    unanswered: Outcomes
    sda_held_low: Outcomes


# From ESPHome's i2c_bus_esp_idf.cpp and i2c_bus_arduino.cpp, and the Wire library of
# each Arduino core. 2 is "not acknowledged", 3 a timeout and 6 an unknown error.
PLATFORMS = {
    "esp32": Platform(Outcomes(2, 2, 2), Outcomes(3, 3, 3)),
    "esp8266": Platform(Outcomes(3, 2, 2), Outcomes(3, 6, 6)),
    # It sends an empty write in software, and mistakes a low SDA for an acknowledgment.
    "rp2040": Platform(Outcomes(3, 2, 6), Outcomes(3, 0, 6)),
}


def varint(number):
    """Encode a number as protobuf does: seven bits to a byte, the lowest first."""
    high, low = divmod(number, 0x80)
    if not high:
        return bytes([low])
    return bytes([low | 0x80]) + varint(high)


def read_varint(stream):
    (byte,) = stream.read(1)
    number = byte & 0x7F
    if byte & 0x80:
        number |= read_varint(stream) << 7
    return number


def read_frame(stream):
    """Return the next frame of an encrypted connection."""
    if len(header := stream.read(3)) < 3:
        raise ConnectionError
    return stream.read(int.from_bytes(header[1:]))


def frame(body):
    return b"\1" + len(body).to_bytes(2) + body


class FakeESPHome:
    def __init__(
        self, name="hallway-leds", mac="98:35:69:ab:f6:79", platform="esp32", key=""
    ):
        self.name = name
        self.mac = mac
        self.key = key
        self.platform = PLATFORMS[platform]
        self.actions = ["ltc32xx_v1"]
        self.chips = {}
        self.readable = set()
        self.is_bus_broken = False
        self.round_trip = 0
        # While this is cleared, requests are held up as on failing Wi-Fi.
        self.reachable = Event()
        self.reachable.set()
        # For each request, the time at which it was carried out and its data.
        self.requests = []
        self.clients = set()
        self.connections_ever = 0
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
        """Return the data of the requests since the last call."""
        taken = self.requests
        self.requests = []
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
                self.connections_ever += 1
                self._spawn(self._serve, client)

    def _serve(self, client):
        with client, client.makefile("rb") as stream, suppress(OSError):
            # The first byte tells whether the client encrypts.
            indicator = stream.peek(1)[:1]
            if self.key and indicator == b"\1":
                self._speak_noise(client, stream)
            elif self.key:
                client.sendall(frame(b"\1Bad indicator byte"))
            elif indicator == b"\0":
                self._speak_plain(client, stream)
            else:
                client.sendall(b"\0Bad indicator byte")
            stream.read()
        self.clients.discard(client)

    def _speak_plain(self, client, stream):
        while stream.read(1) == b"\0":
            size = read_varint(stream)
            kind = read_varint(stream)
            for number, body in self._replies(kind, stream.read(size)):
                client.sendall(b"\0" + varint(len(body)) + varint(number) + body)

    def _speak_noise(self, client, stream):
        noise = NoiseConnection.from_name(b"Noise_NNpsk0_25519_ChaChaPoly_SHA256")
        noise.set_as_responder()
        noise.set_psks(b64decode(self.key))
        hello = read_frame(stream)
        noise.set_prologue(b"NoiseAPIInit" + len(hello).to_bytes(2) + hello)
        noise.start_handshake()
        mac = self.mac.replace(":", "")
        client.sendall(frame(f"\1{self.name}\0{mac}\0".encode()))
        try:
            noise.read_message(read_frame(stream)[1:])
        except InvalidTag:
            client.sendall(frame(b"\1Handshake MAC failure"))
            return
        client.sendall(frame(b"\0" + noise.write_message()))
        while True:
            message = noise.decrypt(read_frame(stream))
            kind = int.from_bytes(message[:2])
            for number, body in self._replies(kind, message[4:]):
                header = struct.pack(">HH", number, len(body))
                client.sendall(frame(noise.encrypt(header + body)))

    def _replies(self, kind, body):
        for reply in self._answer(MESSAGE_TYPE_TO_PROTO[kind].FromString(body)):
            yield TYPES[type(reply)], reply.SerializeToString()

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
        """Do what the package's action does. Return its error, or "" for success."""
        self.requests.append((time.monotonic(), data))
        if self.is_bus_broken:
            return error_for(data, self.platform.sda_held_low)
        unanswered = error_for(data, self.platform.unanswered)
        if data == "read":
            return "" if address in self.readable else unanswered
        payload = bytes.fromhex(data)
        length = MESSAGE_LENGTHS[address]
        if len(payload) % length or len(payload) > 192:
            return "wrong length"
        if (chip := self.chips.get(address)) is None:
            return unanswered
        for start in range(0, len(payload), length):
            chip.receive(payload[start : start + length])
            chip.stop()
        return ""


def error_for(data, outcomes):
    """Return the package's error text for a read, an empty write or a write."""
    code = {"read": outcomes.read, "": outcomes.probe}.get(data, outcomes.write)
    return {0: "", 2: "not acknowledged"}.get(code, f"bus error {code}")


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
            "noise_psk": device.key,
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
