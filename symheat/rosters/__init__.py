"""Spreadsheets and class lists, however they were saved."""
