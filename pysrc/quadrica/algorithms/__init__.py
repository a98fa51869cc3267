"""Geometric algorithms. They ask a surface for circles, charts or quadrics, and never for its kind.

`quadrics`, `circles` and `parametric` work on those three descriptions. `level_curves`, `intersect`, `silhouette` and
`hidden_line` each answer one question with a curve network. `meshing` and `brep` prepare surfaces for export.
"""
