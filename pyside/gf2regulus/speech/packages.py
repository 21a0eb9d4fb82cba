"""The packages of the extra `speech`, checked before they are imported."""

from importlib import import_module

from ..support.errors import SetupError

PACKAGES = ("pocketsphinx", "numpy", "soundfile", "soxr")


def require_speech() -> None:
    """Call this before reading a dictionary, or importing `audio`, `synthesis` or `listening`."""
    for package in PACKAGES:
        try:
            import_module(package)
        except (ImportError, OSError) as error:
            raise SetupError(
                f"recognition needs {package}, which does not load ({error}); "
                "install it with: pip install 'gf2regulus[speech]'"
            ) from None
