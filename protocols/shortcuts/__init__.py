"""Part-wise aggregation: parts claim shortcuts, flood them, and keep the flood's timetable."""
