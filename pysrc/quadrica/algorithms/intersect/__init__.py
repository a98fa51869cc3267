"""intersect"""
