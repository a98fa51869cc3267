"""silhouette"""
