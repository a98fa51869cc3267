"""quadrics"""
