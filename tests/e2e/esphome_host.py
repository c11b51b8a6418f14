"""ESPHome's Linux program, with the project's simulated chips on its bus."""

from contextlib import contextmanager, suppress
import errno
from importlib.util import module_from_spec, spec_from_file_location
import os
from pathlib import Path
import signal
import socket
import subprocess
import sys
from threading import Thread
import time

PORT = 6053


def load_simulators():
    """Import the simulator alone: the package around it needs Home Assistant."""
    path = Path(__file__).parents[2] / "custom_components/ltc32xx/simulator/__init__.py"
    spec = spec_from_file_location("simulator", path)
    module = sys.modules["simulator"] = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module.SIMULATORS


SIMULATORS = load_simulators()


def wait_until(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


class ESPHomeHost:
    def __init__(self, build, folder):
        self.chips = {}
        self.readable = set()
        self.messages = []
        self._build, self._folder = build, folder
        self._bus = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        self._bus.bind(str(folder / "bus"))
        self._bus.listen()

    def wire(self, model, address):
        self.chips[address] = SIMULATORS[model](time.monotonic)
        return self.chips[address]

    def start(self):
        environment = os.environ | {
            "LD_PRELOAD": str(self._build / "i2c_dev.so"),
            "I2C_SOCKET": self._bus.getsockname(),
            "ESPHOME_PREFDIR": str(self._folder),
        }
        with (self._folder / "output.log").open("ab") as output:
            self._process = subprocess.Popen(
                [self._build / "program"], env=environment, stdout=output
            )
        self._bus.settimeout(30)
        self._thread = Thread(target=self._serve, args=[self._bus.accept()[0]])
        self._thread.start()
        wait_until(self._listens)

    @contextmanager
    def silent(self):
        """Answer nothing and close nothing, like a device whose Wi-Fi has failed."""
        self._process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self._process.send_signal(signal.SIGCONT)

    def kill(self):
        self._process.kill()
        self._process.wait()
        self._thread.join()

    def close(self):
        self.kill()
        self._bus.close()

    def connections(self):
        """Return how many clients the program has."""
        rows = map(str.split, Path("/proc/self/net/tcp").read_text().splitlines())
        return sum(r[2].endswith(f":{PORT:X}") and r[3] == "01" for r in rows)

    def _listens(self):
        with suppress(OSError), socket.create_connection(("127.0.0.1", PORT)):
            return True

    def _serve(self, program):
        with program, suppress(ConnectionError):
            while packet := program.recv(256):
                acknowledged = self._transfer(packet[0], packet[1], packet[2:])
                program.send(bytes([0 if acknowledged else errno.ENXIO]))

    def _transfer(self, address, is_read, message):
        if is_read:
            return address in self.readable
        if (chip := self.chips.get(address)) and message:
            self.messages.append(message.hex())
            chip.receive(message)
            chip.stop()
        return chip is not None
