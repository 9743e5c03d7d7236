"""The combinations of load: what may come, go or move, and the patterns worth a run."""
