"""Compares priced options over one disaster or many, and finds the best set within a budget."""

from trpcore.studies.options.answer import MONEY, Choice, Gain, WhatIf
from trpcore.studies.options.running import run_options
from trpcore.studies.options.study import OptionStudy
from trpcore.studies.options.suggesting import suggest_options

__all__ = [
    "MONEY",
    "Choice",
    "Gain",
    "OptionStudy",
    "WhatIf",
    "run_options",
    "suggest_options",
]
