"""The true surfaces, as the user gave them."""
