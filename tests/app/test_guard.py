"""The server answers this computer's own pages, and no others."""

import http.client
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import pytest

SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport="
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}
DOORS = {
    "page": ("/", {}, 200),
    "script": ("/charts.js", {}, 200),
    "polling": (SOCKET + "polling", {}, 200),
    "websocket": (SOCKET + "websocket", UPGRADE, 101),
}


def answer(address, path, headers, method="GET"):
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=120)
    try:
        connection.request(method, path, headers=headers)
        return connection.getresponse()
    finally:
        connection.close()


@pytest.mark.parametrize("door", DOORS)
def test_a_foreign_host_or_origin_is_refused(address, door):
    path, headers, welcome = DOORS[door]
    port = urlsplit(address).port
    for own in ({"Origin": address}, {"Host": f"localhost:{port}"}):
        assert answer(address, path, headers | own).status == welcome
    for foreign in (
        {"Host": f"other.invalid:{port}"},
        {"Host": f"other.invalid:{port}", "Origin": f"http://other.invalid:{port}"},
        {"Host": f"127.0.0.1.other.invalid:{port}"},
        {"Origin": "http://other.invalid"},
        {"Origin": f"{address}0"},
        {"Origin": "null"},
    ):
        assert answer(address, path, headers | foreign).status == 403, foreign


def test_an_oversized_body_is_refused_before_it_is_read(address):
    path = "/_nicegui/client/any/upload/1"
    assert answer(address, path, {"Content-Length": "30000000"}, "POST").status == 413
    assert answer(address, path, {"Transfer-Encoding": "chunked"}, "POST").status == 411


def test_the_page_may_load_nothing_from_elsewhere_nor_be_framed(address):
    policy = answer(address, "/", {}).getheader("Content-Security-Policy")
    assert "default-src 'self'" in policy
    assert "frame-ancestors 'none'" in policy


def test_it_listens_on_loopback_only():
    from halieut.app.server import _listen

    with _listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_a_port_that_cannot_be_had_gets_a_message(command):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for port in (taken.getsockname()[1], 70000):
            status, _output, errors = command("app", "--no-browser", "--port", port)
            assert status == 2
            assert f"Port {port} is taken or not allowed" in errors


def test_help_does_not_load_the_app():
    code = "import sys; from halieut.cli.main import main; main(['app', '--help']);"
    code += "assert not {'nicegui', 'numpy'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)
