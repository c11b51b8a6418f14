"""Stands in for GitHub and the Marketplace's catalog. This checkout is the release.

A request's path starts with the host that it was meant for: see offline.py.
"""

from base64 import b64encode
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from io import BytesIO
import json
from pathlib import Path
from urllib.parse import urlsplit
from zipfile import ZipFile

from scripts.lib.instance import HOST

ROOT = Path(__file__).parents[2]
MANIFEST = json.loads((ROOT / "custom_components/ltc32xx/manifest.json").read_text())
REPOSITORY = "example/ltc32xx"
TAG = f"v{MANIFEST['version']}"
USER_CODE = "ABCD-1234"
DATE = "2026-12-01T00:00:00Z"
# With an empty catalog, the Marketplace offers no Add from link.
THEME = {
    "full_name": "example/theme",
    "description": "A theme",
    "etag_repository": "",
    "last_fetched": 0,
    "last_updated": DATE,
    "last_version": "1.0",
    "manifest": {},
}


def files_in(root):
    """Return files' contents by path, leaving out hidden folders and bytecode."""
    files = {}
    for folder, folders, names in root.walk():
        folders[:] = [f for f in folders if not f.startswith((".", "__pycache__"))]
        for path in (folder / name for name in names):
            files[str(path.relative_to(root))] = path.read_bytes()
    return files


def tree(files):
    folders = {str(folder) for path in files for folder in Path(path).parents[:-1]}
    return [
        {"path": path, "type": "blob" if path in files else "tree"}
        for path in sorted({*files, *folders})
    ]


def archive(files):
    content = BytesIO()
    with ZipFile(content, "w") as zipped:
        for path, data in files.items():
            zipped.writestr(f"ltc32xx-{MANIFEST['version']}/{path}", data)
    return content.getvalue()


def pages(files):
    """Return the answers that never change, by address."""
    api = f"api.github.com/repos/{REPOSITORY}"
    release = {"tag_name": TAG, "name": TAG, "published_at": DATE, "assets": []}
    answers = {
        "data-v2.hacs.xyz/integration/data.json": {},
        "data-v2.hacs.xyz/plugin/data.json": {},
        "data-v2.hacs.xyz/template/data.json": {},
        "data-v2.hacs.xyz/theme/data.json": {"1": THEME},
        "data-v2.hacs.xyz/removed/data.json": [],
        "data-v2.hacs.xyz/critical/data.json": [],
        "github.com/login/device/code": {
            "device_code": "device",
            "user_code": USER_CODE,
            "expires_in": 900,
            "interval": 1,
        },
        "api.github.com/rate_limit": {"resources": {"core": {"remaining": 5000}}},
        api: {
            "id": 3220,
            "full_name": REPOSITORY,
            "description": "LED drivers",
            "default_branch": "main",
            "pushed_at": DATE,
        },
        f"{api}/releases": [release | {"draft": False, "prerelease": False}],
        f"{api}/git/trees/{TAG}": {"tree": tree(files)},
        f"{api}/branches/main": {"commit": {"sha": "1" * 40}},
        f"github.com/{REPOSITORY}/archive/refs/tags/{TAG}.zip": archive(files),
    }
    for path, data in files.items():
        answers[f"raw.githubusercontent.com/{REPOSITORY}/{TAG}/{path}"] = data
        answers[f"{api}/contents/{path}"] = {"content": b64encode(data).decode()}
    return answers


class GitHub(ThreadingHTTPServer):
    def __init__(self):
        super().__init__((HOST, 0), Handler)
        self.url = f"http://{HOST}:{self.server_port}"
        self.pages = pages(files_in(ROOT))
        self._answer_login({"error": "authorization_pending"})

    def enter_code(self):
        """Do what the user does on GitHub to connect the Marketplace."""
        self._answer_login({"access_token": "token", "token_type": "bearer"})

    def _answer_login(self, answer):
        self.pages["github.com/login/oauth/access_token"] = answer


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path).path.removeprefix("/")
        found = address in self.server.pages
        page = self.server.pages.get(address, {"message": "Not Found"})
        self.send_response(HTTPStatus.OK if found else HTTPStatus.NOT_FOUND)
        if not isinstance(page, bytes):
            page = json.dumps(page).encode()
            self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(page)))
        self.end_headers()
        self.wfile.write(page)

    def do_POST(self):
        self.do_GET()

    def log_message(self, *_):
        pass
