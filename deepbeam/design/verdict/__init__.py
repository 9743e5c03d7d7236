"""The findings for a reader: in words, and as verify.json."""
