"""Edge lists declare nothing. Three questions are asked in turn: is the first line a header
(`top.py`), does it count nodes and edges (`counts.py`), and where are the nodes (`ends.py`)?
"""
