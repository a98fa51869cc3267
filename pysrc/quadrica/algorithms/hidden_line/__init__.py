"""hidden_line"""
