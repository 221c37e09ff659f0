"""All floating point. It only proposes; proofs come afterwards."""
