"""Figures, drawn from the model: sketches for the sheet, and plots for the solution."""
