"""Links and cookies over HTTP, with a stand-in for Streamlit's page."""

import http.client
import json
import re
import socket
import threading
from contextlib import closing
from http.cookies import SimpleCookie
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest
import uvicorn
from starlette.applications import Starlette
from starlette.responses import HTMLResponse
from starlette.routing import Route

from tests.cases import line
from trpcore.cli import main
from trpcore.store.database import owner_of, usual_store
from trpcore.store.links import find_link, new_token
from trpcore.store.visitors import repository_of
from trpcore.ui.routes import middleware, routes


@pytest.fixture(scope="module")
def ask():
    page = Route("/", lambda request: HTMLResponse("Home"), methods=["GET", "POST"])
    app = Starlette(routes=[*routes(), page], middleware=middleware())
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, ws="none"))

    def ask(path, method="GET", headers=(), **cookies):
        jar = {"Cookie": "; ".join(f"{name}={value}" for name, value in cookies.items())}
        with closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
            connection.request(method, path, headers=jar | dict(headers))
            answer = connection.getresponse()
            text, header = answer.read().decode(), answer.headers.get("Set-Cookie", "")
        given = SimpleCookie(header.partition(";")[0])
        kept = {name: cookie.value for name, cookie in given.items()}
        return SimpleNamespace(status=answer.status, headers=answer.headers, text=text, kept=kept)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        yield ask
        server.should_exit = True
        thread.join()


@pytest.fixture(autouse=True)
def empty_store(tmp_path, monkeypatch):
    monkeypatch.setenv("TRP_DATA_DIR", str(tmp_path))


def visitor_with(name):
    token = new_token()
    return token, repository_of(token).add(line(name=name)).key


def names(token):
    return [entry.name for entry in repository_of(token).entries()]


def test_a_page_sets_the_cookie_and_renews_that_of_release_0_2(ask):
    first = ask("/")
    assert first.headers["Set-Cookie"].endswith("Max-Age=34560000; HttpOnly; SameSite=Lax")
    assert ask("/", **first.kept).kept == first.kept != ask("/").kept
    assert ask("/", headers={"X-Forwarded-Proto": "https"}).headers["Set-Cookie"].endswith("Secure")
    assert ask("/", "POST").kept == {}


def test_a_token_from_the_local_storage_never_replaces_one_that_has_work(ask):
    (earlier, _), (present, _) = visitor_with("Earlier"), visitor_with("Present")
    request = "/_trp/earlier-token", "POST", {"X-Trp-Token": earlier}
    assert ask(*request, trp_workspace=new_token()).kept == {"trp_workspace": earlier}
    refused = ask(*request, trp_workspace=present)
    assert (refused.kept, json.loads(refused.text)["in_cookie"]) == ({}, False)


def test_a_link_moves_its_token_out_of_the_address_and_stays_out_of_referrers(ask):
    owner, key = visitor_with("Storm")
    links = repository_of(owner).links(key)
    earlier, token = links.make("edit"), links.make("view")
    opened = ask(f"/s/{token}", trp_links=earlier)
    link = find_link(usual_store(), token)
    assert opened.headers["Location"] == f"../briefing?scenario=shared-{link.id}"
    assert opened.kept == {"trp_links": f"{token}.{earlier}"}
    links.revoke(link.digest)
    dead = [ask(f"/s/{token}"), ask("/s/mistyped"), ask(f"/s/{earlier}/other")]
    assert {(each.status, each.text) for each in dead} == {(404, dead[0].text)}
    for answer in (opened, *dead):
        assert answer.headers["Referrer-Policy"] == "no-referrer"
        assert answer.headers["Cache-Control"] == "no-store"


@pytest.mark.parametrize("role", ["view", "edit", "crew"])
def test_no_link_to_a_scenario_opens_the_workspace(ask, role):
    owner, key = visitor_with("Storm")
    token = repository_of(owner).links(key).make(role, crew="crew")
    assert ask(f"/s/{token}", "POST", trp_workspace=new_token()).status == 404
    assert names(token) == []


def test_a_workspace_opens_on_another_device_which_keeps_a_way_back(ask):
    (owner, _), (laptop, _) = visitor_with("<b>Storm</b>"), visitor_with("Laptop's")
    links = repository_of(owner).links()
    token = links.make("workspace")
    offer = ask(f"/s/{token}", trp_workspace=laptop)
    assert ("&lt;b&gt;Storm" in offer.text, offer.kept) == (True, {"trp_workspace": laptop})
    assert ask(f"/s/{token}", "POST").status == 403
    entered = ask(f"/s/{token}", "POST", trp_workspace=laptop)
    links.revoke(owner_of(token))
    assert names(entered.kept["trp_workspace"]) == ["<b>Storm</b>"]
    assert ask(f"/s/{entered.kept['trp_workspace']}").status == 404
    (back,) = re.findall(r'href="([\w-]{43})"', entered.text)
    assert names(ask(f"/s/{back}", "POST", **entered.kept).kept["trp_workspace"]) == ["Laptop's"]


def workspaces(capsys, *arguments):
    with pytest.raises(SystemExit) as ended:
        main(["workspaces", *arguments])
    printed = capsys.readouterr()
    return ended.value.code, printed.out + printed.err


def test_the_command_lists_each_workspace_with_a_link_that_opens_it(ask, capsys, tmp_path):
    assert "No work is saved" in workspaces(capsys)[1]
    assert list(tmp_path.iterdir()) == []
    visitor_with("First")
    visitor_with("Second")
    listed = json.loads(workspaces(capsys, "--json")[1])["workspaces"]
    assert [each["scenarios"] for each in listed] == [["Second"], ["First"]]
    entered = ask(urlsplit(listed[1]["link"]).path, "POST", trp_workspace=new_token())
    assert names(entered.kept["trp_workspace"]) == ["First"]
    assert '"Second"\nhttps://example.org/s/' in workspaces(capsys, "--url=https://example.org/")[1]
    assert workspaces(capsys, "--url=8501")[0] == 2
