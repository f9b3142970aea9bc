"""A reader for each file format. Each gives a `Draft`, and `formats` chooses between them."""
