"""Private layer: the form, its entries, the cross-check and the scalings."""
