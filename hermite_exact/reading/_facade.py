"""The one way between the public values and what is behind them.

A public value (`Exact`, `Polynomial`, `Matrix`, `Plant`) shows users nothing but its documented
members. Behind it are its *content*, on which the kernels work, and the *names* that it was written
with. Other modules get at these two only through the functions here.
"""

from typing import TYPE_CHECKING, Any, Generic, NamedTuple, NoReturn, TypeVar

from ..arithmetic._element import Element
from ._names import Names

Content = TypeVar("Content", covariant=True)
Inner = TypeVar("Inner")
Public = TypeVar("Public", bound="Facade[Any]")


class Facade(Generic[Content]):
    """An immutable public value."""

    __slots__ = ("_content", "_names")
    _content: Content
    _names: Names

    def _hold(self, inside: object, names: Names) -> None:
        _set_content(self, inside)
        _set_names(self, names)

    if not TYPE_CHECKING:  # a type checker should go on reporting unknown names

        def __getattr__(self, name: str) -> NoReturn:
            hint = "; for SymPy's methods, call to_sympy() first" * hasattr(type(self), "to_sympy")
            raise AttributeError(
                f"{type(self).__name__} has no attribute {name!r}{hint}", name=name, obj=self
            )

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable")


_set_content, _set_names = (vars(Facade)[slot].__set__ for slot in Facade.__slots__)


def wrap(cls: type[Public], inside: object, names: Names) -> Public:
    """Return a public value around content that needs no reading."""
    value = object.__new__(cls)
    _set_content(value, inside)
    _set_names(value, names)
    return value


def content(value: Facade[Content]) -> Content:
    """Return what the kernels work on."""
    return value._content  # noqa: SLF001


def names_of(value: Facade[Any]) -> Names:
    """Return the names that a value was written with."""
    return value._names  # noqa: SLF001


class Univariate(NamedTuple):
    """The content of a `Polynomial`: coefficients from low to high, with no leading zero."""

    coefficients: tuple[Element, ...]
    variable: str
    discrete: bool | None = None  # the time base, if it comes from a system that has one


def content_if(value: object, kind: type[Inner]) -> Inner | None:
    """Return the content of a public value if it is of this kind, and else None."""
    found = content(value) if isinstance(value, Facade) else None
    return found if isinstance(found, kind) else None
