"""Trials of a member, and what each says about its steel."""
