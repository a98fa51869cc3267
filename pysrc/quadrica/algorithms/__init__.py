"""Geometric algorithms. They ask a surface for circles, charts or quadrics, and never for its kind."""
