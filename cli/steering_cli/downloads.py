"""Downloads files whose checksums are pinned."""

import hashlib
import http.client
import urllib.request

from steering_cli import progress
from steering_cli.layout import InstallError

_TIMEOUT = 60


def fetch(address: str, checksum: str, cure: str = "try again") -> bytes:
    """Return the file at an address, if it has this SHA-256. `cure` ends a failure's message."""
    content = bytearray()
    try:
        with urllib.request.urlopen(address, timeout=_TIMEOUT) as response:
            step = f"Downloading {address.rpartition('/')[2]}"
            with progress.bar(step, response.length, unit="B", unit_scale=True) as bar:
                while block := response.read(1 << 16):
                    content += block
                    bar.update(len(block))
    except (OSError, http.client.HTTPException) as error:
        raise InstallError(f"{address}: {getattr(error, 'reason', error)}; {cure}") from None
    if hashlib.sha256(content).hexdigest() != checksum:
        raise InstallError(f"{address}: the download does not match its pinned checksum")
    return bytes(content)
