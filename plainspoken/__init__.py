"""Remove fillers, repetitions, corrections and false starts from transcripts.

The names in `__all__` are the public API. Every submodule is private.
"""

from plainspoken._errors import InputError, LanguageError, ModelError, OptionError, PlainspokenError
from plainspoken._results import Analysis, Removal

__all__ = ["Analysis", "InputError", "LanguageError", "ModelError", "OptionError", "PlainspokenError", "Removal"]
