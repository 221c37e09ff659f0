"""Private layer: .mat, .npz, CSV and MATLAB text, in and out."""
