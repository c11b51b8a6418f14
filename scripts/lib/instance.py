"""A real Home Assistant on loopback, with no onboarding and no password."""

from collections.abc import Callable, Sequence
from contextlib import closing, suppress
import json
from pathlib import Path
import re
import socket
import subprocess
import time
from typing import Any
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener

import websocket

HOST = "127.0.0.1"
LAUNCHER = Path(__file__).with_name("without_mdns.py")
# The first start installs the frontend and more.
START_TIMEOUT = 600

CONFIGURATION = """\
homeassistant:
  name: LTC32xx
  country: GB
  time_zone: UTC
  auth_providers:
    - type: trusted_networks
      trusted_networks: [127.0.0.1]
      allow_bypass_login: true
frontend:
config:
conversation:
diagnostics:
logbook:
"""
# The editors save to <key>s.yaml, which is read only if the configuration includes it.
EMPTY_EDITOR_FILES = {"automation": "[]\n", "scene": "[]\n", "script": "{}\n"}
USER = {
    # The recorder keeps only a user id that is a UUID, and the logbook needs it.
    "id": "de300000000000000000000000000001",
    "name": "Demo",
    "group_ids": ["system-admin"],
    "is_owner": True,
    "is_active": True,
    "system_generated": False,
}
MARKETPLACE = {
    "entry_id": "marketplace",
    "domain": "marketplace",
    "title": "Marketplace",
    "source": "system",
    "version": 1,
    "data": {},
}


class StartError(Exception):
    """Home Assistant did not come up."""


class Instance:
    """One configuration folder, its process and a client for its API."""

    def __init__(
        self, python: str, folder: Path, port: int, wrapper: Sequence[str | Path] = ()
    ) -> None:
        """Describe the instance, without starting it.

        `wrapper` is a script and its arguments. If given, it is run in place of the
        launcher, and gets the launcher's command line as further arguments.
        """
        self.folder = folder
        self.port = port
        self.url = f"http://{HOST}:{port}"
        self.output = folder / "output.log"
        self.process: subprocess.Popen[bytes] | None = None
        self._launch = [python, "-P", *wrapper, LAUNCHER]
        self._token = ""
        self._opener = build_opener(ProxyHandler({}))

    def seed(self, configuration: str = CONFIGURATION) -> None:
        """Fill the folder as onboarding would."""
        steps = ["user", "core_config", "analytics", "integration"]
        self._store("onboarding", 4, {"done": steps})
        empty = {"groups": [], "credentials": [], "refresh_tokens": []}
        self._store("auth", 1, {"users": [USER], **empty})
        (self.folder / "configuration.yaml").write_text(configuration)

    def disable_marketplace(self) -> None:
        """Keep the Marketplace from fetching its catalogue at the next start.

        Core adds and starts it unasked, unless it finds a disabled entry.
        """
        path = self.folder / ".storage" / "core.config_entries"
        if not path.exists():
            self._store(path.name, 1, {"entries": [MARKETPLACE]})
        stored = json.loads(path.read_text())
        for entry in stored["data"]["entries"]:
            if entry["domain"] == MARKETPLACE["domain"]:
                entry["disabled_by"] = "user"
        path.write_text(json.dumps(stored))

    def _include_editor_files(self) -> None:
        """Add what the editors need to the configuration, and keep all that it has."""
        path = self.folder / "configuration.yaml"
        for key, empty in EMPTY_EDITOR_FILES.items():
            saved = self.folder / f"{key}s.yaml"
            if not saved.exists():
                saved.write_text(empty)
            text = path.read_text()
            if not re.search(rf"^{key}:|{saved.name}", text, re.MULTILINE):
                path.write_text(f"{text.rstrip()}\n{key}: !include {saved.name}\n")

    def _store(self, key: str, version: int, data: dict[str, Any]) -> None:
        stored = {"key": key, "version": version, "data": data}
        (self.folder / ".storage").mkdir(parents=True, exist_ok=True)
        (self.folder / ".storage" / key).write_text(json.dumps(stored))

    def check_port(self) -> None:
        """Refuse a taken port: Home Assistant would fall back to every interface."""
        with socket.socket() as trial:
            trial.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            try:
                trial.bind((HOST, self.port))
            except OSError as error:
                raise StartError(f"Port {self.port}: {error.strerror}.") from error

    def start(self) -> None:
        """Start Home Assistant, and return once it is running."""
        self.check_port()
        if not (self.folder / "configuration.yaml").exists():
            self.seed()
        self._include_editor_files()
        # Stored, because `http:` in YAML holds for only five minutes unless a user
        # confirms it. After that Home Assistant would listen on every interface.
        self._store("http", 1, {"server_host": [HOST], "server_port": self.port})
        with self.output.open("ab") as output:
            self.process = subprocess.Popen(
                [*self._launch, "-c", ".", "--log-no-color"],
                cwd=self.folder,
                stdout=output,
                stderr=subprocess.STDOUT,
                # Otherwise Ctrl-C would signal it twice: directly, and through `stop`.
                process_group=0,
            )
        self._wait_until(self._log_in)
        self._wait_until(lambda: self.api("config")["state"] == "RUNNING")

    def _wait_until(
        self, ready: Callable[[], bool], failure: str = "did not start"
    ) -> None:
        assert self.process
        deadline = time.monotonic() + START_TIMEOUT
        while self.process.poll() is None and time.monotonic() < deadline:
            with suppress(OSError):
                if ready():
                    return
            time.sleep(0.2)
        raise StartError(f"Home Assistant {failure}. See {self.output}.")

    def stop(self) -> None:
        """Shut Home Assistant down in good order."""
        if self.process:
            self.process.terminate()
            self.process.wait()

    def _log_in(self) -> bool:
        """Log in as the owner. Raises an OSError while nothing answers yet."""
        providers = self._request("auth/providers", None)["providers"]
        if not any(provider["type"] == "trusted_networks" for provider in providers):
            raise StartError(
                "Home Assistant offers no login without a password. Either "
                f"{self.folder / 'configuration.yaml'} has lost the trusted_networks "
                f"provider, or it has an error. See {self.output}."
            )
        client = {"client_id": f"{self.url}/"}
        login = {"handler": ["trusted_networks", None], "redirect_uri": f"{self.url}/"}
        flow = self._request("auth/login_flow", json.dumps(client | login))
        if flow["type"] == "form":
            # Once there is a second user, Home Assistant asks who is logging in.
            choice = json.dumps(client | {"user": self._owner_id()})
            flow = self._request(f"auth/login_flow/{flow['flow_id']}", choice)
        grant = {"grant_type": "authorization_code", "code": flow["result"]}
        tokens = self._request("auth/token", urlencode(client | grant))
        self._token = tokens["access_token"]
        return True

    def _owner_id(self) -> str:
        """Read the owner's id from the folder, which an older demo may have made."""
        stored = json.loads((self.folder / ".storage" / "auth").read_text())
        users = stored["data"]["users"]
        return next(str(user["id"]) for user in users if user["is_owner"])

    def _request(
        self, path: str, body: str | None, method: str | None = None, **headers: str
    ) -> Any:
        data = None if body is None else body.encode()
        request = Request(f"{self.url}/{path}", data, headers, method=method)
        with self._opener.open(request, timeout=120) as response:
            return json.load(response)

    def api(
        self, path: str, data: dict[str, Any] | None = None, method: str | None = None
    ) -> Any:
        """Get from the REST API, or post data to it."""
        body = None if data is None else json.dumps(data)
        return self._request(
            f"api/{path}", body, method, Authorization=f"Bearer {self._token}"
        )

    def command(self, kind: str, **fields: Any) -> Any:
        """Send one websocket command and return its result."""
        url = f"ws://{HOST}:{self.port}/api/websocket"
        with closing(websocket.create_connection(url, http_no_proxy=[HOST])) as stream:
            stream.recv()  # auth_required
            stream.send(json.dumps({"type": "auth", "access_token": self._token}))
            stream.recv()  # auth_ok
            stream.send(json.dumps({"id": 1, "type": kind, **fields}))
            reply = json.loads(stream.recv())
        if not reply["success"]:
            raise RuntimeError(reply["error"])
        return reply["result"]

    def call(self, action: str, entity_id: str | list[str], **data: Any) -> None:
        """Perform an action."""
        self.api(
            f"services/{action.replace('.', '/')}", {"entity_id": entity_id, **data}
        )

    def flow(self, kind: str, handler: Any, *steps: dict[str, Any]) -> Any:
        """Answer a flow's menus and forms, leaving any last form at its defaults."""
        path = f"config/config_entries/{kind}"
        result = self.api(path, {"handler": handler})
        defaults: dict[str, Any] = {}
        for fields in (*steps, defaults):
            if result["type"] in ("form", "menu"):
                result = self.api(f"{path}/{result['flow_id']}", fields)
        if result["type"] != "create_entry":
            raise RuntimeError(result)
        return result

    def add_simulated_chip(self, model: str) -> str:
        """Add a chip and return its entry's id."""
        wiring: dict[str, Any] = {"bus": "simulator"}
        if model == "ltc3210_1":
            wiring = {"gpio_chip": "simulator", "enm_line": 0, "enc_line": 1}
        result = self.flow("flow", "ltc32xx", {"model": model}, wiring)
        return str(result["result"]["entry_id"])

    def lights(self) -> list[str]:
        """Return the lights that can be commanded."""
        return [
            state["entity_id"]
            for state in self.api("states")
            if state["entity_id"].startswith("light.")
            and state["state"] != "unavailable"
        ]

    def wait_for_lights(self, entity_ids: set[str]) -> None:
        """Wait for the reload that follows a change of wiring."""
        failure = f"lacks one of {', '.join(sorted(entity_ids))}"
        self._wait_until(lambda: entity_ids <= set(self.lights()), failure)

    def device_id(self, entry_id: str) -> str:
        """Return the id of an entry's chip."""
        return next(
            str(device["id"])
            for device in self.command("config/device_registry/list")
            if ["ltc32xx", entry_id] in device["identifiers"]
        )

    def entity_id(self, entry_id: str, key: str) -> str:
        """Return the id of one of a chip's entities, by a key such as "led1"."""
        return next(
            str(entity["entity_id"])
            for entity in self.command("config/entity_registry/list")
            if entity["unique_id"] == f"{entry_id}_{key}"
        )

    def pins(self, entry_id: str) -> dict[str, float]:
        """Return the mA at each pin of a simulated chip."""
        report = self.api(f"diagnostics/config_entry/{entry_id}")
        return dict(report["data"]["simulated_pins"])

    def show(self, views: list[dict[str, Any]]) -> None:
        """Make a dashboard of these views the one that opens."""
        path = "led-boards"
        dashboards = self.command("lovelace/dashboards/list")
        if not any(dashboard["url_path"] == path for dashboard in dashboards):
            self.command(
                "lovelace/dashboards/create",
                url_path=path,
                title="LED boards",
                icon="mdi:led-on",
            )
        self.command("lovelace/config/save", url_path=path, config={"views": views})
        self.command(
            "frontend/set_system_data", key="core", value={"default_panel": path}
        )
