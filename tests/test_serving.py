import io
import json
import runpy
import socket
import sys
import threading
import time
from contextlib import suppress
from unittest.mock import Mock

import pytest
from streamlit import config, net_util
from streamlit.web import bootstrap, cli
from streamlit.web.server.server_util import is_url_from_allowed_origins

from fuzzycore.cli import main
from fuzzycore.ui.running.cache import Cache
from fuzzycore.ui.running.queueing import SHARES, Queue, Share


def test_the_cache_forgets_what_was_used_longest_ago():
    cache = Cache(40)
    for key in "abcd":
        cache.put(key, key.upper(), 10)
    cache.get("a")
    cache.put("e", "E", 10)
    assert [cache.get(key) for key in "abcde"] == ["A", None, "C", "D", "E"]


def second_visitor(queue):
    entered = threading.Event()

    def visit():
        with queue.turn(Share()):
            entered.set()

    threading.Thread(target=visit, daemon=True).start()
    return entered


def test_a_visitor_waits_for_the_turn_before():
    queue = Queue(turn_seconds=60)
    with queue.turn(Share()):
        entered = second_visitor(queue)
        assert not entered.wait(0.1)
    assert entered.wait(20)


def test_a_slow_turn_lapses():
    queue = Queue(turn_seconds=0.01)
    with queue.turn(Share()):
        assert second_visitor(queue).wait(20)


def test_whoever_has_just_had_much_time_lets_the_others_go_first():
    queue, order, busy = Queue(turn_seconds=60), [], Share()
    busy.use(time.monotonic() - 1, time.monotonic())

    def visit(name, share):
        with queue.turn(share):
            order.append(name)

    arrivals = [("busy", busy), ("second", Share()), ("third", Share())]
    threads = [threading.Thread(target=visit, args=arrival) for arrival in arrivals]
    with queue.turn(Share()):
        for count, thread in enumerate(threads, 2):
            thread.start()
            while len(queue._waiting) < count:
                time.sleep(0.001)
    for thread in threads:
        thread.join(20)
    assert order == ["second", "third", "busy"]


def test_a_run_that_is_stopped_while_it_waits_does_not_fall_behind():
    queue, share, start = Queue(turn_seconds=60), Share(), time.monotonic()
    with suppress(InterruptedError), queue.turn(share), queue.aside(share):
        raise InterruptedError
    assert share.due <= start + (SHARES + 1) * (time.monotonic() - start)


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
def test_serving_on_every_address_asks_no_other_host(monkeypatch, capsys):
    """Everything that could start a server or reach the network is a mock."""
    start, outside = Mock(), Mock()
    monkeypatch.setattr("os.execv", lambda _, command: None)
    monkeypatch.setattr("subprocess.call", start)
    for name in ("get_external_ip", "get_internal_ip", "_make_blocking_http_get"):
        monkeypatch.setattr(net_util, name, outside)
    monkeypatch.setattr(socket.socket, "connect", outside)
    main(["--headless", "--address", "0.0.0.0"])
    options = {"server.address": "0.0.0.0", "server.headless": True, "server.enableCORS": True}
    option = config.get_option
    monkeypatch.setattr(config, "get_option", lambda key: options.get(key) or option(key))

    def serve(prog_name):
        bootstrap._print_url(False)
        assert not is_url_from_allowed_origins("http://elsewhere.invalid")
        assert is_url_from_allowed_origins("http://localhost:8501")

    monkeypatch.setattr(cli, "main", serve)
    runpy.run_module(start.call_args[0][0][2], run_name="__main__")
    assert "Local URL" in capsys.readouterr().out and not outside.called


def printed_in(page, model, tmp_path, monkeypatch, *flags):
    (path := tmp_path / "a.flp").write_text(model, "utf-8")
    streams = [io.TextIOWrapper(io.BytesIO(), page, write_through=True) for _ in range(2)]
    monkeypatch.setattr(sys, "stdout", streams[0])
    monkeypatch.setattr(sys, "stderr", streams[1])
    assert main(["solve", str(path), "--method", "crisp", *flags]) == 0
    return [stream.buffer.getvalue().decode(page) for stream in streams]


@pytest.mark.parametrize("page", ["cp1252", "cp437", "cp1251", "ascii"])
def test_our_signs_are_readable_in_a_code_page(page, tmp_path, monkeypatch):
    out, err = printed_in(page, "min -2 x\nx <= 4", tmp_path, monkeypatch)
    assert "Objective -8" in out and "\\" not in out and not err


def test_a_name_that_the_code_page_lacks_is_not_changed_silently(tmp_path, monkeypatch):
    model = "max stół + α + ώρα\nstół + α + ώρα <= 4"
    out, err = printed_in("cp1252", model, tmp_path, monkeypatch)
    assert "stó\\u0142" in out and "alpha" in out and "\\u03c1\\u03b1" in out and "utf-8" in err
    out, _ = printed_in("cp1252", model, tmp_path, monkeypatch, "--json")
    assert list(json.loads(out)["x"]) == ["stół", "α", "ώρα"]
