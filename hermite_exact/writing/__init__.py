"""Private layer: exact values as text, LaTeX, floats, JSON and SymPy expressions."""
