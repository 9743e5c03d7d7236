"""The member as the checks see it, read from its model file."""
