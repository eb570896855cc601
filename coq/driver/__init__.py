"""Builds the Coq development, and runs its extracted checker on the leaves of a search."""
