"""Where this server can be reached from, and what it was started with."""

import ipaddress
import socket
import sys
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import streamlit as st

from trpcore.formats.bundle import bundle_dir


def opening_file() -> str | None:
    """Return the scenario that was named on the server's command line, if any."""
    if Path(sys.argv[0]).name == "app.py" and len(sys.argv) > 1:
        return sys.argv[1]
    return None


def own_address() -> str:
    """Return the address at which a browser on the server's machine opens the dashboard."""
    host = st.get_option("server.address") or "localhost"
    if host in ("0.0.0.0", "::"):
        host = "127.0.0.1"
    elif ":" in host:
        host = f"[{host}]"
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    path = st.get_option("server.baseUrlPath").strip("/")
    return f"{scheme}://{host}:{st.get_option('server.port')}/{path}"


def is_only_local() -> bool:
    """Return whether the server listens on loopback alone, with no sign of a proxy in front."""
    return is_loopback(st.get_option("server.address")) and is_loopback(_host())


def network_addresses() -> list[str]:
    """Return the addresses at which other devices may reach the dashboard.

    That is the address that the visitor uses, unless it is loopback and the server also listens on
    the machine's networks.
    """
    url = urlsplit(st.context.url or "http://localhost/")
    above, _, last = url.path.rpartition("/")
    is_a_page = last in {page.stem for page in (bundle_dir() / "pages").iterdir()}  # Home has none.
    root = url._replace(path=above if is_a_page else url.path.rstrip("/"), query="")
    hosts = [] if is_only_local() or not is_loopback(_host()) else _own_hosts()
    port = f":{url.port}" if url.port else ""
    return [root._replace(netloc=host + port).geturl() for host in hosts] or [root.geturl()]


def _own_hosts() -> list[str]:
    """Return this machine's IPv4 addresses. 172.x comes last, as containers and tunnels use it."""
    cards, states = psutil.net_if_addrs(), psutil.net_if_stats()
    found = []
    for name, card in cards.items():
        if name in states and states[name].isup:
            found += [ipaddress.ip_address(a.address) for a in card if a.family == socket.AF_INET]
    hosts = (str(host) for host in found if not (host.is_loopback or host.is_link_local))
    return sorted(hosts, key=lambda host: host.startswith("172."))


def _host() -> str | None:
    """Return the host in the visitor's address bar."""
    return urlsplit(st.context.url or "").hostname


def is_loopback(host: str | None) -> bool:
    """Return whether the host is "localhost" or a loopback IP address."""
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False
