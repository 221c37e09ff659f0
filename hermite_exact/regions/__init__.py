"""Private layer: the stable region of several parameters, and its picture."""
