import threading

from fuzzycore.ui.running.cache import Cache
from fuzzycore.ui.running.turns import Queue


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
        with queue.turn():
            entered.set()

    threading.Thread(target=visit, daemon=True).start()
    return entered


def test_a_visitor_waits_for_the_turn_before():
    queue = Queue(turn_seconds=60)
    with queue.turn():
        entered = second_visitor(queue)
        assert not entered.wait(0.1)
    assert entered.wait(20)


def test_a_slow_turn_lapses():
    queue = Queue(turn_seconds=0.01)
    with queue.turn():
        assert second_visitor(queue).wait(20)
