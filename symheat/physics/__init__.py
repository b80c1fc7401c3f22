"""The heat equation, the geometries it is solved in, and the laws of the elements."""
