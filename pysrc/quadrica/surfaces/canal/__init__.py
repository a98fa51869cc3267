"""canal"""
