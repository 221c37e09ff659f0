"""Private layer: the public scalar, polynomial and matrix, with prove and compare."""
