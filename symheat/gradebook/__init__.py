"""A class marked against its build."""
