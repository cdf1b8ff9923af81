"""The names under which releases have pickled an `Index` and a `Route`. Only pickle uses them."""

from pathoracle_cli.api.index import Index, _reopen
from pathoracle_cli.querying.results import Route

__all__ = ["Index", "Route", "_reopen"]
