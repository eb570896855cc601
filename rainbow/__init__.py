"""Rainbow cycles in k-partite digraphs, and the rainbow cycle number R(d)."""

import lazy_loader

__version__ = "1.2.0"

# __init__.pyi lists the exports. A module loads when one of its names is first used, so finding a
# cycle does not pay for the rest.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
