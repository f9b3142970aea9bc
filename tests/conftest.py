import signal

from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.hosts"]

# A script's background job ignores Ctrl-C, and so would the tests of Ctrl-C, for ever.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
