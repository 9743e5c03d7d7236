"""The parts of a member as meshes with their data, for pyvista and for ParaView."""
