"""revolution"""
