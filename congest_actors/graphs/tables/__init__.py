"""Rows, headings and numbers, as people and spreadsheets write them."""
