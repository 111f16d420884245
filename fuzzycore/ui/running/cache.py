"""Results that are kept by their content."""

import threading
from collections import OrderedDict
from collections.abc import Hashable
from typing import Any


class Cache:
    """Shared by all visitors. It is keyed by content, so it only gives back what one could
    compute.
    """

    def __init__(self, capacity: int) -> None:
        self._capacity, self._load = capacity, 0
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Any:
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def put(self, key: Hashable, value: Any, weight: int) -> None:
        weight = min(weight, self._capacity // 4)
        with self._lock:
            self._load += weight - self._entries.pop(key, (None, 0))[1]
            self._entries[key] = (value, weight)
            while self._load > self._capacity:
                self._load -= self._entries.popitem(last=False)[1][1]
