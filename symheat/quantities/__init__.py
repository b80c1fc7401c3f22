"""Numbers and units read and rounded; arithmetic text parsed."""
