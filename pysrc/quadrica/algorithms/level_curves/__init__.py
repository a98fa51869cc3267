"""level_curves"""
