"""An author's tools: starting an exercise, stress-testing it, and the schemas for editors."""
