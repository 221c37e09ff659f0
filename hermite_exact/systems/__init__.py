"""Private layer: plants and their closed loops."""
