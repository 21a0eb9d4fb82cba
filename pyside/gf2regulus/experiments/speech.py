"""What recognition needs, checked before its packages (the extra `speech`) are imported."""

from importlib import import_module

from ..errors import InputError, SetupError

PACKAGES = ("pocketsphinx", "numpy", "soundfile", "soxr")
NETWORKS = ("minimal", "jsgf")


def check_network(network: str) -> None:
    if network not in NETWORKS:
        raise InputError(f"network is {network!r}, but must be one of {', '.join(NETWORKS)}")


def require_speech() -> None:
    """Call this before importing `audio`, `synthesis`, `recogniser` or `listening`."""
    for package in PACKAGES:
        try:
            import_module(package)
        except (ImportError, OSError) as error:
            raise SetupError(
                f"recognition needs {package}, which does not load ({error}); "
                "install it with: pip install 'gf2regulus[speech]'"
            ) from None
