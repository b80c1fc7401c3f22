"""Builds for the screen: the practice page and the Moodle file."""
