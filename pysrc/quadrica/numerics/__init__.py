"""Numbers: formulas, roots, frames, and the one policy on precision."""
