import gzip
import json
import re
from base64 import b64decode
from xml.etree import ElementTree

from congest_actors import run
from congest_actors.replay import Recorder
from congest_actors.replay.frames import Frame


def recorded(scenario, graph, *arguments, recorder=None, **options):
    recorder = recorder or Recorder()
    document = scenario(
        graph, *arguments, engine="direct", observers=[recorder], **options
    ).to_json()
    return recorder.page(document), document


def page_of(graph, program, recorder=None, **options):
    recorder = recorder or Recorder()
    run(graph, program, engine="direct", observers=[recorder], **options)
    return recorder.page()


def recording_in(html):
    return gzip.decompress(b64decode(re.search(r'id="recording"[^>]*>([^<]*)', html)[1]))


def frames_in(html):
    return [Frame.from_text(json.dumps(frame)) for frame in json.loads(recording_in(html))[1]]


def texts_in(svg):
    return {text.text for text in ElementTree.parse(svg).iterfind(".//{*}text")}
