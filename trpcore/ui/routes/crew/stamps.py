"""A signed note of what a phone was told, and when. The phone returns it with each report."""

from collections.abc import Sequence
from typing import NamedTuple

from itsdangerous import BadData, URLSafeSerializer

from trpcore.model import InputError
from trpcore.store.links import AccessLink


class Stamp(NamedTuple):
    """The server's Unix time, the hour on the desk's clock, and the ids of the crew's jobs."""

    at: float
    hour: float
    jobs: Sequence[str]


def sign(link: AccessLink, stamp: Stamp) -> str:
    """Return a stamp as signed text, which `read_stamp` accepts only for the same crew."""
    return _serializer(link).dumps(stamp)


def read_stamp(link: AccessLink, signed: str) -> Stamp:
    """Return a stamp that was signed for this crew, under this link or an earlier one.

    Text with any other signature raises an `InputError`.
    """
    try:
        return Stamp(*_serializer(link).loads(signed))
    except BadData:
        raise InputError("the report is not from this crew's page. Make it again.") from None


def _serializer(link: AccessLink) -> URLSafeSerializer:
    """Return the signer for one crew of one scenario.

    Its secret is the owner's digest, which outlasts a restart and never leaves the server.
    """
    return URLSafeSerializer(link.owner, salt=f"crew {link.key} {link.crew}")
