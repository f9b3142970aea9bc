import pytest
from hypothesis import HealthCheck, settings

from tests import samples

pytest_plugins = ["tests.hosts"]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture
def shared_graphs():
    if not samples.EXPECTED:
        pytest.skip("the sample networks in ../shared/graphs are absent")
    return samples.FOLDER
