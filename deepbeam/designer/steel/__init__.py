"""Where bars can go, which ones fit there, and how they are laid."""
