"""Private layer: the matrix inequality of a plant, design tasks and certificates."""
