"""The page's "How it works": lessons that run the algorithms again on the user's scene, and watch them."""
