"""parametric"""
