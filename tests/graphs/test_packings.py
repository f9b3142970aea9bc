import gzip
import zipfile

import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import load, text
from tests.graphs.samples import SAMPLES, WEIGHTS, weights_of, zipped

EDGES = SAMPLES["edges"]
CLUTTER = ["README.txt", "data/", "__MACOSX/data/._roads.csv", ".DS_Store", "LICENSE", "map.png"]


@pytest.mark.parametrize("format", SAMPLES)
def test_the_one_network_among_clutter(saved, format):
    archive = zipped({**dict.fromkeys(CLUTTER, "a b\n"), "data/roads.dat": SAMPLES[format]})
    loaded = load(saved(archive))
    assert weights_of(loaded.graph) == WEIGHTS
    assert "'data/roads.dat'" in loaded.notes[0].text


@pytest.mark.parametrize(
    "content",
    [
        zipped({"roads.gml": SAMPLES["gml"], "roads.txt": "Roads of the north"}),
        zipped({"roads.csv.gz": gzip.compress(EDGES.encode())}),
        gzip.compress(zipped({"roads.csv": EDGES})),
        zipped({"roads.lgl": SAMPLES["lgl"].replace("5.0", "5")}),
        zipped({"info.txt": EDGES}),
    ],
    ids=["described", "gzip in zip", "zip in gzip", "the inner name counts", "alone"],
)
def test_other_archives(saved, content):
    assert weights_of(load(saved(content)).graph) == WEIGHTS


def with_password(archive):
    at = archive.index(b"PK\x01\x02") + 8
    return archive[:at] + b"\1" + archive[at + 1 :]


def nested(depth):
    return zipped({"inner": nested(depth - 1)}) if depth else EDGES


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped({"a.csv": EDGES, "b.csv": EDGES}), "several files .* 'a.csv', 'b.csv'"),
        (zipped(dict.fromkeys(CLUTTER, "text")), "no network: it has 'README.txt'"),
        (zipped({}), "no network"),
        (zipped({"a.csv": EDGES})[:-30], "zip archive is damaged or cut short"),
        (with_password(zipped({"a.csv": EDGES})), "'a.csv' has a password"),
        (zipped({"a.csv": EDGES}, zipfile.ZIP_BZIP2), "packed in an unusual way"),
        (zipped({"META-INF/manifest.xml": "<a/>"}), "OpenDocument"),
        (zipped({"a.csv": "1 2\n" * 2**22}), "grows more than the limit"),
        (zipped({"a.gz": gzip.compress(b"1 2\n" * 2**22)}), "grows more than the limit"),
        (zipped({"a.gml": "graph [ " * 200}), "deeper than the limit of 100"),
        (nested(4), "deeper than the limit of 3"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_archive_that_is_refused(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        load(saved(content))


@pytest.mark.parametrize(
    "content",
    [
        zipped({"a.csv": EDGES, "b.csv": EDGES}),
        zipped({"a.bin": bytes(99)}),
        b"%PDF-1.4",
        bytes(99),
    ],
    ids=["several", "binary inside", "foreign", "binary"],
)
def test_what_is_no_network_is_not_read_whole(saved, monkeypatch, content):
    monkeypatch.delattr(text, "read_all")
    with pytest.raises(InputError):
        load(saved(content))
