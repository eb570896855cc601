"""Division under the terms that the fast searches do not know, as one CP-SAT model."""
