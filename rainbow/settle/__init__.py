"""Answering a question by whatever means is quickest: a construction, annealing, or the search."""
