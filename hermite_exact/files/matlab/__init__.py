"""MATLAB scripts, read by following their values. Nothing is executed."""
