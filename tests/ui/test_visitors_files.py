"""A path or an address in a visitor's upload is only text: the server opens neither."""

import select
import socket
from contextlib import suppress

import pytest

from tests.cases import line
from trpcore.formats import File, Guesses, read, save
from trpcore.model import InputError

GRAPH = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="l" for="node" attr.name="label" attr.type="string"/><graph edgedefault="undirected">
<node id="a"><data key="l">&x;</data></node><node id="b"/><edge source="a" target="b"/>
</graph></graphml>"""
UPLOADS = {
    "alone": "PLACE",
    "in JSON": '"PLACE"',
    "an entity": f'<!DOCTYPE graphml [<!ENTITY x SYSTEM "PLACE">]>{GRAPH}',
    "a KML link": "<kml><NetworkLink><Link><href>PLACE</href></Link></NetworkLink></kml>",
}


@pytest.fixture
def private(tmp_path):
    save(line(name="private words"), tmp_path / "private.json")
    return tmp_path / "private.json"


@pytest.mark.parametrize("upload", UPLOADS)
def test_a_path_is_not_read(private, upload):
    for place in (str(private), private.as_uri()):
        file = File(str(private), UPLOADS[upload].replace("PLACE", place).encode())
        with pytest.raises(InputError) as refusal:
            read([file], Guesses(), "network")
        assert "private words" not in str(refusal.value)


@pytest.mark.parametrize("upload", UPLOADS)
def test_an_address_is_not_opened(upload):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/network.json"
        file = File(address, UPLOADS[upload].replace("PLACE", address).encode())
        with suppress(InputError):
            read([file], Guesses(), "network")
        callers, _, _ = select.select([listener], [], [], 0)
    assert callers == []
