"""The errors that efx raises on purpose."""


class EfxError(Exception):
    """The base of every error that efx raises on purpose.

    Examples:
        >>> issubclass(InputError, EfxError)
        True
    """


class InputError(EfxError, ValueError):
    """Valuations, an allocation or an argument are wrong. The message names cause and place.

    Examples:
        >>> import efx
        >>> efx.allocate({"Ann": {"car": -1}})
        Traceback (most recent call last):
        efx.errors.InputError: agent 'Ann', good 'car': -1 is negative; values must be 0 or more
    """


class ConflictError(InputError):
    """No allocation meets the terms.

    Attributes:
        terms: A small set of them that cannot all hold, each in words.

    Examples:
        >>> import efx
        >>> try:
        ...     efx.allocate({"Ann": {"car": 1}}, terms=efx.Terms(min_goods=2))
        ... except ConflictError as error:
        ...     error.terms
        ['"Ann" must hold at least 2 goods']
    """

    def __init__(self, terms: list[str]) -> None:
        super().__init__(terms)
        self.terms = terms

    def __str__(self) -> str:
        return f"no allocation meets these terms: {'; '.join(self.terms)}"


class UndecidedError(EfxError):
    """The search ended before it found any allocation that keeps the terms, or ruled all out.

    Examples:
        >>> issubclass(UndecidedError, InputError)
        False
    """
