"""One small network in every format."""

import gzip
import io
import re
import zipfile

import pytest

WEIGHTS = {("1", "2"): 5, ("2", "3"): 7, ("1", "3"): 20, ("3", "4"): 0}

SAMPLES = {
    "edges": "source,target,weight\n1,2,5\n2,3,7\n1,3,20\n3,4,0\n",
    "dimacs": "c roads\np sp 4 5\na 1 2 5\na 2 1 6\na 2 3 7\na 1 3 20\na 3 4 0\n",
    "mtx": """%%MatrixMarket matrix coordinate real symmetric
% roads
4 4 4
2 1 5.0
3 2 7
3 1 2e1
4 3 .0
""",
    "metis": "% roads\n4 4 1\n2 5 3 20\n1 5 3 7\n1 20 2 7 4 0\n3 0\n",
    "tntp": """<NUMBER OF NODES> 4
<NUMBER OF LINKS> 4
<END OF METADATA>

~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\t;
\t1\t2\t900\t5\t1\t;
\t2\t3\t900\t7\t1\t;
\t1\t3\t900\t20\t1\t;
\t3\t4\t900\t0\t1\t;
""",
    "counted": "4 4\n1 2 5\n2 3 7\n1 3 20\n3 4 0\n",
    "lgl": "# 1\n2 5.0\n3 20\n# 2\n3 7\n# 3\n4 0\n",
    "pajek": """% roads
*Vertices 4
1 "Zürich" 0.1 0.2
2
*Arcs
1 2 5 c Blue
*Edges 3
2 3 7
1 3 20
3 4 0
""",
    "dot": """/* roads */ graph "the roads" {
  1 [label="Zürich", pos="3,4!"]
  1 -- 2 [weight=5]; 2 -- 3 [color=red weight="7"]
  subgraph far { edge [weight=20]; 1 -- 3 }
  3:east -- 4 [weight=0]
}
""",
    "gml": """Creator "a test"
graph [
  node [ id 1 label "Zürich" Longitude 8.5 Latitude 47.4 ]
  node [ id 2 label "K&#246;ln" Longitude 7.0 Latitude 50.9 ]
  node [ id 3 ]
  node [ id 4 ]
  edge [ source 1 target 2 weight 5 ]
  edge [ source 1 target 2 weight 6 ]
  edge [ source 2 target 3 weight "7" ]
  edge [ source 1 target 3 weight 20 ]
  edge [ source 3 target 4 weight 0 ]
]
""",
    "graphml": """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="n" for="node" attr.name="name" attr.type="string"/>
  <key id="w" for="edge" attr.name="Length" attr.type="string"><default>0</default></key>
  <graph edgedefault="directed">
    <node id="1"><data key="n">Zürich</data></node>
    <node id="2"/><node id="3"/><node id="4"/>
    <edge source="1" target="2"><data key="w">5</data></edge>
    <edge source="2" target="3"><data key="w">7</data></edge>
    <edge source="1" target="3"><data key="w">20.0</data></edge>
    <edge source="3" target="4"/>
  </graph>
</graphml>
""",
    "gexf": """<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz" version="1.3">
  <graph defaultedgetype="undirected">
    <nodes>
      <node id="1" label="Zürich"><viz:position x="3" y="4"/></node>
      <node id="2"/><node id="3"/><node id="4"/>
    </nodes>
    <edges>
      <edge source="1" target="2" weight="5"/>
      <edge source="2" target="3" weight="7"/>
      <edge source="1" target="3" weight="20"/>
      <edge source="3" target="4" weight="0"/>
    </edges>
  </graph>
</gexf>
""",
    "json": """{"nodes": [{"id": 1, "name": "Zürich", "pos": [3, 4]},
  {"id": 2}, {"id": 3}, {"id": 4}],
 "links": [{"source": 1, "target": 2, "dist": 5},
  {"source": 2, "target": 3, "dist": "7"},
  {"source": 1, "target": 3, "dist": 20.0},
  {"source": 3, "target": 4, "dist": 0}]}
""",
}

# These two cannot hold a weight of 0.
MATRIX = ",Zürich,b,c,d\nZürich,0,5,20,0\nb,5,0,7,0\nc,20,7,0,1\nd,0,0,1,0\n"
SIF = "Zürich pp b c\nb pd c\nc pp d\n"

MIN_COST_FLOW = "p min 3 2\nn 1 4\nn 3 -4\na 1 2 0 9 5\na 2 3 0 9 7\n"
TRIPS = """<NUMBER OF ZONES> 3
<TOTAL OD FLOW> 10.3
<END OF METADATA>

Origin 1
  2 : 0.1;  3 : 8.0;
Origin 2
  1 : 2.0;  3 : 0.2;
"""

SAVES = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines around": lambda text: f"\n\n{text}\n\n".encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode(), mtime=0),
}


def zipped(files, method=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def workbook(**sheets):
    book, content = pytest.importorskip("openpyxl").Workbook(write_only=True), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def weights_of(graph):
    return {tuple(sorted(ends)): weight for *ends, weight in graph.edges(data="weight")}


def counts_of(loaded):
    return {note.kind: note.count for note in loaded.notes}


def advised(error):
    """The options that an error offers, each as keywords of `load`."""
    offers = re.findall(r"--(columns|format) '?([\w,]+)", str(error))
    return [{option: value} for option, value in offers]


def lines(text):
    """A file in one line of a test, with `/` for each line end."""
    return text.replace(" / ", "\n") + "\n"


def edges_of(loaded):
    """The edges as `a-b:7 b-c:2`, sorted."""
    edges = sorted(weights_of(loaded.graph).items())
    return " ".join(f"{tail}-{head}:{weight}" for (tail, head), weight in edges)
