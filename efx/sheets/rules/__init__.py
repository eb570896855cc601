"""Small named functions from facts to evidence. None gives a role, or words a doubt."""

# Importing a module registers its rules on lines. The first rule that holds gives the reason.
from efx.sheets.rules import harmless, oddities, side_lines, terms

__all__ = ["harmless", "oddities", "side_lines", "terms"]
