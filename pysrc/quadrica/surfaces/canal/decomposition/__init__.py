"""The fits of a canal surface."""
