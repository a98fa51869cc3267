"""What the meshers of all kinds share: indexed triangles (triangles.py) and their orientation (orientation.py)."""
