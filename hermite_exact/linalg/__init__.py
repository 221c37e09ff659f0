"""Private layer: products and elimination, with FLINT's matrices where they apply."""
