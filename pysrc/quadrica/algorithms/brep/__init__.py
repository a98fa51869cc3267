"""brep"""
