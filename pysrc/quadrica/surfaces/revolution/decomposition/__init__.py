"""The fits of a surface of revolution."""
