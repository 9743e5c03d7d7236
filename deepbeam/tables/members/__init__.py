"""The whole member that stands for a row of a table of tests."""
