"""`deepbeam view model.toml`: a window that follows a model file."""
