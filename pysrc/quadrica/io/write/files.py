"""Writing files so that a failure leaves the old ones whole."""

import contextlib
import errno
import os
import stat
from collections.abc import Mapping


def replace_files(contents: Mapping[str, bytes]) -> None:
    """Write each file beside its place, and move them there once all are complete."""
    drafts: dict[str, str] = {}
    path = ""
    try:
        for path, data in contents.items():
            if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device cannot be replaced
                with open(path, "wb") as file:
                    file.write(data)
                continue
            target = os.path.realpath(path)  # a link goes on pointing at the file
            if os.path.exists(target) and not os.access(target, os.W_OK):
                raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
            draft = os.path.join(os.path.dirname(target), f".quadrica-{os.urandom(6).hex()}.part")
            with open(draft, "xb") as file:
                drafts[draft] = target
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            with contextlib.suppress(OSError):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        for draft, path in drafts.items():
            os.replace(draft, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None
    finally:
        for draft in drafts:
            with contextlib.suppress(OSError):
                os.remove(draft)
