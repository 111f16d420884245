from functools import cache
from unittest.mock import patch

import pytest
from hypothesis import HealthCheck, settings
from streamlit.components.v2 import manifest_scanner

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

QUICK_SEEDS = 2


def pytest_collection_modifyitems(items):
    """A quick run tries only the first seeds of each random test."""
    for item in items:
        if hasattr(item, "callspec") and item.callspec.params.get("seed", 0) >= QUICK_SEEDS:
            item.add_marker("slow")


@pytest.fixture(scope="module")
def one_search_for_components():
    """Each AppTest reads every installed package's metadata, which takes longer than a page."""
    scan = cache(manifest_scanner.scan_component_manifests)
    with patch.object(manifest_scanner, "scan_component_manifests", scan):
        yield
