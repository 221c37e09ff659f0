"""One module for each basis, and the formulas behind them."""
