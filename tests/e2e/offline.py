"""Runs a script cut off from other hosts. Usage: offline.py STAND_IN SCRIPT [ARG...].

A web request for https://host/path goes to STAND_IN/host/path instead, and any other
connection that would leave loopback is refused.
"""

import runpy
import sys

from aiohttp import ClientSession
from yarl import URL

LOOPBACK = ("127.0.0.1", "::1", "localhost")


def divert_web_requests(stand_in):
    request = ClientSession._request

    def diverted(session, method, url, **options):
        url = URL(url)
        if url.host not in LOOPBACK:
            url = URL(f"{stand_in}/{url.host}{url.raw_path_qs}", encoded=True)
        return request(session, method, url, **options)

    ClientSession._request = diverted


def refuse_other_hosts(event, arguments):
    match event, arguments:
        case "socket.connect" | "socket.sendto", (_, (host, *_)):
            pass
        case "socket.getaddrinfo", (str(host), *_):
            pass
        case _:
            return
    if host not in LOOPBACK:
        raise OSError(f"{host} is not on loopback")


if __name__ == "__main__":
    _, stand_in, *sys.argv = sys.argv
    divert_web_requests(stand_in)
    sys.addaudithook(refuse_other_hosts)
    runpy.run_path(sys.argv[0], run_name="__main__")
