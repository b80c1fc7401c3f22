"""An exam for a class: its file, its build and its manifest."""
