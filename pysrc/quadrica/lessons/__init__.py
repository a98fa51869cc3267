"""The page's "How it works": lessons that run the algorithms again on the user's scene, and record their steps.

`guide` lists them. Each is a `Lesson` whose steps give text, formulas and `diagrams`.
"""
