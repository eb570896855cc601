"""From a file to its valuations. A table goes through facts, rules, one decision, and words."""
