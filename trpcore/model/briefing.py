"""The settings of a briefing: its heading, its logo, and the sections to leave out."""

import base64
import io
from typing import Annotated, Literal

from pydantic import Field, field_validator

from trpcore.model.base import FrozenModel
from trpcore.model.errors import InputError

SectionKey = Literal["stand", "changes", "back", "cost", "plan", "decision", "risks", "appendix"]

SECTIONS: dict[SectionKey, str] = {
    "stand": "Where we stand",
    "changes": "Since the last briefing",
    "back": "Who is back when",
    "cost": "What it costs",
    "plan": "The plan",
    "decision": "The decision",
    "risks": "What could move the dates",
    "appendix": "Appendix",
}
"""The title of each section, in the order in which they appear in a briefing."""

LONGEST_TITLE, LONGEST_ORGANISATION = 80, 60
LOGO_MEGABYTES = 5
_LOGO_MEGAPIXELS = 25
_LOGO_PX = (480, 160)
_LONGEST_LOGO = 450_000  # In Base64. A PNG of `_LOGO_PX` that is all noise stays below this.


class BriefingSettings(FrozenModel):
    """The heading and contents of the Briefing page and of the files written from it."""

    title: Annotated[str, Field(max_length=LONGEST_TITLE)] = ""
    """The briefing's title. If it is empty, the scenario's name is used."""
    organisation: Annotated[str, Field(max_length=LONGEST_ORGANISATION)] = ""
    """The name of the organisation that gives the briefing."""
    logo: Annotated[str, Field(max_length=_LONGEST_LOGO, repr=False)] = ""
    """A PNG or JPEG image, in Base64."""
    left_out: tuple[SectionKey, ...] = ()
    """The sections that the briefing omits."""

    @field_validator("logo")
    @classmethod
    def _check_logo_is_an_image(cls, logo: str) -> str:
        if logo:
            try:
                _small_png(base64.b64decode(logo, validate=True))
            except (InputError, ValueError):
                raise ValueError(
                    "this is no PNG or JPEG image in Base64. Remove it, or set the logo on the "
                    "Briefing page."
                ) from None
        return logo

    @field_validator("left_out")
    @classmethod
    def _check_a_section_is_kept(cls, keys: tuple[SectionKey, ...]) -> tuple[SectionKey, ...]:
        if SECTIONS.keys() - {"changes"} <= set(keys):
            raise ValueError("the briefing would be empty. Keep at least one section.")
        return keys

    @property
    def logo_png(self) -> bytes | None:
        """The logo as a PNG file, or None if there is none."""
        return _small_png(base64.b64decode(self.logo)) if self.logo else None

    def with_logo(self, image: bytes) -> "BriefingSettings":
        """Return these settings with an image file as the logo, scaled down to a logo's size.

        Raises:
            InputError: If the file is too large, or is no PNG or JPEG image.
        """
        return self.replace(logo=base64.b64encode(_small_png(image)).decode())


def _small_png(data: bytes) -> bytes:
    """Return an image as a PNG of a logo's size, or raise `InputError` if it cannot be read."""
    from PIL import Image, ImageOps  # Few scenarios have a logo, so few need this import.

    if len(data) > LOGO_MEGABYTES * 2**20:
        raise InputError(f"The logo is over {LOGO_MEGABYTES} MB. Choose a smaller image.")
    too_large = InputError(f"The logo has over {_LOGO_MEGAPIXELS} million pixels. Scale it down.")
    try:
        image = Image.open(io.BytesIO(data), formats=["PNG", "JPEG"])
        if image.width * image.height > _LOGO_MEGAPIXELS * 10**6:
            raise too_large
        logo = ImageOps.exif_transpose(image).convert("RGBA")
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise too_large from None
    except (OSError, SyntaxError, ValueError):
        raise InputError("The logo cannot be read. Choose a PNG or JPEG image.") from None
    logo.thumbnail(_LOGO_PX)
    logo.info.clear()
    out = io.BytesIO()
    logo.save(out, "PNG")
    return out.getvalue()
