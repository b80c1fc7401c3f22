"""A variant as pages: notation, wording, templates and engines."""
