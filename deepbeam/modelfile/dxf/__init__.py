"""Reading a DXF drawing. Import it only for a model that has one, as ezdxf is slow to load."""
