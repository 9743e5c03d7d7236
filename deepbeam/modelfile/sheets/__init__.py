"""CSV and xlsx files: their cells, and the columns of readings that a laboratory keeps in them."""
