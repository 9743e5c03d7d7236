"""CSV files and workbooks: their cells as text, read and written."""
