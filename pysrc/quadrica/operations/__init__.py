"""What can be asked of a surface."""
