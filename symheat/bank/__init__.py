"""Exercise files read and checked; variants drawn."""
