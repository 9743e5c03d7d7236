"""From an outline and its loads to bars that pass: a search over the checks of verify."""
